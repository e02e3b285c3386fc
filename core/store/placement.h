#pragma once

#include "core/store/neighbourhood.h"
#include "core/store/saving.h"

namespace tessera {

/// Says where each file of one archive goes in one save. Where that is in doubt, it refuses and names the ways out.
class Placement {
public:
    Placement(const Format& format, const StoredArchive& origin, const Location& target, const SaveOptions& options,
              const ArchivePtr& container);

    bool isInPlace() const { return isInPlace_; }
    /// The part that a file in this role replaces; null unless the archive is saved where it was read.
    const StoredArchive::Part* partFor(const std::string& role) const {
        return isInPlace_ ? origin_.part(role) : nullptr;
    }
    Neighbourhood& around() { return around_; }
    Location placeFor(const std::string& role);

private:
    Location ownPlace(const std::string& role) const;
    Location freePlace(const std::string& role) const;
    Location placeAgain(const StoredArchive::Part& part);
    [[noreturn]] void refuseDoubt(const std::string& cause, const std::vector<Location>& candidates) const;

    const Format& format_;
    const StoredArchive& origin_;
    Location target_;
    const SaveOptions& options_;
    bool isInPlace_;
    Neighbourhood around_;
};

} // namespace tessera

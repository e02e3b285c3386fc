#pragma once

#include "core/io/system/system.h"

#include <map>
#include <mutex>

namespace tessera::game {

/// Remembers how files and folders were when they were first looked at. Safe from any thread.
class DiskWatch {
public:
    /// It need not exist.
    void note(const Path& path);
    std::vector<Path> noted() const;
    /// 0 while all are as they were, and then another number for each further change.
    std::uint64_t signature() const;

private:
    mutable std::mutex mutex_;
    std::map<Path::string_type, std::uint64_t> versions_;
};

} // namespace tessera::game

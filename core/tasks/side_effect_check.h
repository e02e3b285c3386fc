#pragma once

#include "core/store/stored_archive.h"

namespace tessera {

/// Finds the problems that a write causes elsewhere, by checking before and after: in an atlas whose image or
/// compressed copy is replaced, and in the destination's Empire at War mod. The window uses its live check instead.
class SideEffectCheck {
public:
    /// Which of the written files the caller has not checked itself.
    enum class Unchecked { None, Archives, All };

    /// Call just before `places` are written. With `keepsNames`, the mod is not read.
    void expect(const std::vector<Location>& places, Unchecked unchecked, bool keepsNames, Progress& progress);
    /// Call after the write. Leaves out the problems that are already in `said`.
    Problems newProblems(const Problems& said, Progress& progress) const;

private:
    Problems check(Progress& progress) const;

    std::map<std::string, Location> archives_;
    std::optional<Path> mod_;
    Problems known_;
    Problems ofSpelling_;
};

/// Whether an edit removes no name, and only adds sprites or replaces pictures.
bool keepsNames(const Archive& before, const Archive& after);

} // namespace tessera

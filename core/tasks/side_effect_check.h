#pragma once

#include "core/store/stored_archive.h"

namespace tessera {

/// What a write does beyond its own content: to the atlas whose image or compressed copy it replaces, and to the Empire
/// at War mod that it goes into. It checks those before and after. The window has its live list for that.
class SideEffectCheck {
public:
    /// Which of the written files themselves the writer has not judged.
    enum class Unchecked { None, Archives, All };

    /// Just before those places are written. With `keepsNames`, the mod is not read.
    void expect(const std::vector<Location>& places, Unchecked unchecked, bool keepsNames, Progress& progress);
    /// Once they are written. Leaves out what is among `said`.
    Problems newProblems(const Problems& said, Progress& progress) const;

private:
    Problems check(Progress& progress) const;

    std::map<std::string, Location> archives_;
    std::optional<Path> mod_;
    Problems known_;
    Problems ofSpelling_;
};

/// Whether an edit takes no name away, and brings in nothing but sprites, and pictures under names that were there.
bool keepsNames(const Archive& before, const Archive& after);

} // namespace tessera

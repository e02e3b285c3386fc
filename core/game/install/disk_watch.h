#pragma once

#include "core/io/system/system.h"

#include <map>
#include <mutex>

namespace tessera::game {

/// Remembers how files and folders were when they were first looked at. Safe from any thread.
class DiskWatch {
public:
    /// Remembers the state of `path`, which need not exist.
    void note(const Path& path);
    std::vector<Path> noted() const;
    /// 0 while all noted paths are unchanged, and a different number after each change.
    std::uint64_t signature() const;

private:
    mutable std::mutex mutex_;
    std::map<Path::string_type, std::uint64_t> versions_;
};

} // namespace tessera::game

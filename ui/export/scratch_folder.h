#pragma once

#include "core/io/text.h"

#include <functional>

namespace tessera::ui {

class Jobs;

/// Where files for drags, the clipboard and external editors go: a folder that only this user can enter.
/// They outlive the program, since a receiver may read them late, and a later run removes those a day old.
class ScratchFolder {
public:
    explicit ScratchFolder(Jobs& jobs);

    static Path root();
    /// Returns a function for a worker to call, which makes a new, empty folder.
    std::function<Path()> nextFolder() const;
};

} // namespace tessera::ui

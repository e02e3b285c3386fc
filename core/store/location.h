#pragma once

#include "core/io/system/paths.h"

namespace tessera {

/// A file, or a member of a container such as a MEG.
struct Location {
    Path file;
    /// Empty for the file itself.
    std::string member;

    /// Compares spellings, which suits only keys. Use isSameAs() otherwise.
    bool operator==(const Location&) const = default;
    bool isMember() const { return !member.empty(); }
    std::string text() const;
    std::string fileName() const;
    /// The location with another name in the same folder, on disk or in the container.
    Location beside(const std::string& name) const;
    /// A member of the container that lies here. Only a member of a file can be opened by its location.
    Location inside(const std::string& name) const { return {file, isMember() ? member + "/" + name : name}; }
    /// Whether both lead to the same place, however they are spelt.
    bool isSameAs(const Location& other) const;
};

/// Splits `ARCHIVE.meg/PATH/INSIDE` at the part that is a file.
Location locate(const Path& path);

} // namespace tessera

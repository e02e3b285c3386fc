#pragma once

#include "core/formats/zbd/texture.h"
#include "core/io/streams/sink.h"

/// The .zbd file itself. docs/dev/formats/zbd.md has the layout tables.
namespace tessera::zbd {

struct Package {
    std::vector<PalettePtr> globalPalettes;
    Entries textures;
    /// Whether the file has gaps, another order, bytes after a name or bytes at the end.
    bool hasSlack = false;
};

bool looksLikePackage(ByteView head, std::uint64_t size);
/// A damaged image becomes an entry that says so. Other kinds of .zbd are named in the error.
Package readPackage(const ByteSourcePtr& bytes);
/// Without gaps, as mech3ax demands.
void writePackage(const Package& package, Sink& sink, Progress& progress);
/// The name as stored; throws when it does not fit.
Bytes nameField(const std::string& name);

} // namespace tessera::zbd

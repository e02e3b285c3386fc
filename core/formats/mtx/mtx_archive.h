#pragma once

#include "core/archive/format.h"
#include "core/formats/mtx/layout.h"
#include "core/image/survey.h"

namespace tessera::mtx {

const Format& format();

struct Tile final : Entry {
    std::shared_ptr<const Header> header;
    /// Reads, or makes, the stored bytes.
    std::function<ByteSourcePtr()> payload;
    /// Shared by all its copies, wherever an edit moves them.
    Survey::PartPtr reduced = std::make_shared<Survey::Part>();

    Image decode() const;
    TileSourcePtr picture() const override;
};

std::shared_ptr<Tile> tileFrom(std::shared_ptr<const Header> header, std::function<ByteSourcePtr()> payload);
/// Names the tiles by their places. `original` is the file, while it holds exactly this.
ArchivePtr archiveOf(std::shared_ptr<const Header> header, Entries tiles, ByteSourcePtr original = nullptr,
                     const std::vector<std::string>& losses = {});
/// Tells of the first of the new tiles that does not get the number in its name. They begin at that place.
std::vector<std::string> renumberings(const Imports& added, std::size_t firstPlace);

/// Throws when the picture has the wrong size, or would lose visible colour without `lossy`.
ByteSourcePtr payloadFor(const Header& header, const Import& import, bool lossy, const Progress& progress);

ArchivePtr pack(const PackSource& source, const Options& options, Progress& progress);

} // namespace tessera::mtx

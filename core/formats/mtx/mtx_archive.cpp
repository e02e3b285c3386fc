#include "core/formats/mtx/mtx_archive.h"

#include "core/archive/pack_source.h"
#include "core/image/mosaic.h"
#include "core/io/streams/json.h"

#include <charconv>
#include <cmath>

namespace tessera::mtx {
namespace {

const Tile& tileOf(const EntryPtr& entry) {
    return static_cast<const Tile&>(*entry);
}

std::string tileName(std::size_t index) {
    return fmt::format("tile_{:05}", index);
}

class MtxArchive final : public Archive {
public:
    MtxArchive(std::shared_ptr<const Header> header, Entries tiles, ByteSourcePtr original,
               const std::vector<std::string>& losses = {})
        : Archive(mtx::format(), std::move(tiles)), header_(std::move(header)), original_(std::move(original)) {
        addLosses(warningsOf(losses));
        // A tile's name is its place. Those that keep theirs stay the same objects.
        for (std::size_t i = 0; i < entries_.size(); ++i) {
            if (entries_[i]->name == tileName(i))
                continue;
            auto tile = std::make_shared<Tile>(tileOf(entries_[i]));
            tile->name = tileName(i);
            entries_[i] = std::move(tile);
        }
    }

    Properties properties() const override {
        const Rgba colour = header_->colour;
        return {{"layout", "Layout", layoutName()},
                numberProperty("tile_width", "Tile width", header_->tile.width),
                numberProperty("tile_height", "Tile height", header_->tile.height),
                {"colour", "Header colour", fmt::format("{},{},{}", colour.r, colour.g, colour.b)},
                numberProperty("seed", "Seed", header_->seed)};
    }

    std::vector<View> views() const override {
        const int count = static_cast<int>(entries_.size());
        const Size tile = header_->tile;
        std::vector<View> all;
        const auto addView = [&](const char* key, const char* label, int columns) {
            const Mosaic mosaic{tile, count, columns};
            if (count > 0 && std::int64_t{columns} * tile.width < Rect::reach &&
                std::int64_t{divideUp(count, columns)} * tile.height < Rect::reach)
                all.push_back({key, label,
                               [mosaic, self = shared_from_this()] {
                                   std::vector<Survey::PartPtr> parts;
                                   for (const EntryPtr& entry : self->entries())
                                       parts.push_back(tileOf(entry).reduced);
                                   return mosaicPicture(
                                       mosaic, [self](std::size_t i) { return tileOf(self->entries()[i]).decode(); },
                                       std::move(parts));
                               },
                               [mosaic](std::size_t i) { return mosaic.placeOf(i); }, false, columns != count});
        };
        addView("strip", "Strip", count);
        addView("grid", "Wrapped into a grid",
                std::clamp(static_cast<int>(std::ceil(std::sqrt(1.0 * count * tile.height / tile.width))), 1,
                           std::max(count, 1)));
        // A long strip is a thin line when seen whole.
        if (count > 8)
            std::ranges::reverse(all);
        return all;
    }

    Problems indexProblems() const override {
        constexpr int longestSide = 16384;
        constexpr int version1Side = 1024;
        Problems found;
        const auto warn = [&](std::string message) {
            found.push_back({Severity::Warning, "game-limit", std::move(message)});
        };
        if (header_->layout != Layout::V2)
            warn(fmt::format("its layout is {}, but the game's loader reads only v2{}", layoutName(),
                             header_->layout == Layout::V1 && header_->tile.width != version1Side
                                 ? ", and its last v1 loader only 1024-pixel tiles"
                                 : ""));
        if (entries_.empty())
            warn("it has no tiles, which the game refuses");
        if (std::max(header_->tile.width, header_->tile.height) > longestSide)
            warn("the game refuses tiles with a side over 16384 pixels");
        return found;
    }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        return {original_ ? unchangedFile("", original_) : ArchiveFile{"", std::bind_front(&MtxArchive::write, this)}};
    }

    void write(Sink& sink, Progress& progress) const {
        sink.write(writeHeader(*header_, entries_.size()));
        const std::uint64_t tableStart = sink.size();
        sink.write(Bytes(8 * entries_.size()));
        Bytes table;
        progress.begin(entries_.size());
        // In batches, so that tiles that are still to be encoded use every core but not all memory.
        const std::size_t batch = std::size_t{16} * threadCount();
        for (std::size_t first = 0; first < entries_.size(); first += batch) {
            std::vector<ByteSourcePtr> payloads(std::min(batch, entries_.size() - first));
            parallelFor(payloads.size(), [&](std::size_t i) {
                payloads[i] = inEntry(entries_[first + i]->name, tileOf(entries_[first + i]).payload);
                progress.advance();
            });
            for (const ByteSourcePtr& payload : payloads) {
                append<std::uint64_t>(table, sink.size());
                Bytes length;
                append<std::uint32_t>(length, payload->size());
                sink.write(length);
                sink.copy(*payload, progress);
            }
        }
        sink.writeAt(tableStart, table);
    }

    void describeIn(Json& manifest, const std::vector<std::string>& files) const override {
        startManifest(manifest, *this, files);
        manifest.update({{"layout", layoutName()},
                         {"colour", {{"r", header_->colour.r}, {"g", header_->colour.g}, {"b", header_->colour.b}}},
                         {"seed", header_->seed}});
    }

    ArchivePtr without(const EntryIds& ids, Progress&) const override {
        return std::make_shared<MtxArchive>(header_, entriesWithout(ids), nullptr);
    }

private:
    const char* layoutName() const { return layoutNames[static_cast<std::size_t>(header_->layout)]; }

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        Entries made(imports.size());
        progress.begin(imports.size());
        parallelFor(imports.size(), [&](std::size_t i) {
            auto tile = tileFrom(header_, [payload = payloadFor(*header_, imports[i], isSet(options, "lossy"),
                                                                progress)] { return payload; });
            tile->id = imports[i].replaces.value_or(tile->id);
            made[i] = std::move(tile);
            progress.advance();
        });
        Imports added = imports;
        std::erase_if(added, [](const Import& import) { return import.replaces.has_value(); });
        return archiveOf(header_, entriesWith(made), nullptr, renumberings(added, entries_.size()));
    }

    std::shared_ptr<const Header> header_;
    ByteSourcePtr original_;
};

ArchivePtr open(const OpenRequest& request) {
    const Index index = readIndex(*request.bytes);
    const auto header = std::make_shared<Header>(index.header);
    Entries tiles;
    for (const std::uint64_t offset : index.offsets)
        tiles.push_back(tileFrom(header, [bytes = request.bytes, offset] { return payloadAt(bytes, offset); }));
    return archiveOf(header, std::move(tiles), request.bytes);
}

} // namespace

Image Tile::decode() const {
    return inEntry(name, [&] {
        const ByteSourcePtr stored = payload();
        return inFile(stored->name(), [&] { return decodeTile(*header, stored->readAll()); });
    });
}

TileSourcePtr Tile::picture() const {
    return mosaicPicture({size, 1}, [self = *this](std::size_t) { return self.decode(); });
}

std::shared_ptr<Tile> tileFrom(std::shared_ptr<const Header> header, std::function<ByteSourcePtr()> payload) {
    auto tile = std::make_shared<Tile>();
    tile->size = header->tile;
    tile->header = std::move(header);
    tile->payload = std::move(payload);
    return tile;
}

ArchivePtr archiveOf(std::shared_ptr<const Header> header, Entries tiles, ByteSourcePtr original,
                     const std::vector<std::string>& losses) {
    return std::make_shared<MtxArchive>(std::move(header), std::move(tiles), std::move(original), losses);
}

std::vector<std::string> renumberings(const Imports& added, std::size_t firstPlace) {
    for (std::size_t i = 0; i < added.size(); ++i) {
        const std::string stem = foldCase(withoutSuffix(baseName(added[i].fileName)));
        std::size_t number = 0;
        const bool isNumbered = stem.starts_with("tile_") &&
                                std::from_chars(stem.data() + 5, stem.data() + stem.size(), number).ec == std::errc();
        if (isNumbered && number != firstPlace + i)
            return {fmt::format("{} becomes {}, since tiles are numbered from 0 without gaps or repeats",
                                added[i].fileName, tileName(firstPlace + i))};
    }
    return {};
}

const Format& format() {
    static const Option lossy{"lossy", "Allow the rle layout to change colours"};
    static const Format row{
        .id = "mtx",
        .title = "v64tng MTX tile archive",
        .suffix = ".mtx",
        .abilities = {Ability::Add, Ability::Remove, Ability::Save},
        .packOptions = {{"mtx-layout", "Layout", Option::Kind::Choice, {layoutNames.begin(), layoutNames.end()}},
                        {"fit", "If the image's size does not suit", Option::Kind::Choice, {"crop", "pad"}},
                        lossy},
        .importOptions = {lossy},
        .probe = [](ByteView head, std::uint64_t) { return hasMagic(head) ? Likelihood::Yes : Likelihood::No; },
        .open = open,
        .pack = pack,
    };
    return row;
}

} // namespace tessera::mtx

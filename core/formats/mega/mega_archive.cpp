#include "core/formats/mega/mega_archive.h"

#include "core/archive/pack_source.h"
#include "core/formats/mega/stored_pyramid.h"
#include "core/image/codecs/tga.h"
#include "core/io/error.h"

namespace tessera::mega {
namespace {

using PyramidPtr = std::shared_ptr<const StoredPyramid>;
constexpr const char* previewRole = "_preview.tga";

Problems gameLimits(Size size) {
    if (Geometry(size).fileBytes() <= INT32_MAX && std::max(size.width, size.height) <= 16384)
        return {};
    return {
        {Severity::Warning, "game-limit",
         fmt::format("Doom 3 will not load a megatexture of {}x{}; it stops at 16384x16384", size.width, size.height)}};
}

/// Top-down, and with no alpha bits declared, as the game writes it.
void writePreview(const Image& stored, Sink& sink) {
    tgaWriter(sink, stored.size(), false, 0)->write(stored);
}

struct Texture final : Entry {
    PyramidPtr pyramid;

    TileSourcePtr picture() const override { return upright(pyramid); }
    Properties properties() const override { return {numberProperty("levels", "Levels", pyramid->levelCount())}; }
    std::vector<View> otherViews() const override {
        return {{"stored", "Stored row order", [stored = pyramid] { return stored; }}};
    }
};

class MegaArchive final : public Archive, public Paintable {
public:
    MegaArchive(const Texture& texture, ByteSourcePtr preview)
        : Archive(mega::format(), {std::make_shared<Texture>(texture)}), preview_(std::move(preview)) {}

    Properties properties() const override {
        const Size tiles = texture().pyramid->geometry().tilesAt(0);
        return {numberProperty("tiles_across", "Tiles across", tiles.width),
                numberProperty("tiles_down", "Tiles down", tiles.height)};
    }

    Problems indexProblems() const override { return gameLimits(texture().size); }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        const StoredPyramid* pyramid = texture().pyramid.get();
        const ByteSourcePtr untouched = pyramid->untouchedBytes();
        const auto writeNewPreview = [pyramid](Sink& sink, Progress& progress) {
            const int level = pyramid->geometry().previewLevel();
            writePreview(pyramid->read(level, pyramid->bounds(level), progress), sink);
        };
        ArchiveFiles all{untouched ? unchangedFile("", untouched)
                                   : ArchiveFile{"", std::bind_front(&StoredPyramid::write, pyramid)}};
        if (preview_)
            all.push_back(untouched ? unchangedFile(previewRole, preview_) : ArchiveFile{previewRole, writeNewPreview});
        return all;
    }

    ArchivePtr painted(const Import& import, Point at, Progress& progress) const override {
        Texture next = texture();
        const TileSourcePtr picture = import.picture();
        const Rect area = Rect::at(at, picture->size()).intersection(Rect::of(next.size));
        if (area.empty())
            fail(ErrorKind::Refused, "{} at {},{} lies outside the {}x{} texture", import.origin(), at.x, at.y,
                 next.size.width, next.size.height);
        Image patch = picture->read(0, area.moved(-at), progress);
        patch.flipVertically();
        next.pyramid = next.pyramid->painted(std::move(patch), {area.x, next.size.height - area.bottom()}, progress);
        return std::make_shared<MegaArchive>(next, preview_);
    }

private:
    const Texture& texture() const { return static_cast<const Texture&>(*entries_.front()); }

    /// Null when there is none beside the file.
    ByteSourcePtr preview_;
};

/// A .mega that exists only once it is written.
class Build final : public Archive {
public:
    Build(TileSourcePtr source, const Rect& area)
        : Archive(mega::format(), {}), source_(std::move(source)), area_(area) {}

    Problems indexProblems() const override { return gameLimits(area_.size()); }
    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        const auto preview = std::make_shared<Image>();
        return {{"", [this, preview](Sink& sink,
                                     Progress& progress) { *preview = buildPyramid(*source_, area_, sink, progress); }},
                {previewRole, [preview](Sink& sink, Progress&) { writePreview(*preview, sink); }}};
    }

private:
    TileSourcePtr source_;
    Rect area_;
};

ArchivePtr open(const OpenRequest& request) {
    Texture texture;
    texture.pyramid = std::make_shared<StoredPyramid>(request.bytes, readGeometry(*request.bytes));
    texture.name = withoutSuffix(request.fileName);
    texture.size = texture.pyramid->size();
    return std::make_shared<MegaArchive>(texture, request.companion(previewRole));
}

ArchivePtr pack(const PackSource& source, const Options& options, Progress&) {
    const Import image = onlyPicture(source, format());
    const TileSourcePtr picture = image.picture();
    const Size size = picture->size();
    const auto fitted = [&](bool pad) {
        const auto side = [pad](unsigned n) {
            return static_cast<int>(pad ? std::bit_ceil(std::max<unsigned>(n, tileSide)) : std::bit_floor(n));
        };
        return Size{side(size.width), side(size.height)};
    };
    const std::string fit = optionOr(options, "fit", "");
    const Size cropped = fitted(false);
    const Size padded = fitted(true);
    const bool canCrop = std::min(cropped.width, cropped.height) >= tileSide;
    if (padded != size && (fit.empty() || (fit == "crop" && !canCrop))) {
        Remedy remedy = fitRemedy(canCrop);
        for (const std::string& value : remedy.values) {
            const Size outcome = value == "crop" ? cropped : padded;
            remedy.outcomes.push_back(fmt::format("{}x{}", outcome.width, outcome.height));
        }
        failIn(image.origin(), ErrorKind::Refused,
               fmt::format("it is {}x{}, but a megatexture's sides are powers of two from 128 up", size.width,
                           size.height),
               {remedy});
    }
    // The game keeps the bottom left corner.
    const Size wanted = fit == "crop" ? cropped : padded;
    return std::make_shared<Build>(picture, Rect::at({0, size.height - wanted.height}, wanted));
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "mega",
        .title = "Doom 3 megatexture",
        .suffix = ".mega",
        .kind = ArchiveKind::Picture,
        .abilities = {Ability::Paint, Ability::Save},
        .packOptions = {{"fit", "If the image's size does not suit", Option::Kind::Choice, {"crop", "pad"}}},
        .probe = [](ByteView head,
                    std::uint64_t size) { return looksLikeMega(head, size) ? Likelihood::Maybe : Likelihood::No; },
        .open = open,
        .pack = pack,
    };
    return row;
}

} // namespace tessera::mega

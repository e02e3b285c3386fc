#include "core/tasks/import_pictures.h"

#include "core/archive/import_matcher.h"
#include "core/image/adjust.h"
#include "core/io/limits.h"

#include <charconv>

namespace tessera {
namespace {

std::vector<Option> withPictureOptions(std::vector<Option> options, bool canResize) {
    if (canResize)
        options.push_back({"resize",
                           "Scale to fit: WxH, or keep for the size of the entry replaced",
                           Option::Kind::Text,
                           {"keep", "32x32", "50x50", "64x64", "128x128", "256x256", "512x512"}});
    options.push_back({"bleed", "Spread edge colour under transparent pixels"});
    options.push_back({"opaque", "Drop alpha"});
    options.push_back({"mask-alpha", "Alpha is a mask, not transparency"});
    return options;
}

std::optional<Size> boxFor(const Entry* replaced, const Options& options) {
    const std::string wanted = foldCase(optionOr(options, "resize", ""));
    if (wanted.empty() || (wanted == "keep" && !replaced))
        return std::nullopt;
    if (wanted == "keep")
        return replaced->isFile() ? openImage(replaced->bytes())->size() : replaced->size;
    Size box;
    const char* const end = wanted.data() + wanted.size();
    const char* const cross = std::from_chars(wanted.data(), end, box.width).ptr;
    if (cross == end || *cross != 'x' || std::from_chars(cross + 1, end, box.height).ptr != end || box.empty() ||
        std::max(box.width, box.height) > limits::atlasSide)
        fail(ErrorKind::Usage, "the size to scale to must look like 64x64, with sides up to {}, or be \"keep\"",
             limits::atlasSide);
    return box;
}

/// Does its work when the pixels are first asked for, on whichever thread the format decodes them.
class Adjusted final : public TileSource {
public:
    Adjusted(Import import, Size size, const Options& options)
        : TileSource(size), import_(std::move(import)), isOpaque_(isSet(options, "opaque")),
          bleeds_(isSet(options, "bleed")), isMask_(isSet(options, "mask-alpha")) {}

private:
    Image adjusted(const Progress& progress) const {
        Image image = (isOpaque_ ? withoutAlpha(import_.picture()) : import_.picture())->readAll(progress);
        const bool isMask = isMask_ || alphaUseOf(image) == AlphaUse::Mask;
        if (bleeds_ && isMask)
            failIn(import_.origin(), ErrorKind::Refused,
                   "its alpha is a mask, so spreading edge colour would paint over its picture");
        if (image.size() != size())
            image = fitted(image, size(), isMask);
        return bleeds_ ? bled(std::move(image)) : image;
    }

    Image decode(int, const Rect& area, const Progress& progress) const override {
        return area == bounds() ? adjusted(progress) : whole_.get([&] { return adjusted(progress); }).cropped(area);
    }

    Import import_;
    bool isOpaque_;
    bool bleeds_;
    bool isMask_;
    Lazy<Image> whole_;
};

} // namespace

std::vector<Option> importOptionsOf(const Format& format) {
    return withPictureOptions(format.importOptions, true);
}

std::vector<Option> packOptionsOf(const Format& format) {
    return withPictureOptions(format.packOptions, false);
}

Import prepared(Import import, const Entry* replaced, const Options& options) {
    if (!(isSet(options, "opaque") || isSet(options, "bleed") || isSet(options, "resize")) ||
        (!import.pixels && !codecOfSuffix(import.fileName) && !(replaced && !replaced->isFile())))
        return import;
    const TileSourcePtr picture = import.picture();
    const Size size = boxFor(replaced, options).value_or(picture->size());
    if (size != picture->size() || isSet(options, "bleed"))
        import.pixels = std::make_shared<Adjusted>(import, size, options);
    else if (isSet(options, "opaque"))
        import.pixels = withoutAlpha(picture);
    else
        return import;
    import.original = nullptr;
    return import;
}

ArchivePtr withFiles(const Archive& archive, Imports imports, const Options& options, Progress& progress) {
    requireKnownOptions(options, importOptionsOf(archive.format()), archive.format());
    imports = archive.matched(std::move(imports));
    const auto indices = indexById(archive.entries());
    for (Import& import : imports)
        import = prepared(import, import.replaces ? archive.entries()[indices.at(*import.replaces)].get() : nullptr,
                          options);
    return archive.withImports(std::move(imports), options, progress);
}

ArchivePtr withPainting(const Archive& archive, const Import& import, Point at, PaintMode mode, const Options& options,
                        Progress& progress) {
    const auto& canvas = archive.require<Paintable>("painting a region");
    requireKnownOptions(options, importOptionsOf(archive.format()), archive.format());
    Import decal = prepared(import, nullptr, options);
    if (mode == PaintMode::Blend) {
        const Image above = decal.load(progress);
        decal.pixels = pictureOf(
            blended(archive.entries().front()->picture()->read(0, Rect::at(at, above.size()), progress), above));
    }
    return canvas.painted(decal, at, progress);
}

std::vector<ImportReview> reviewImports(const Archive& archive, Imports imports, Progress& progress) {
    const ImportMatcher matcher(archive);
    std::vector<ImportReview> reviews(imports.size());
    progress.begin(imports.size());
    parallelFor(imports.size(), [&](std::size_t i) {
        ImportReview& review = reviews[i] = {std::move(imports[i])};
        try {
            if (!archive.format().holdsFiles())
                review.import.picture();
            review.needsName = true;
            matcher.match(review.import);

            review.needsName = false;
        } catch (const Error& error) {
            review.fault = error.what();
        }
        progress.advance();
    });
    std::map<std::string, const Import*> taken;
    for (ImportReview& review : reviews) {
        if (!review.fault.empty())
            continue;
        if (const auto [first, isNew] = taken.emplace(nameKey(*review.import.entryName), &review.import); !isNew) {
            review.fault = fmt::format("{} gets this name too", first->second->fileName);
            review.needsName = true;
        }
    }
    return reviews;
}

} // namespace tessera

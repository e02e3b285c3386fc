#include "core/archive/picture_file.h"

#include "core/archive/picture_options.h"
#include "core/image/difference.h"
#include "core/io/error.h"
#include "core/io/streams/spool.h"

namespace tessera {
namespace {

/// A file that comes under the suffix that it has keeps its bytes, whatever they are: that is a round trip.
bool keepsBytes(const Import& incoming, const std::string& name) {
    if (incoming.pixels)
        return false;
    if (suffixOf(incoming.fileName) == suffixOf(name))
        return true;
    const std::optional<Codec> wanted = codecOfSuffix(name);
    return wanted ? recogniseImage(incoming.bytes->head(imageHeadBytes)) == wanted
                  : !codecOfSuffix(incoming.fileName) || suffixOf(name).empty();
}

/// Null unless the bytes are a sound picture.
ImageFilePtr pictureIn(const ByteSourcePtr& bytes) {
    try {
        return bytes ? openImage(bytes) : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

/// Either may be null.
bool haveSameBytes(const ImageFilePtr& a, const ImageFilePtr& b) {
    return a && b ? a->bytes()->isIntact() && sameBytes(*a->bytes(), *b->bytes()) : a == b;
}

/// For a file that would take a good picture's place as it is. One of a kind that is not read here may be good too.
void refuseDamaged(const Import& incoming, const Progress& progress) {
    try {
        inFile(incoming.origin(), [&] {
            if (const ImageFilePtr file = incoming.pixels ? nullptr : openImage(incoming.bytes);
                file && !isProvenByHeader(*file))
                decodeFully(*file, progress);
        });
    } catch (const Error& error) {
        if (error.kind != ErrorKind::Unsupported && error.kind != ErrorKind::OverLimit)
            throw;
    }
}

/// An export that comes back unedited leaves the file as it is, though it would be written otherwise.
bool changesNoPixel(const Conversion& conversion, const Progress& progress) {
    const ImageFilePtr& old = conversion.replaced();
    const TileSource& picture = *conversion.picture();
    try {
        return old && old->codec() != Codec::Dds && old->size() == picture.size() &&
               picture.precision() <= old->precision() && haveSamePixels(*old, picture, progress);
    } catch (const Error&) {
        // The old file is damaged, or else writing the new one will say what is wrong.
        progress.throwIfCancelled();
        return false;
    }
}

/// Nothing when the incoming bytes go in as they are, unseen.
std::optional<Conversion> conversionInto(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                                         const Options& options, TextureTarget target, const Progress& progress) {
    if (incoming.isConverted)
        return std::nullopt;
    target.codec = codecOfSuffix(name);
    if (incoming.surface)
        target.surfaces = {*incoming.surface};
    for (const Import& later : incoming.laterSurfaces)
        target.surfaces.push_back(*later.surface);
    const bool isChanged = changesPictures(options) && !incoming.isVerbatim && target.codec;
    if (keepsBytes(incoming, name) && !isChanged && !incoming.surface) {
        // Only a picture that replaces one of its kind can lose anything.
        const ImageFilePtr file = old && target.codec ? pictureIn(incoming.bytes) : nullptr;
        if (!file || file->codec() != target.codec)
            return std::nullopt;
    }
    if (!target.codec)
        failIn(incoming.origin(), ErrorKind::Refused,
               fmt::format("a picture cannot become {}, whose suffix says that it is none", name));
    target.replaced = pictureIn(old);
    if (incoming.conversion && haveSameBytes(incoming.conversion->replaced(), target.replaced))
        return *incoming.conversion;
    return inFile(incoming.origin(), [&] {
        const Size oldSize = target.replaced ? target.replaced->size() : Size();
        // The file itself, so that what is untouched moves as its bytes without a copy in memory.
        Texture texture(incoming.pixels ? incoming.pixels : openImage(incoming.bytes));
        for (const Import& later : incoming.laterSurfaces)
            texture.surfaces.push_back(inFile(later.origin(), [&] { return later.picture(); }));
        if (incoming.isVerbatim)
            texture.alphaUse = AlphaUse::Transparency;
        TextureOptions wanted = textureOptionsOf(incoming.isVerbatim ? Options() : options, oldSize);
        if (incoming.getsFittingEncoding && target.codec == Codec::Dds && !target.replaced && !wanted.encoding)
            wanted.encoding = {.isAutomatic = true};
        wanted.keepsMask = incoming.keepsMask && !incoming.isVerbatim;
        wanted.keepsEncoding = incoming.isRepaint && target.replaced && !incoming.isVerbatim;
        target.role = incoming.isVerbatim ? TextureRole::Unknown : roleOf(incoming.roles, name);
        return Conversion(texture, wanted, target, progress);
    });
}

/// `replaced` may be null.
Conversion conversionToPixels(const Format& format, TileSourcePtr picture, const TextureOptions& options,
                              const EntryPtr& replaced) {
    TextureTarget target{.precision = format.precision};
    if (replaced)
        target.replacedPixels = [&] { return replaced->picture(); };
    return {Texture(std::move(picture)), options, target, Progress::none()};
}

} // namespace

std::vector<View> viewsOfFile(const ImageFile& file) {
    std::vector<View> views;
    for (int i = 0; i < file.surfaceCount() && file.surfaceCount() > 1; ++i)
        views.push_back({.key = file.surfaceKey(i),
                         .label = file.surfaceName(i),
                         .open = [bytes = file.bytes(), i]() -> TileSourcePtr { return openImage(bytes)->surface(i); },
                         .isSurface = true});
    if (file.hasTwoChannels())
        views.push_back({normalView, "Normal map, with its blue rebuilt",
                         [bytes = file.bytes()] { return withBlueRebuilt(openImage(bytes)); }});
    return views;
}

Problems problemsOfHeader(const ImageFile& file, const EntryPtr& entry) {
    Problems found = file.problems();
    for (Problem& problem : found)
        problem.entry = entry;
    return found;
}

void decodeFully(const TileSource& picture, const Progress& progress) {
    for (int level = 0; level < picture.levelCount(); ++level)
        picture.forEachBand(level, picture.bounds(level), bandRows(picture.bounds(level).width), progress,
                            [](const Image&) {});
}

bool isProvenByHeader(const ImageFile& file) {
    return file.codec() == Codec::Dds ||
           (file.codec() == Codec::Tga && file.rowStorage().isSeekable && file.storesAlpha());
}

ByteSourcePtr pictureFileReplaced(const Entry& member, const Import& incoming) {
    if (!codecOfSuffix(member.name))
        return nullptr;
    const TileSourcePtr painted = !member.isFrame() ? nullptr
                                  : incoming.pixels ? incoming.pixels
                                                    : pictureIn(incoming.bytes);
    try {
        if (const TileSourcePtr canvas = painted ? member.pictureToPaint() : nullptr;
            canvas && canvas->size() == painted->size())
            return memorySource(encodeImage(*canvas, Codec::Tga));
        ByteSourcePtr bytes = member.bytes();
        bytes->verify(Progress::none());
        return bytes;
    } catch (const Error& error) {
        if (error.kind == ErrorKind::Io || error.kind == ErrorKind::ChangedOnDisk)
            throw;
        return nullptr;
    }
}

ByteSourcePtr contentFor(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                         const Options& options, TextureTarget target, LossLog& losses, Progress& progress) {
    const std::optional<Conversion> conversion =
        conversionInto(name, incoming, old, options, std::move(target), progress);
    if ((!conversion || conversion->untouchedBytes()) && codecOfSuffix(name) && pictureIn(old))
        refuseDamaged(incoming, progress);
    if (!conversion)
        return incoming.bytes;
    if (!conversion->untouchedBytes() && old && recogniseImage(old->head(imageHeadBytes)) == codecOfSuffix(name) &&
        changesNoPixel(*conversion, progress))
        return old;
    losses.add(name, conversion->losses());
    if (conversion->untouchedBytes())
        return conversion->untouchedBytes();
    Spool converted;
    progress.begin(conversion->picture()->size().area());
    inFile(incoming.origin(), [&] { conversion->write(converted, progress); });
    return converted.take(name);
}

ArchiveFile convertedFile(std::string role, const Conversion& conversion) {
    const auto write = [conversion](Sink& sink, Progress& progress) {
        progress.begin(conversion.picture()->size().area());
        conversion.write(sink, progress);
    };
    Problems problems = conversion.losses();
    addAll(problems, conversion.problems());
    return {std::move(role), write, nullptr, std::move(problems)};
}

Import asPixelsFor(const Format& format, Import incoming, const EntryPtr& replaced, const Options& options,
                   const std::shared_ptr<LossLog>& losses) {
    const TextureOptions wanted = textureOptionsOf(options, replaced ? replaced->size : Size());
    // An archive of the source's own format would copy the stored pixels, and so ignore the options.
    if (wanted.isOpaque || wanted.bleeds || wanted.kept != Kept::Nothing ||
        (wanted.box && incoming.original && wanted.box != incoming.original->size))
        incoming.original = nullptr;
    incoming.convert = [&format, wanted, losses, replaced,
                        name = std::string(baseName(incoming.fileName))](TileSourcePtr picture) {
        const Conversion conversion = conversionToPixels(format, std::move(picture), wanted, replaced);
        losses->add(name, conversion.losses());
        return conversion.picture();
    };
    return incoming;
}

std::optional<Conversion> conversionOf(const Archive& archive, const Import& incoming, const Options& options,
                                       const Progress& progress) {
    const EntryPtr old = incoming.replaces ? archive.entries()[archive.indexOf(*incoming.replaces)] : nullptr;
    const Format& format = archive.format();
    if (!format.keepsPictureFiles)
        return conversionToPixels(format, incoming.picture(), textureOptionsOf(options, old ? old->size : Size()), old);
    const std::string name = format.holdsFiles() ? incoming.entryName.value_or(incoming.fileName)
                                                 : archive.entries().front()->name + format.suffix;
    const ByteSourcePtr replaced = !old ? nullptr : old->isFile() ? pictureFileReplaced(*old, incoming) : old->bytes();
    return conversionInto(name, incoming, replaced, options, {.isForGame = archive.isForGame(name)}, progress);
}

Imports withSurfacesJoined(Imports imports) {
    const auto isForSurface = [](const Import& each) { return each.surface.has_value(); };
    if (std::ranges::count_if(imports, isForSurface) < 2)
        return imports;
    const auto first = std::stable_partition(imports.begin(), imports.end(), std::not_fn(isForSurface));
    Imports surfaces(first, imports.end());
    imports.erase(first, imports.end());
    std::ranges::stable_sort(surfaces, {}, &Import::surface);
    // A conversion decides by its first picture, so only those that are like it join it.
    std::map<std::pair<std::optional<EntryId>, std::string>, std::size_t> indices;
    for (Import& each : surfaces) {
        const Texture texture(inFile(each.origin(), [&] { return each.picture(); }));
        const TileSource& picture = *texture.first();
        const std::string traits =
            fmt::format("{}x{} {} {} {} {} {}", picture.size().width, picture.size().height, picture.levelCount(),
                        static_cast<int>(picture.precision()), picture.isSrgb(), texture.surfaces.size(),
                        texture.dds() ? texture.dds()->encoding() : "");
        const auto [index, isNew] = indices.try_emplace({each.replaces, traits}, imports.size());
        each.conversion = nullptr;
        (isNew ? imports : imports[index->second].laterSurfaces).push_back(std::move(each));
    }
    return imports;
}

std::unordered_set<std::string> atlasImagesAmong(const Imports& files, const Entries& present) {
    std::unordered_set<std::string> parts;
    const auto note = [&](const std::string& name) {
        const Format* format = formatOfSuffix(name);
        if (!format || !format->isAtlas())
            return;
        for (const std::string& role : format->imageSuffixes)
            parts.insert(nameKey(withoutSuffix(name) + role));
        parts.insert(nameKey(withoutSuffix(name) + format->compressedCopyRole));
    };
    for (const Import& file : files)
        note(file.entryName.value_or(file.fileName));
    for (const EntryPtr& entry : present)
        note(entry->name);
    return parts;
}

void markAtlasImagesVerbatim(Imports& files, const Entries& present) {
    const std::unordered_set<std::string> parts = atlasImagesAmong(files, present);
    for (Import& file : files)
        file.isVerbatim |= parts.contains(nameKey(file.entryName.value_or(file.fileName)));
}

} // namespace tessera

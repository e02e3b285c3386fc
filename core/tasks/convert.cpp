#include "core/tasks/convert.h"

#include "core/archive/game_textures.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"

namespace tessera {
namespace {

constexpr const char* isAtlasImage = "it is passed over, since it is the image of an atlas";

Converted convertedPixels(const Convertible& sprite, const TextureOptions& options, const Progress& progress) {
    Converted result{sprite, sprite.name};
    Texture texture(sprite.entry->picture());
    if (sprite.entry->position)
        texture.alphaUse = AlphaUse::Transparency;
    const Conversion conversion(texture, options, {.precision = Precision::Float}, progress);
    if (conversion.picture()->size() != texture.first()->size())
        result.pixels = conversion.picture();
    return result;
}

Converted convertedFile(const Convertible& file, TextureOptions options, const ConvertChoices& choices, Stash& stash,
                        const Progress& progress) {
    // For the preview of an export, a sprite stands in as the plain file that it would be.
    const ByteSourcePtr old =
        file.entry->bytes() ? file.entry->bytes() : memorySource(encodeImage(*file.entry->picture(), Codec::Dds));
    Converted result{file, file.name, nullptr, nullptr, old->size(), old->size()};
    const TextureRole role = roleOf(choices.roles, file.name);
    if (role == TextureRole::AtlasImage && !choices.isForCopy) {
        result.warnings.push_back(warningOf(isAtlasImage));
        return result;
    }
    if (choices.makesDds && suffixOf(file.name) != ".dds") {
        if (file.keepsSuffix.empty())
            result.name = withoutSuffix(file.name) + (file.name == upperAscii(file.name) ? ".DDS" : ".dds");
        else
            result.warnings.push_back(warningOf("it does not become a DDS, since " + file.keepsSuffix));
    }
    const bool isRenamed = result.name != file.name;
    const Codec codec = *codecOfSuffix(result.name);
    if (!options.changesSize() && (codec != Codec::Dds || (!isRenamed && !changesPictures(choices.options))))
        return result;
    const ImageFilePtr before = openImage(old);
    if (isRenamed && !options.encoding && before->codec() != Codec::Dds)
        options.encoding = {.isAutomatic = true};
    Texture texture(before);
    if (file.entry->position)
        texture.alphaUse = AlphaUse::Transparency;
    const Conversion conversion(
        texture, options,
        {.codec = codec, .replaced = isRenamed ? nullptr : before, .role = role, .isForGame = file.isForGame},
        progress);
    if (!isRenamed && codec != Codec::Dds && conversion.picture()->size() == before->size())
        return result;
    if (!canWrite(codec)) {
        result.warnings.push_back(warningOf("it stays as it is, since JPEG is not written"));
        return result;
    }
    MemorySink sink;
    Progress own(&progress);
    conversion.write(sink, own);
    const ByteSourcePtr made = stash.put(sink.take(), result.name);
    if (!isRenamed && sameBytes(*made, *old))
        return result;
    result.bytes = made;
    result.bytesAfter = made->size();
    addAll(result.warnings, conversion.losses());
    if (file.isForGame)
        addAll(result.warnings, conversion.problems());
    if (choices.measuresError)
        result.error = errorBetween(*conversion.picture(), *result.picture(), progress);
    return result;
}

} // namespace

std::vector<Convertible> convertiblesAmong(const Entries& chosen, const Entries& all, const Format& format,
                                           Problems& warnings) {
    const std::unordered_set<std::string> atlasImages = atlasImagesAmong({}, all);
    std::unordered_set<std::string> taken;
    for (const EntryPtr& entry : all)
        taken.insert(nameKey(entry->name));
    std::vector<Convertible> pictures;
    for (const EntryPtr& entry : chosen) {
        Convertible picture{entry->id, entry->name + (format.isPicture() ? format.suffix : ""), entry,
                            format.keepsPictureFiles};
        if (format.holdsFiles() && !codecOfSuffix(entry->name))
            continue;
        if (atlasImages.contains(nameKey(entry->name))) {
            warnings.push_back(warningOf(isAtlasImage));
            warnings.back().file = entry->name;
            continue;
        }
        const std::string asDds = withoutSuffix(picture.name) + ".dds";
        if (format.isPicture())
            picture.keepsSuffix = "it is open by itself, and not in its folder or archive";
        else if (suffixOf(picture.name) != ".dds" && suffixOf(picture.name) != ".tga" &&
                 taken.contains(nameKey(withoutSuffix(picture.name) + ".tga")))
            picture.keepsSuffix = "the game would take that for the TGA of the same name";
        else if (suffixOf(picture.name) != ".dds" && !taken.insert(nameKey(asDds)).second)
            picture.keepsSuffix = fmt::format("the name {} is taken", baseName(asDds));
        pictures.push_back(std::move(picture));
    }
    return pictures;
}

std::vector<Option> convertOptions() {
    std::vector<Option> options = sizeOptions();
    std::ranges::move(ddsOptions(), std::back_inserter(options));
    options.push_back(maskOption());
    return options;
}

Converted converted(const Convertible& picture, const ConvertChoices& choices, Stash& stash, const Progress& progress) {
    progress.throwIfCancelled();
    const TextureOptions options = textureOptionsOf(choices.options);
    Converted result = inEntry(picture.name, [&] {
        return picture.isFile ? convertedFile(picture, options, choices, stash, progress)
                              : convertedPixels(picture, options, progress);
    });
    for (Problem& warning : result.warnings)
        warning.file = result.name;
    return result;
}

ArchivePtr withConverted(const Archive& archive, const std::vector<Converted>& pictures, Progress& progress) {
    Imports imports;
    NewNames names;
    for (const Converted& picture : pictures) {
        if (!picture.isChanged())
            continue;
        const Convertible& source = picture.source;
        const EntryPtr& now = archive.entries()[archive.indexOf(source.id)];
        if (source.isFile ? !sameBytes(*now->bytes(), *source.entry->bytes()) : now->size != source.entry->size)
            failIn(source.name, ErrorKind::Refused, "it has changed since it was converted; convert it again");
        imports.push_back({.fileName = source.isFile ? source.name : source.name + ".png",
                           .bytes = picture.bytes,
                           .pixels = picture.pixels,
                           .replaces = source.id,
                           .isConverted = true});
        if (picture.name != source.name)
            names[source.id] = withoutSuffix(now->name) + picture.name.substr(withoutSuffix(picture.name).size());
    }
    const ArchivePtr filled =
        imports.empty() ? archive.shared_from_this() : archive.withImports(std::move(imports), {}, progress);
    return names.empty() ? filled : filled->renamed(names);
}

} // namespace tessera

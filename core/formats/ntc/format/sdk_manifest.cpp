#include "core/formats/ntc/format/sdk_manifest.h"

#include "core/archive/export_names.h"
#include "core/formats/ntc/format/build_settings.h"
#include "core/io/streams/json.h"
#include "core/io/text.h"

namespace tessera::ntc {
namespace {

class MaterialReader {
public:
    MaterialReader(const PackSource& source, const Json& manifest, const Progress& progress)
        : source_(source), manifest_(manifest), progress_(progress) {}

    SdkMaterial read() {
        noteIgnored(manifest_, {"textures", "width", "height"});
        for (const Json& record : arrayAt(manifest_, "textures")) {
            const Import& file = fileNamed(textAt(record, "fileName"));
            listed_.insert(&file);
            noteIgnored(record, {"fileName", "name", "isSRGB", "verticalFlip", "channelSwizzle", "firstChannel",
                                 "bcFormat", "mipLevel"});
            if (integerAt(record, "mipLevel", 0, INT_MAX, 0) > 0)
                ignored_.insert("mipLevel");
            else
                addTexture(record, file);
        }
        if (!ignored_.empty())
            material_.warnings.push_back("these keys of the manifest are passed over: " +
                                         listText({ignored_.begin(), ignored_.end()}, ignored_.size()));
        std::vector<std::string> unlisted;
        for (const Import& file : source_.files)
            if (!listed_.contains(&file) && codecOfSuffix(file.fileName) && !source_.isOtherManifest)
                unlisted.push_back(file.fileName);
        if (!unlisted.empty())
            material_.warnings.push_back("left out what the manifest does not list: " + listText(unlisted));
        return std::move(material_);
    }

private:
    void noteIgnored(const Json& object, std::initializer_list<std::string_view> known) {
        for (const auto& item : object.items())
            if (std::ranges::count(known, item.key()) == 0)
                ignored_.insert(item.key());
    }

    const Import& fileNamed(std::string name) const {
        requireInside(name);
        name = withSlashes(std::move(name));
        name.erase(0, name.starts_with("./") ? 2 : 0);
        auto found = std::ranges::find(source_.files, name, &Import::fileName);
        if (found == source_.files.end())
            found = std::ranges::find_if(source_.files,
                                         [&](const Import& file) { return equalsIgnoringCase(file.fileName, name); });
        if (found == source_.files.end())
            fail(ErrorKind::Refused, "it lists {}, which is not there", name);
        return *found;
    }

    void addTexture(const Json& record, const Import& file) {
        TextureSource texture{textAt(record, "name", withoutSuffix(baseName(file.fileName))), file};
        if (std::ranges::count(material_.sources, texture.name, &TextureSource::name) > 0)
            fail(ErrorKind::Refused, "two textures are named {}", texture.name);
        texture.rgbSpace = boolAt(record, "isSRGB", false) ? ColourSpace::Srgb : ColourSpace::Linear;
        texture.bcFormat = bcFormatAt(record, "bcFormat");
        if (findKey(record, "firstChannel"))
            texture.firstChannel = static_cast<int>(integerAt(record, "firstChannel", 0, mostTrainedChannels - 1));

        TileSourcePtr picture = inFile(
            file.origin(), [&] { return scaledAndFlipped(file.picture(), boolAt(record, "verticalFlip", false)); });
        if (findKey(record, "channelSwizzle")) {
            const std::string swizzle = upperAscii(textAt(record, "channelSwizzle"));
            picture = swizzled(picture, swizzle);
            texture.channels = static_cast<int>(swizzle.size());
        }
        texture.import = {file.fileName, file.bytes, picture};
        material_.sources.push_back(std::move(texture));
    }

    TileSourcePtr scaledAndFlipped(TileSourcePtr picture, bool isFlipped) const {
        const Size size{static_cast<int>(integerAt(manifest_, "width", 1, mostTrainedSide, picture->size().width)),
                        static_cast<int>(integerAt(manifest_, "height", 1, mostTrainedSide, picture->size().height))};
        if (size == picture->size() && !isFlipped)
            return picture;
        // A material's alpha is data, so it must not weight the scaling.
        FloatImage image = resized(picture->readPrecisely(0, picture->bounds(), progress_), size, true);
        for (int y = 0; isFlipped && y < size.height / 2; ++y)
            std::swap_ranges(&image.at(0, y), &image.at(0, y) + size.width, &image.at(0, size.height - 1 - y));
        return picture->precision() == Precision::Byte ? pictureOf(image.toBytes())
                                                       : pictureOf(std::move(image), picture->precision());
    }

    static TileSourcePtr swizzled(TileSourcePtr picture, const std::string& swizzle) {
        constexpr std::string_view letters = "RGBA";
        if (swizzle.empty() || swizzle.size() > 4 || swizzle.find_first_not_of(letters) != std::string::npos)
            fail(ErrorKind::Damaged, R"("channelSwizzle" must be one to four of R, G, B and A, not "{}")", swizzle);
        return filtered(std::move(picture), [swizzle, letters](FloatPixel pixel) {
            FloatPixel taken{0, 0, 0, 1};
            std::ranges::transform(swizzle, taken.begin(), [&](char letter) { return pixel[letters.find(letter)]; });
            return taken;
        });
    }

    const PackSource& source_;
    const Json& manifest_;
    const Progress& progress_;
    SdkMaterial material_;
    std::set<const Import*> listed_;
    std::set<std::string> ignored_;
};

} // namespace

std::optional<SdkMaterial> sdkMaterialIn(const PackSource& source, const Progress& progress) {
    const auto file = std::ranges::find_if(
        source.files, [](const Import& each) { return equalsIgnoringCase(each.fileName, manifestName); });
    if (source.manifest || file == source.files.end())
        return std::nullopt;
    // Recognised by its keys and not by parsing, so that a manifest with a typing mistake is an error, and not passed
    // over.
    if (!source.isOtherManifest && decodeText(file->bytes->head(1 << 20)).find(R"("textures")") == std::string::npos)
        return std::nullopt;
    return inFile(file->origin(), [&] { return MaterialReader(source, parseJson(*file->bytes), progress).read(); });
}

} // namespace tessera::ntc

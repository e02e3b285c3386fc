#include "core/formats/loose/loose_image.h"

#include "core/archive/pack_source.h"
#include "core/image/codecs/dds.h"

namespace tessera::loose {
namespace {

ArchivePtr open(const OpenRequest& request) {
    const ImageFilePtr image = openImage(request.bytes);
    auto entry = std::make_shared<SimpleEntry>();
    entry->name = withoutSuffix(request.fileName);
    entry->size = image->size();
    entry->holdsFloats = image->precision() == Precision::Float;
    entry->facts = {{"encoding", "Encoding", image->encoding()},
                    numberProperty("levels", "Levels", image->levelCount())};
    // Opened afresh, so that decoded pixels live only as long as someone is looking.
    entry->openPicture = [bytes = request.bytes] { return openImage(bytes); };
    return std::make_shared<Archive>(format(image->codec()), Entries{entry});
}

/// A picture that is yet to be written.
class Conversion final : public Archive {
public:
    Conversion(Codec codec, TileSourcePtr picture, Options options)
        : Archive(loose::format(codec), {}), codec_(codec), picture_(std::move(picture)), options_(std::move(options)) {
    }

    void write(Output& output, Progress& progress) const override {
        if (codec_ != Codec::Dds)
            return writeImage(*picture_, codec_, output.file(""), progress);
        const std::string kind = optionOr(options_, "dds-format", "uncompressed");
        const auto blocks =
            kind == "uncompressed" ? std::nullopt : std::optional(kind == "dxt1" ? BlockFormat::Bc1 : BlockFormat::Bc3);
        writeDds(*picture_, blocks, !isSet(options_, "no-mips"), output.file(""), progress);
    }

private:
    Codec codec_;
    TileSourcePtr picture_;
    Options options_;
};

Format rowFor(Codec codec) {
    Format row{
        .id = std::string(codecName(codec)),
        .title = upperAscii(codecName(codec)) + " image",
        .suffix = "." + std::string(codecName(codec)),
        .kind = ArchiveKind::Picture,
        .probe =
            [codec](ByteView head, std::uint64_t) {
                return recogniseImage(head) != codec ? Likelihood::No
                       : codec == Codec::Tga         ? Likelihood::Maybe
                                                     : Likelihood::Yes;
            },
        .open = open,
        .pack =
            [codec](const PackSource& source, const Options& options, Progress&) {
                return std::make_shared<Conversion>(codec, onlyPicture(source, format(codec)).picture(), options);
            },
    };
    if (codec == Codec::Dds)
        row.packOptions = {{"dds-format", "Compression", Option::Kind::Choice, {"uncompressed", "dxt1", "dxt5"}},
                           {"no-mips", "Leave out the mips"}};
    return row;
}

} // namespace

const Format& format(Codec codec) {
    static const std::array rows{rowFor(Codec::Png), rowFor(Codec::Tga), rowFor(Codec::Bmp), rowFor(Codec::Dds)};
    return rows[static_cast<std::size_t>(codec)];
}

} // namespace tessera::loose

#include "core/formats/loose/loose_image.h"

#include "core/archive/pack_source.h"
#include "core/archive/picture_file.h"
#include "core/image/codecs/dds.h"

#include <fmt/format.h>

namespace tessera::loose {
namespace {

class PictureArchive final : public Archive {
public:
    PictureArchive(const ImageFilePtr& image, std::string fileName, EntryId id, std::vector<std::string> cautions = {})
        : Archive(loose::format(image->codec()), {}), bytes_(image->bytes()), fileName_(std::move(fileName)),
          cautions_(std::move(cautions)) {
        auto entry = std::make_shared<SimpleEntry>();
        entry->id = id;
        entry->name = withoutSuffix(fileName_);
        entry->size = image->size();
        entry->holdsFloats = image->precision() == Precision::Float;
        entry->facts = {{"encoding", "Encoding", image->encoding()},
                        numberProperty("levels", "Levels", image->levelCount())};
        entry->views = surfaceViews(*image);
        // Opened afresh, so that decoded pixels live only as long as someone is looking.
        entry->openPicture = [bytes = bytes_] { return openImage(bytes); };
        entries_ = {entry};
        problems_ = headerProblems(*image, entry);
    }

    Problems problems(Progress&) const override { return problems_; }
    std::vector<std::string> cautions() const override { return cautions_; }

    void write(Output& output, Progress& progress) const override {
        if (const auto promised = output.codecFor(""); promised && promised != codecNamed(format().id))
            writeImage(*entries_.front()->picture(), *promised, output.file(""), progress);
        else
            output.keep("", bytes_, progress);
    }

private:
    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        if (imports.size() != 1 || !imports.front().replaces)
            refuse("adding entries");
        FileContent made = contentFor(codecOfSuffix(fileName_) ? fileName_ : fileName_ + format().suffix,
                                      imports.front(), bytes_, options, progress);
        made.bytes->keepCopy();
        return std::make_shared<PictureArchive>(openImage(made.bytes), fileName_, entries_.front()->id,
                                                std::move(made.cautions));
    }

    ByteSourcePtr bytes_;
    std::string fileName_;
    std::vector<std::string> cautions_;
    Problems problems_;
};

ArchivePtr open(const OpenRequest& request) {
    return std::make_shared<PictureArchive>(openImage(request.bytes), request.fileName, newEntryId());
}

std::optional<BlockFormat> blockFormatNamed(std::string_view name) {
    if (name == "uncompressed")
        return std::nullopt;
    return name == "dxt1" ? BlockFormat::Bc1 : name == "dxt3" ? BlockFormat::Bc2 : BlockFormat::Bc3;
}

/// A picture that is yet to be written.
class Conversion final : public Archive {
public:
    Conversion(Codec codec, TileSourcePtr picture, const Options& options, const Progress& progress)
        : Archive(loose::format(codec), {}), codec_(codec), picture_(std::move(picture)),
          blocks_(blockFormatNamed(optionOr(options, "dds-format", "uncompressed"))),
          mips_(!isSet(options, "no-mips")), encoding_{isSet(options, "mask-alpha"),
                                                       optionOr(options, "dds-quality", "best") == "fast"} {
        if (codec == Codec::Dds)
            cautions_ = writeDdsCautions(*picture_, blocks_, mips_, encoding_, progress);
        else
            addRangeCaution(cautions_, *picture_, upperAscii(codecName(codec)));
        if (const auto* file = dynamic_cast<const ImageFile*>(picture_.get()); file && file->surfaceCount() > 1)
            cautions_.push_back(
                fmt::format("only one of the source's {} faces or slices is written", file->surfaceCount()));
    }

    std::vector<std::string> cautions() const override { return cautions_; }

    void write(Output& output, Progress& progress) const override {
        if (codec_ == Codec::Dds)
            writeDds(*picture_, blocks_, mips_, output.file(""), progress, encoding_);
        else
            writeImage(*picture_, codec_, output.file(""), progress);
    }

private:
    Codec codec_;
    TileSourcePtr picture_;
    std::optional<BlockFormat> blocks_;
    bool mips_;
    EncodeOptions encoding_;
    std::vector<std::string> cautions_;
};

Format rowFor(Codec codec) {
    Format row{
        .id = std::string(codecName(codec)),
        .title = upperAscii(codecName(codec)) + " image",
        .suffix = codec == Codec::Jpeg ? ".jpg" : "." + std::string(codecName(codec)),
        .kind = ArchiveKind::Picture,
        .probe =
            [codec](ByteView head, std::uint64_t) {
                return recogniseImage(head) != codec ? Likelihood::No
                       : codec == Codec::Tga         ? Likelihood::Maybe
                                                     : Likelihood::Yes;
            },
        .open = open,
    };
    if (canWrite(codec))
        row.abilities = {Ability::Replace, Ability::Save};
    if (canWrite(codec))
        row.pack = [codec](const PackSource& source, const Options& options, Progress& progress) {
            return std::make_shared<Conversion>(codec, onlyPicture(source, format(codec)).picture(), options, progress);
        };
    if (codec == Codec::Dds)
        row.packOptions = {
            {"dds-format", "Compression", Option::Kind::Choice, {"uncompressed", "dxt1", "dxt3", "dxt5"}},
            {"dds-quality", "Quality", Option::Kind::Choice, {"best", "fast"}},
            {"no-mips", "Leave out the mips"}};
    return row;
}

} // namespace

const Format& format(Codec codec) {
    static const std::array rows{rowFor(Codec::Png), rowFor(Codec::Tga), rowFor(Codec::Bmp), rowFor(Codec::Dds),
                                 rowFor(Codec::Jpeg)};
    return rows[static_cast<std::size_t>(codec)];
}

} // namespace tessera::loose

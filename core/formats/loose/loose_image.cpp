#include "core/formats/loose/loose_image.h"

#include "core/archive/pack_source.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"
#include "core/image/codecs/dds.h"

#include <fmt/format.h>

namespace tessera::loose {
namespace {

class PictureArchive final : public Archive {
public:
    PictureArchive(const ImageFilePtr& image, std::string fileName, EntryId id, bool isForGame)
        : Archive(loose::format(image->codec()), {}), bytes_(image->bytes()), fileName_(std::move(fileName)),
          isForGame_(isForGame) {
        auto entry = std::make_shared<SimpleEntry>();
        entry->id = id;
        entry->name = withoutSuffix(fileName_);
        entry->size = image->size();
        entry->holdsFloats = image->precision() == Precision::Float;
        entry->facts = {{"encoding", "Encoding", image->encoding()},
                        numberProperty("levels", "Mips", image->levelCount())};
        entry->views = viewsOfFile(*image);
        // Opened afresh, so that decoded pixels live only as long as someone is looking.
        entry->openPicture = [bytes = bytes_] { return openImage(bytes); };
        entry->openBytes = [bytes = bytes_] { return bytes; };
        entries_ = {entry};
        problems_ = problemsOfHeader(*image, entry);
    }

    Problems indexProblems() const override { return problems_; }
    bool isForGame(const std::string&) const override { return isForGame_; }

    ArchiveFiles files(const FileTarget& target, const Progress& progress) const override {
        if (const auto promised = target.codecFor(""); promised && promised != codecNamed(format().id))
            return {convertedFile("", Conversion(Texture(openImage(bytes_)), {}, {.codec = promised}, progress))};
        return {unchangedFile("", bytes_)};
    }

private:
    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        const std::string name = codecOfSuffix(fileName_) ? fileName_ : fileName_ + format().suffix;
        LossLog losses;
        ByteSourcePtr bytes = bytes_;
        // Several pictures for one file can only be its faces or slices.
        for (const Import& incoming : imports) {
            if (!incoming.replaces)
                refuse("adding entries");
            bytes = contentFor(name, incoming, bytes, options, {.isForGame = isForGame_}, losses, progress);
        }
        bytes->keepCopy();
        auto next = std::make_shared<PictureArchive>(openImage(bytes), fileName_, entries_.front()->id, isForGame_);
        next->addLosses(losses.problems());
        return next;
    }

    ByteSourcePtr bytes_;
    std::string fileName_;
    bool isForGame_;
    Problems problems_;
};

ArchivePtr open(const OpenRequest& request) {
    return std::make_shared<PictureArchive>(openImage(request.bytes), request.fileName, newEntryId(),
                                            request.isForGame);
}

/// A picture that is yet to be written.
class UnwrittenPicture final : public Archive {
public:
    UnwrittenPicture(Codec codec, Conversion conversion)
        : Archive(loose::format(codec), {}), conversion_(std::move(conversion)) {}

    ArchiveFiles files(const FileTarget&, const Progress&) const override { return {convertedFile("", conversion_)}; }

private:
    Conversion conversion_;
};

Format rowFor(Codec codec) {
    Format row{
        .id = std::string(codecName(codec)),
        .title = upperAscii(codecName(codec)) + " image",
        .suffix = codec == Codec::Jpeg ? ".jpg" : "." + std::string(codecName(codec)),
        .otherSuffixes = codec == Codec::Jpeg ? std::vector<std::string>{".jpeg"} : std::vector<std::string>(),
        .kind = ArchiveKind::Picture,
        .keepsPictureFiles = true,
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
            const Texture texture = onlyTexture(source, format(codec));
            Conversion conversion(texture, textureOptionsOf(options),
                                  {.codec = codec, .role = source.role, .isForGame = source.isForGame}, progress);
            // Copying its bytes would hide the damage that any conversion finds.
            if (conversion.untouchedBytes() && !isProvenByHeader(*texture.file))
                decodeFully(*texture.file, progress);
            return std::make_shared<UnwrittenPicture>(codec, std::move(conversion));
        };
    if (codec == Codec::Dds)
        row.packOptions = row.importOptions = ddsOptions();
    return row;
}

} // namespace

const Format& format(Codec codec) {
    static const std::array rows{rowFor(Codec::Png), rowFor(Codec::Tga), rowFor(Codec::Bmp), rowFor(Codec::Dds),
                                 rowFor(Codec::Jpeg)};
    return rows[static_cast<std::size_t>(codec)];
}

} // namespace tessera::loose

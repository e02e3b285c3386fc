#include "core/archive/picture_file.h"

#include "core/io/error.h"
#include "core/io/spool.h"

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

/// Null unless the bytes are a sound picture of that kind.
ImageFilePtr modelIn(const ByteSourcePtr& bytes, Codec codec) {
    try {
        ImageFilePtr old = bytes ? openImage(bytes) : nullptr;
        return old && old->codec() == codec ? old : nullptr;
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace

std::vector<View> surfaceViews(const ImageFile& file) {
    std::vector<View> views;
    for (int i = 0; i < file.surfaceCount() && file.surfaceCount() > 1; ++i)
        views.push_back({.key = file.surfaceKey(i),
                         .label = file.surfaceName(i),
                         .open = [bytes = file.bytes(), i]() -> TileSourcePtr { return openImage(bytes)->surface(i); },
                         .isSurface = true});
    return views;
}

Problems headerProblems(const ImageFile& file, const EntryPtr& entry) {
    Problems found;
    for (const ImageNote& note : file.notes())
        found.push_back({Severity::Warning, note.code, note.message, entry});
    return found;
}

FileContent contentFor(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                       const Options& options, Progress& progress) {
    if (keepsBytes(incoming, name))
        return {incoming.bytes};
    const std::optional<Codec> codec = codecOfSuffix(name);
    if (!codec)
        failIn(incoming.origin(), ErrorKind::Refused,
               fmt::format("a picture cannot become {}, whose suffix says that it is none", name));
    const TileSourcePtr picture = incoming.picture();
    const EncodeOptions encoding{isSet(options, "mask-alpha"), optionOr(options, "dds-quality", "") == "fast"};
    Spool converted;
    std::vector<std::string> cautions;
    if (const ImageFilePtr model = modelIn(old, *codec)) {
        cautions = model->rewriteCautions(*picture, encoding, progress);
        model->rewrite(*picture, converted, progress, encoding);
    } else {
        if (codec != Codec::Dds)
            addRangeCaution(cautions, *picture, upperAscii(codecName(*codec)));
        if (const auto* file = dynamic_cast<const ImageFile*>(picture.get());
            file && (file->surfaceCount() > 1 || file->levelCount() > 1))
            cautions.emplace_back("only the first face and the largest mip of its source are kept");
        writeImage(*picture, *codec, converted, progress);
    }
    for (std::string& caution : cautions)
        caution.insert(0, name + ": ");
    return {converted.take(name), std::move(cautions)};
}

} // namespace tessera

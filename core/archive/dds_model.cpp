#include "core/archive/dds_model.h"

#include "core/archive/picture_file.h"
#include "core/image/adjust.h"
#include "core/image/codecs/dds.h"
#include "core/image/difference.h"
#include "core/io/limits.h"
#include "core/io/streams/json.h"

#include <algorithm>

namespace tessera {
namespace {

class Zeros final : public ByteSource {
public:
    explicit Zeros(std::uint64_t size) : ByteSource({}, size) {}

private:
    void readInside(std::uint64_t, ByteSpan into) const override { std::ranges::fill(into, 0); }
};

} // namespace

void describeDds(const Entry& member, bool isConverted, Json& record) {
    try {
        const auto file = std::dynamic_pointer_cast<const DdsFile>(member.picture());
        if (file)
            record["dds"] = {{"header", toBase64(file->bytes()->head(file->levelOffset(0)))},
                             {"bytes", file->bytes()->size()}};
        if (file && file->surfaceCount() > 1)
            record["dds"]["crc32"] = file->bytes()->checksum();
        // This needs pixels, which a plain export does not decode.
        if (file && isConverted)
            record["dds"]["mask"] = alphaUseOf(*file, Progress::none()) == AlphaUse::Mask;
    } catch (const Error&) {
        // The file is damaged, which the export of its picture reports.
    }
}

ByteSourcePtr ddsModelOf(const Json& record, Options& options) {
    const Json* dds = findKey(record, "dds");
    if (!dds)
        return nullptr;
    if (boolAt(*dds, "mask", false))
        options["mask-alpha"] = "yes";
    const ByteSourcePtr header = memorySource(fromBase64(textAt(*dds, "header")));
    const std::uint64_t size =
        integerAt(*dds, "bytes", static_cast<std::int64_t>(header->size()), limits::unpackedBytes);
    return concatenate({header, std::make_shared<Zeros>(size - header->size())}, {});
}

ByteSourcePtr withEditedPreviews(const std::string& name, const Import& file, const Options& options, LossLog& losses,
                                 Progress& progress) {
    ByteSourcePtr bytes = file.bytes;
    const ImageFilePtr exported = openImage(bytes);
    // Pictures of faces are compared only with the DDS that they were exported from: against another, all would look
    // edited.
    if (exported->codec() == Codec::Dds && file.exportedChecksum != bytes->checksum()) {
        losses.add(
            name, {warningOf("it is taken from its DDS file, which may have changed since the export, and not from the "
                             "pictures of its faces or slices; to put those in, add them without it")});
        return bytes;
    }
    Imports edited;
    for (Import preview : file.previews) {
        preview.surface = surfaceWithKey(*exported, preview.surfaceKey);
        if (inFile(preview.origin(), [&] {
                return haveSamePixels(*exported->surface(preview.surface.value_or(0)), *preview.picture(), progress);
            }))
            continue;
        if (!preview.surface)
            failIn(
                preview.origin(), ErrorKind::Refused,
                fmt::format("it differs from {}, which cannot be written; save it under that name in your editor, and "
                            "remove this file",
                            file.fileName));
        edited.push_back(std::move(preview));
    }
    for (const Import& surfaces : withSurfacesJoined(std::move(edited)))
        bytes = contentFor(name, surfaces, bytes, {{"dds-quality", optionOr(options, "dds-quality", "best")}}, {},
                           losses, progress);
    return bytes;
}

} // namespace tessera

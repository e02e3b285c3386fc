#include "core/formats/zip/frame_edits.h"

#include "core/io/streams/compression.h"
#include "core/io/streams/json.h"

#include <set>

namespace tessera::zip {
namespace {

constexpr const char* squeezedKey = "squeezed_pixels_crc32";

/// A picture of a whole canvas.
struct Painted {
    Image pixels;
    Rect oldCrop;

    bool agreesWithCrop() const { return pixels.size() == oldCrop.size(); }
};

/// Nothing for a picture of another size. What is unsound is left for the rules to report.
std::optional<Painted> paintedCanvas(const ByteSourcePtr& picture, const ByteSource& meta) {
    try {
        const FramePlace place = readMeta(meta);
        const ImageFilePtr file = openImage(picture);
        return file->size() == place.canvas ? std::optional(Painted{file->readAll(), place.crop}) : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

void crop(const Painted& painted, NewMember& frame, NewMember& meta) {
    const Rect bounds = visibleBounds(painted.pixels);
    frame.bytes = memorySource(encodeImage(*pictureOf(painted.pixels.cropped(bounds)), Codec::Tga));
    if (bounds != painted.oldCrop)
        meta.bytes = withCrop(*meta.bytes, bounds);
}

std::map<std::string, std::size_t> indicesOfMetas(const NewMembers& members) {
    std::map<std::string, std::size_t> indices;
    for (std::size_t i = 0; i < members.size(); ++i)
        if (isMeta(members[i].name))
            indices.emplace(frameKey(members[i].name), i);
    return indices;
}

Problems squeezedWarning() {
    return {warningOf("it disagreed with its crop, so its canvas showed it squeezed; if you painted on that view, the "
                      "frame has lost its full size")};
}

/// Every real frame is a 32-bit TGA without compression, and the game may take no other.
ByteSourcePtr asPlainTga(const ByteSourcePtr& bytes) {
    try {
        const ImageFilePtr file = openImage(bytes);
        const bool isPlain = file->codec() == Codec::Tga && file->rowStorage().isSeekable && file->storesAlpha();
        return isPlain ? bytes : memorySource(encodeImage(*file, Codec::Tga));
    } catch (const Error&) {
        return bytes;
    }
}

/// Null when it cannot be read.
ByteSourcePtr readableBytesOf(const Entry& member) {
    try {
        return member.bytes();
    } catch (const Error&) {
        return nullptr;
    }
}

bool showsCanvas(const Entry& frame, const Image& canvas) {
    try {
        return frame.shownPicture()->readAll() == canvas;
    } catch (const Error&) {
        return false;
    }
}

} // namespace

Imports withMetasOfFrames(Imports imports, const Archive& target) {
    std::set<std::string> given;
    for (const Import& each : imports)
        if (isMeta(*each.entryName))
            given.insert(frameKey(*each.entryName));
    Imports metas;
    for (const Import& each : imports) {
        const auto* frame = dynamic_cast<const ZipMember*>(each.original.get());
        if (!frame || !frame->isFrame() || suffixOf(*each.entryName) != ".tga" ||
            given.contains(frameKey(*each.entryName)))
            continue;
        const std::string name = withoutSuffix(*each.entryName) + ".meta";
        metas.push_back({.fileName = name, .bytes = frame->metaBytes(), .entryName = name});
    }
    std::ranges::move(target.matched(std::move(metas)), std::back_inserter(imports));
    return imports;
}

void cropReplacedFrames(NewMembers& changed, const Entries& members, LossLog& losses) {
    std::map<RecordPtr, EntryPtr> metaEntries;
    for (const EntryPtr& member : members)
        if (isMeta(member->name))
            metaEntries.emplace(zipMemberOf(member).record, member);
    const std::map<std::string, std::size_t> givenMetas = indicesOfMetas(changed);

    NewMembers rewritten;
    for (NewMember& frame : changed) {
        const EntryPtr& old = frame.replaced;
        const EntryPtr oldMeta = old && old->isFrame() ? metaEntries.at(zipMemberOf(old).meta) : nullptr;
        const ByteSourcePtr oldMetaBytes = oldMeta ? readableBytesOf(*oldMeta) : nullptr;
        if (!oldMetaBytes)
            continue;
        const auto given = givenMetas.find(frameKey(frame.name));
        const bool bringsMeta = given != givenMetas.end();
        const bool isOldFile = holdsBytes(*old, *frame.bytes);
        if (bringsMeta && isOldFile)
            continue;
        NewMember& meta = bringsMeta ? changed[given->second]
                                     : rewritten.emplace_back(NewMember{oldMeta->name, oldMetaBytes, oldMeta});
        const std::optional<Painted> painted = paintedCanvas(frame.bytes, *meta.bytes);
        if (painted && holdsBytes(*oldMeta, *meta.bytes) && showsCanvas(*old, painted->pixels)) {
            frame.bytes = old->bytes();
        } else if (painted && !(bringsMeta && painted->agreesWithCrop())) {
            if (!isOldFile && zipMemberOf(old).isSqueezed())
                losses.add(frame.name, squeezedWarning());
            crop(*painted, frame, meta);
        } else if (!isOldFile) {
            frame.bytes = asPlainTga(frame.bytes);
        }
    }
    changed.insert(changed.end(), rewritten.begin(), rewritten.end());
}

void cropPackedFrames(NewMembers& all, LossLog& losses) {
    const std::map<std::string, std::size_t> metas = indicesOfMetas(all);
    for (NewMember& frame : all) {
        if (!frame.record || suffixOf(frame.name) != ".tga")
            continue;
        const auto meta = metas.find(frameKey(frame.name));
        const auto painted = meta == metas.end() ? std::nullopt : paintedCanvas(frame.bytes, *all[meta->second].bytes);
        if (!painted || painted->agreesWithCrop())
            continue;
        const std::int64_t squeezedCrc = integerAt(*frame.record, squeezedKey, 0, UINT32_MAX, -1);
        if (squeezedCrc == crc32Of(painted->pixels.bytes()))
            continue;
        if (squeezedCrc >= 0)
            losses.add(frame.name, squeezedWarning());
        crop(*painted, frame, all[meta->second]);
    }
}

void describeFrame(const ZipMember& frame, Json& record) {
    try {
        if (frame.isSqueezed())
            record[squeezedKey] = crc32Of(frame.picture()->readAll().bytes());
    } catch (const Error&) {
        // An unsound frame is never cropped.
    }
}

} // namespace tessera::zip

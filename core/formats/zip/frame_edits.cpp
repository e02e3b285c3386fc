#include "core/formats/zip/frame_edits.h"

#include "core/io/streams/compression.h"
#include "core/io/streams/json.h"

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

/// Whether `holds` says so of a member that can be read.
bool isSoundAnd(const std::function<bool()>& holds) {
    try {
        return holds();
    } catch (const Error&) {
        return false;
    }
}

} // namespace

void cropReplacedFrames(NewMembers& changed, const Entries& members) {
    std::map<RecordPtr, EntryPtr> metaEntries;
    for (const EntryPtr& member : members)
        if (isMeta(member->name))
            metaEntries.emplace(zipMemberOf(member).record, member);
    const std::map<std::string, std::size_t> givenMetas = indicesOfMetas(changed);

    NewMembers rewritten;
    for (NewMember& frame : changed) {
        const EntryPtr& old = frame.replaced;
        const EntryPtr oldMeta = old && old->isFrame() ? metaEntries.at(zipMemberOf(old).meta) : nullptr;
        if (!oldMeta || !isSoundAnd([&] { return oldMeta->bytes() != nullptr; }))
            continue;
        const auto given = givenMetas.find(frameKey(frame.name));
        const bool bringsMeta = given != givenMetas.end();
        NewMember& meta = bringsMeta ? changed[given->second]
                                     : rewritten.emplace_back(NewMember{oldMeta->name, oldMeta->bytes(), oldMeta});
        const std::optional<Painted> painted = paintedCanvas(frame.bytes, *meta.bytes);
        if (!painted)
            continue;
        const bool isUnedited = isSoundAnd([&] {
            return sameBytes(*meta.bytes, *oldMeta->bytes()) && old->shownPicture()->readAll() == painted->pixels;
        });
        // A frame that comes with its .meta is taken as it is, if the two agree or the picture is the old one.
        const bool isTakenAsItIs = bringsMeta && (painted->agreesWithCrop() ||
                                                  isSoundAnd([&] { return sameBytes(*frame.bytes, *old->bytes()); }));
        if (isUnedited)
            frame.bytes = old->bytes();
        else if (!isTakenAsItIs)
            crop(*painted, frame, meta);
    }
    changed.insert(changed.end(), rewritten.begin(), rewritten.end());
}

void cropPackedFrames(NewMembers& all) {
    const std::map<std::string, std::size_t> metas = indicesOfMetas(all);
    for (NewMember& frame : all) {
        const auto meta =
            frame.record && suffixOf(frame.name) == ".tga" ? metas.find(frameKey(frame.name)) : metas.end();
        const auto painted = meta == metas.end() ? std::nullopt : paintedCanvas(frame.bytes, *all[meta->second].bytes);
        if (painted && !painted->agreesWithCrop() &&
            integerAt(*frame.record, squeezedKey, 0, UINT32_MAX, -1) != crc32Of(painted->pixels.bytes()))
            crop(*painted, frame, all[meta->second]);
    }
}

void describeFrame(const ZipMember& frame, Json& record) {
    try {
        const FramePlace place = frame.place();
        const TileSourcePtr picture = frame.picture();
        if (picture->size() == place.canvas && picture->size() != place.crop.size())
            record[squeezedKey] = crc32Of(picture->readAll().bytes());
    } catch (const Error&) {
        // An unsound frame is never cropped.
    }
}

} // namespace tessera::zip

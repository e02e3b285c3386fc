#include "core/formats/zip/zip_member.h"

#include "core/io/zip/member_bytes.h"

#include <unordered_set>

namespace tessera::zip {
namespace {

/// Invalid dates are shown as they are stored.
std::string dateText(const Record& record) {
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02}", 1980 + (record.date >> 9), record.date >> 5 & 15,
                       record.date & 31, record.time >> 11, record.time >> 5 & 63, (record.time & 31) * 2);
}

std::optional<Problem> cropProblem(const EntryPtr& frame) {
    FramePlace place;
    Size size;
    try {
        size = frame->picture()->size();
    } catch (const Error&) {
        // The rule for all contents reports that.
        return std::nullopt;
    }
    try {
        place = zipMemberOf(frame).place();
    } catch (const Error& error) {
        return Problem{Severity::Warning, "frame-meta", fmt::format("its .meta cannot be used: {}", error.what()),
                       frame};
    }
    std::string fault;
    if (size != place.crop.size())
        fault = fmt::format("it has another size than the crop in its .meta, so the game is reported to squeeze it; "
                            "replace it with a picture of the whole canvas, {}x{}",
                            place.canvas.width, place.canvas.height);
    else if (!Rect::of(place.canvas).contains(place.crop))
        fault = fmt::format("its crop reaches outside its canvas of {}x{}", place.canvas.width, place.canvas.height);
    return fault.empty() ? std::nullopt : std::optional(Problem{Severity::Warning, "frame-crop", fault, frame});
}

} // namespace

ByteSourcePtr ZipMember::bytesOf(const RecordPtr& any) const {
    return unpacked(any, container.empty() ? any->name : container + "/" + withSlashes(any->name));
}

ByteSourcePtr ZipMember::bytes() const {
    return bytesOf(record);
}

FramePlace ZipMember::place() const {
    return readMeta(*metaBytes());
}

bool ZipMember::isSqueezed() const {
    try {
        return meta && picture()->size() != place().crop.size();
    } catch (const Error&) {
        return false;
    }
}

TileSourcePtr ZipMember::shownPicture() const {
    TileSourcePtr own = picture();
    try {
        return meta ? pictureOf(onCanvas(*own, place())) : own;
    } catch (const Error&) {
        return own;
    }
}

std::vector<View> ZipMember::otherViews() const {
    if (!meta)
        return {};
    return {{canvasView, "On its canvas",
             [frame = *this] { return pictureOf(onCanvas(*frame.picture(), frame.place())); }}};
}

Properties ZipMember::properties() const {
    Properties all{numberProperty("size", "Bytes", record->size),
                   numberProperty("packed_size", "Packed bytes", record->packedSize),
                   {"method", "Compression", methodName(record->method)},
                   {"date", "Date", dateText(*record)}};
    if (record->isEncrypted())
        all.push_back({"encrypted", "Encrypted", true});
    return all;
}

bool holdsBytes(const Entry& member, const ByteSource& bytes) {
    try {
        return sameBytes(*member.bytes(), bytes);
    } catch (const Error&) {
        return false;
    }
}

bool isMeta(std::string_view name) {
    return suffixOf(name) == ".meta";
}

std::string frameKey(std::string_view name) {
    return nameKey(withoutSuffix(name));
}

void pairFrames(Entries& members) {
    std::unordered_map<std::string, RecordPtr> metas;
    for (const EntryPtr& member : members)
        if (isMeta(member->name))
            metas.emplace(frameKey(member->name), zipMemberOf(member).record);
    for (EntryPtr& member : members) {
        const bool mayBeFrame = !metas.empty() && suffixOf(member->name) == ".tga";
        const auto found = mayBeFrame ? metas.find(frameKey(member->name)) : metas.end();
        const RecordPtr meta = found == metas.end() ? nullptr : found->second;
        if (meta == zipMemberOf(member).meta)
            continue;
        const auto paired = std::make_shared<ZipMember>(zipMemberOf(member));
        paired->meta = meta;
        member = paired;
    }
}

Problems frameProblems(const Entries& members, const Progress& progress) {
    Problems found;
    for (const EntryPtr& member : members) {
        progress.throwIfCancelled();
        if (std::optional<Problem> problem = member->isFrame() ? cropProblem(member) : std::nullopt)
            found.push_back(std::move(*problem));
    }
    return found;
}

Problems unitProblems(const Entries& members) {
    std::unordered_set<std::string> pictures;
    std::unordered_set<std::string> metas;
    for (const EntryPtr& member : members) {
        if (isMeta(member->name))
            metas.insert(frameKey(member->name));
        else if (suffixOf(member->name) == ".tga" || suffixOf(member->name) == ".dds")
            pictures.insert(frameKey(member->name));
    }
    // A mod's download may hold a unit in one folder, and textures in another.
    std::unordered_set<std::string> foldersWithFrames;
    for (const std::string& key : metas)
        if (pictures.contains(key))
            foldersWithFrames.insert(folderPart(key));
    Problems found;
    for (const EntryPtr& member : foldersWithFrames.empty() ? Entries() : members) {
        if (!foldersWithFrames.contains(folderPart(nameKey(member->name))))
            continue;
        if (suffixOf(member->name) == ".dds")
            found.push_back({Severity::Warning, "frame-dds",
                             "C&C Remastered is reported to load no DDS from a ZIP; make it a TGA", member});
        else if (isMeta(member->name) && !pictures.contains(frameKey(member->name)))
            found.push_back({Severity::Warning, "frame-meta", "no TGA has its name, so it places no frame", member});
    }
    return found;
}

} // namespace tessera::zip

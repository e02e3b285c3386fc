#include "core/store/drafts/draft.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/io/files/safe_save.h"
#include "core/io/limits.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/json.h"
#include "core/io/streams/spool.h"
#include "core/store/folder/folder_draft.h"
#include "core/store/mount.h"

#include <deque>

namespace tessera {
namespace {

constexpr int draftVersion = 3;
constexpr const char* indexName = "draft.json";
constexpr const char* looseDataName = "0.data";
constexpr const char* patchesRole = "patches";
/// Smaller files are copied, so that their drafts outlast any change to them.
constexpr std::uint64_t largestCopiedFile = 64 << 20;

Json jsonOf(const Path& path) {
    return toBase64(asBytes(path.empty() ? "" : toUtf8(os::absolutePath(path))));
}

Path pathAt(const Json& json, const char* key) {
    return toPath(asText(fromBase64(textAt(json, key))));
}

Json jsonOf(const Location& location) {
    return {{"file", jsonOf(location.file)}, {"member", location.member}};
}

Location locationOf(const Json& json) {
    return {pathAt(json, "file"), textAt(json, "member")};
}

std::string textOf(const os::FileStamp& stamp) {
    return fmt::format("{} {} {}", stamp.size, stamp.modified, stamp.identity);
}

constexpr std::array roleNames{"mod", "parent", "game", "base game"};

Json jsonOf(const ModLayers& mod) {
    Json layers = Json::array();
    for (const Layer& layer : mod.all())
        layers.push_back({{"role", roleNames[static_cast<std::size_t>(layer.role)]},
                          {"name", layer.name},
                          {"folder", jsonOf(layer.folder)},
                          {"is_data_folder", layer.isDataFolder}});
    return layers;
}

ModLayersPtr modOf(const Json& index) {
    if (!findKey(index, "mod"))
        return nullptr;
    std::vector<Layer> layers;
    for (const Json& layer : arrayAt(index, "mod")) {
        const auto role = std::ranges::find(roleNames, textAt(layer, "role"));
        if (role == roleNames.end())
            fail(ErrorKind::Damaged, "a layer of the mod has an unknown role");
        layers.push_back({static_cast<Layer::Role>(role - roleNames.begin()), textAt(layer, "name"),
                          pathAt(layer, "folder"), boolAt(layer, "is_data_folder")});
    }
    if (layers.empty())
        fail(ErrorKind::Damaged, "the mod has no layers");
    return std::make_shared<ModLayers>(std::move(layers));
}

/// Tells whether a file or member is still the same when its stamp is not.
std::string fingerprintOf(const ByteSource& bytes) {
    return fmt::format("{}-{:08x}", bytes.size(), bytes.checksum());
}

/// Empty where that would take a long read, or where the bytes are gone.
std::string quickFingerprintOf(const ByteSourcePtr& bytes) {
    try {
        return bytes && (bytes->knownChecksum() || bytes->size() <= 256 << 20) ? fingerprintOf(*bytes) : "";
    } catch (const Error&) {
        return {};
    }
}

/// Restored edits read from the data files of their old draft, which is about to be removed.
bool isDraftData(const Path& file) {
    return file.extension() == ".data";
}

/// One file of the archive, as pieces of its own data file and of other files.
class DraftFile final : public Sink {
public:
    DraftFile(std::string role, const Path& path, Sink& data)
        : role_(std::move(role)), name_(toUtf8(path.filename())), data_(data) {}

    void copy(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) override {
        source.require(offset, count, "the data");
        source.forEachPiece(offset, count, [&](const ByteSource& piece, std::uint64_t start, std::uint64_t size) {
            copyOrReferTo(piece, start, size, progress);
        });
    }

    Json describe() const {
        Json pieces = Json::array();
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            const Piece& piece = pieces_[i];
            const std::uint64_t size = (i + 1 < pieces_.size() ? pieces_[i + 1].start : size_) - piece.start;
            if (size == 0)
                continue;
            pieces.push_back({{"offset", piece.offset}, {"size", size}});
            if (piece.elsewhere)
                pieces.back().update(
                    {{"file", jsonOf(piece.elsewhere->path)}, {"stamp", textOf(piece.elsewhere->stamp)}});
        }
        return {{"role", role_}, {"data", name_}, {"pieces", pieces}};
    }

private:
    struct Piece {
        std::uint64_t start;
        std::uint64_t offset;
        std::optional<FileExtent> elsewhere;
    };

    void copyOrReferTo(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) {
        std::optional<FileExtent> extent = source.extent();
        if (!extent || extent->stamp.size <= largestCopiedFile || isDraftData(extent->path) ||
            os::stampOf(extent->path) != extent->stamp)
            return Sink::copy(source, offset, count, progress);
        extent->offset += offset;
        pieces_.push_back({size_, extent->offset, extent});
        size_ += count;
        pieces_.push_back({size_, data_.size()});
    }

    void put(std::uint64_t offset, ByteView bytes) override {
        const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::start));
        data_.writeAt(piece.offset + (offset - piece.start), bytes);
    }

    std::string role_;
    std::string name_;
    Sink& data_;
    std::vector<Piece> pieces_{{0, 0}};
};

class DraftWriter final : public Output {
public:
    explicit DraftWriter(Path folder) : folder_(std::move(folder)), index_(save_.stage(folder_ / indexName)) {}

    Json add(const Archive& archive, const StoredArchive& origin, Progress& progress) {
        const std::size_t first = files_.size();
        archive.write(*this, progress);
        Json json = jsonOf(origin.location);
        json.update({{"suffix", archive.format().suffix}, {"files", Json::array()}, {"parts", Json::array()}});
        if (origin.image)
            json["image"] = jsonOf(*origin.image);
        for (std::size_t i = first; i < files_.size(); ++i)
            json["files"].push_back(files_[i].describe());
        for (const StoredArchive::Part& part : origin.parts) {
            json["parts"].push_back(jsonOf(part.location));
            // If only the file's time has changed, its new stamp is recorded, since the draft's pieces name that one.
            const FileSource* file = fileBehind(part.bytes);
            json["parts"].back().update({{"role", part.role},
                                         {"stamp", textOf(file ? file->extent()->stamp : part.stamp)},
                                         {"content", quickFingerprintOf(part.bytes)}});
        }
        return json;
    }

    Json add(const FileChanges& changes, const Progress& progress) {
        return describeChanges(changes, save_.stage(folder_ / looseDataName), progress);
    }

    void commit(const Json& index) {
        index_.write(asBytes(jsonText(index)));
        save_.commit();
    }

private:
    Sink& file(const std::string& role) override {
        const Path path = folder_ / fmt::format("{}.data", files_.size());
        return files_.emplace_back(role, path, save_.stage(path));
    }

    bool keepWithPatches(const std::string& role, const ByteSourcePtr& bytes, const TileSource& picture,
                         const std::vector<Rect>& areas, const Progress& progress) override {
        keep(role, bytes, progress);
        writePatches(picture, areas, file(patchesRole), progress);
        return true;
    }

    Path folder_;
    SafeSave save_;
    Sink& index_;
    std::deque<DraftFile> files_;
};

/// The files that are as the draft knew them, by their paths and the stamps that it gives.
using Originals = std::map<std::pair<Path, std::string>, ByteSourcePtr>;

ByteSourcePtr pieceOfOriginal(const Json& piece, std::uint64_t offset, std::uint64_t size, const Originals& originals) {
    const Path path = pathAt(piece, "file");
    if (const auto own = originals.find({path, textAt(piece, "stamp")}); own != originals.end())
        return slice(own->second, offset, size);
    const ByteSourcePtr other = openFile(path);
    if (textOf(other->extent()->stamp) != textAt(piece, "stamp"))
        failIn(other->name(), ErrorKind::ChangedOnDisk,
               "the unsaved edits build on this file, which has changed since");
    // A later save may replace this file, unaware that the edits read from it. So it is copied, or held open.
    if (size <= limits::copiedFileBytes)
        return privateCopy(*slice(other, offset, size));
    other->keepOpen();
    return slice(other, offset, size);
}

ByteSourcePtr assemble(const Json& file, const Path& folder, const std::string& name, const Originals& originals) {
    // The draft is removed once its edits are in a new one.
    const ByteSourcePtr data = holdFile(folder / toPath(baseName(textAt(file, "data"))));
    std::vector<ByteSourcePtr> pieces;
    for (const Json& piece : arrayAt(file, "pieces")) {
        const std::int64_t offset = integerAt(piece, "offset", 0, INT64_MAX);
        const std::int64_t size = integerAt(piece, "size", 0, INT64_MAX);
        pieces.push_back(findKey(piece, "file") ? pieceOfOriginal(piece, offset, size, originals)
                                                : slice(data, offset, size));
    }
    return concatenate(std::move(pieces), name);
}

Json readIndex(const Path& folder) {
    Json index = parseJson(*openFile(folder / indexName));
    if (integerAt(index, "version", 1, INT32_MAX) > draftVersion)
        fail(ErrorKind::Unsupported, "these unsaved edits were kept by a newer Tessera");
    return index;
}

StoredArchive readArchive(const Json& json, const Path& folder) {
    StoredArchive stored{nullptr, locationOf(json)};
    if (const Json* image = findKey(json, "image"))
        stored.image = locationOf(*image);
    Originals originals;
    for (const Json& part : arrayAt(json, "parts")) {
        const Location location = locationOf(part);
        const auto now = os::stampOf(location.file);
        // A stamp that no file has makes the next save notice the change.
        stored.parts.push_back({textAt(part, "role"), location});
        const bool isUntouched = now && textOf(*now) == textAt(part, "stamp");
        const std::string content = textAt(part, "content", "");
        try {
            if (const ByteSourcePtr bytes = isUntouched || (now && !content.empty()) ? readAt(location) : nullptr;
                bytes && (isUntouched || fingerprintOf(*bytes) == content))
                stored.parts.back() = {textAt(part, "role"), location, bytes, *now};
        } catch (const Error&) {
            // A member that is gone, or that only the edited container has.
        }
        if (const ByteSourcePtr& bytes = stored.parts.back().bytes; bytes && !location.isMember())
            originals[{location.file, textAt(part, "stamp")}] = bytes;
    }
    const std::string name = withoutSuffix(stored.location.fileName()) + textAt(json, "suffix");
    const auto inRole = [&](const std::string& role) -> ByteSourcePtr {
        for (const Json& file : arrayAt(json, "files"))
            if (textAt(file, "role") == role)
                return assemble(file, folder, role.empty() ? name : withoutSuffix(name) + role, originals);
        return nullptr;
    };
    const ByteSourcePtr main = inRole("");
    if (!main)
        fail(ErrorKind::Damaged, "the kept edits are incomplete");
    stored.archive = openArchive({main, name, inRole});
    if (const ByteSourcePtr patches = inRole(patchesRole))
        stored.archive = stored.archive->require<Atlas>("painting").withPatches(readPatches(*patches));
    return stored;
}

Draft headOf(const Json& index) {
    const auto version = static_cast<int>(integerAt(index, "version", 1, draftVersion));
    return {version, locationOf(index), {modOf(index), version < 3 || findKey(index, "mod_unknown") != nullptr}};
}

struct Restored {
    FileState state;
    OnDisk disk;
};

bool attach(const StoredArchive& draft, Restored& file) {
    const Path& path = file.disk.file.location.file;
    const EntryPtr entry = ContainerMount(path, file.state.archive).member(draft.location.member);
    if (!entry || file.state.members.contains(entry->id))
        return false;
    StoredArchive member = openInside(file.state.archive, path, entry->id, draft.image);
    // What lies in other files must still be as the draft knew it, or the save is refused.
    for (StoredArchive::Part& part : member.parts)
        if (const StoredArchive::Part* known = draft.part(part.role); known && part.location.file != path)
            part = *known;
    file.disk.record(entry->id, member);
    member.archive = draft.archive;
    file.state.members[entry->id] = std::move(member);
    return true;
}

bool attachToContainer(const StoredArchive& draft, std::vector<Restored>& files) {
    try {
        for (Restored& file : files)
            if (file.disk.file.location.isSameAs({draft.location.file}))
                return attach(draft, file);
        const auto isLost = [&](const StoredArchive::Part& part) {
            return part.location.file == draft.location.file && !part.bytes;
        };
        if (std::ranges::any_of(draft.parts, isLost))
            return false;
        const StoredArchive container = openStored({draft.location.file});
        Restored file{FileState{container.archive}, OnDisk{container}};
        if (!attach(draft, file))
            return false;
        files.push_back(std::move(file));
        return true;
    } catch (const Error&) {
        return false;
    }
}

RestoredFile restoredFolder(const Draft& draft) {
    const StoredArchive onDisk = FolderState::open(draft.location.file);
    const FileState state{onDisk.archive->as<FolderState>()->after(draft.looseFiles)};
    return {std::make_shared<OpenFile>(state, OnDisk{onDisk}), draft.editedFor};
}

/// `archives` are those of one file. Where that is itself a member, it stays apart from its container.
void restoreInto(std::vector<RestoredFile>& restored, std::vector<StoredArchive> archives, const Draft& draft) {
    std::ranges::stable_sort(archives, {}, [](const StoredArchive& each) { return each.location.isMember(); });
    std::vector<Restored> files;
    for (StoredArchive& archive : archives) {
        if (archive.location.isMember() && !draft.location.isMember() && attachToContainer(archive, files))
            continue;
        FileState state{std::exchange(archive.archive, nullptr)};
        files.push_back({std::move(state), {std::move(archive)}});
    }
    for (Restored& file : files)
        restored.push_back({std::make_shared<OpenFile>(std::move(file.state), std::move(file.disk)), draft.editedFor});
}

} // namespace

void writeDraft(const Path& folder, const FileState& state, const OnDisk& disk, const EditedFor& editedFor,
                Progress& progress) {
    makeFolders(folder);
    DraftWriter writer(folder);
    Json index = jsonOf(disk.file.location);
    index.update({{"version", draftVersion}, {"archives", Json::array()}});
    if (editedFor.mod)
        index["mod"] = jsonOf(*editedFor.mod);
    if (editedFor.isUnknown)
        index["mod_unknown"] = true;
    if (const auto* files = state.archive->as<FolderState>())
        index["loose_files"] = writer.add(files->changesFrom(*disk.file.archive), progress);
    else if (!disk.holds(wholeFile, state))
        index["archives"].push_back(writer.add(*state.archive, disk.file, progress));
    for (const EntryId id : editedMembers(state, disk)) {
        StoredArchive origin = disk.originOf(state.members.at(id), disk.file.location.file);
        for (StoredArchive::Part& part : origin.parts)
            if (part.location.file == origin.location.file && !disk.file.parts.empty())
                part.stamp = disk.file.parts.front().stamp;
        index["archives"].push_back(writer.add(*origin.archive, origin, progress));
    }
    writer.commit(index);
}

std::optional<Draft> peekAtDraft(const Path& folder) {
    recoverSave(folder / indexName);
    return os::stampOf(folder / indexName) ? std::optional(headOf(readIndex(folder))) : std::nullopt;
}

Draft readDraft(const Path& folder) {
    recoverSave(folder / indexName);
    const Json index = readIndex(folder);
    Draft draft = headOf(index);
    if (findKey(index, "loose_files"))
        draft.looseFiles = readChanges(arrayAt(index, "loose_files"), openFile(folder / looseDataName));
    else if (draft.version == 1)
        draft.archives.push_back(readArchive(index, folder));
    else
        for (const Json& archive : arrayAt(index, "archives"))
            draft.archives.push_back(readArchive(archive, folder));
    return draft;
}

std::vector<RestoredFile> restoreDrafts(std::vector<Draft> drafts) {
    std::vector<RestoredFile> restored;
    // Version 1 kept a container and each of its members in drafts of their own.
    std::vector<StoredArchive> ofVersion1;
    for (Draft& draft : drafts) {
        if (!draft.looseFiles.empty())
            restored.push_back(restoredFolder(draft));
        else if (draft.version == 1)
            std::ranges::move(draft.archives, std::back_inserter(ofVersion1));
        else
            restoreInto(restored, std::move(draft.archives), draft);
    }
    restoreInto(restored, std::move(ofVersion1), {.version = 1, .editedFor = {.isUnknown = true}});
    return restored;
}

} // namespace tessera

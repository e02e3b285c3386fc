#include "core/store/drafts/draft.h"

#include "core/io/streams/file_source.h"
#include "core/store/drafts/archive_draft.h"
#include "core/store/drafts/folder_draft.h"
#include "core/store/mount.h"

namespace tessera {
namespace {

constexpr int draftVersion = 4;
constexpr const char* indexName = "draft.json";
constexpr const char* looseDataName = "0.data";

constexpr std::array roleNames{"mod", "parent", "game", "base game"};

Json jsonOf(const ModLayers& mod) {
    Json layers = Json::array();
    for (const Layer& layer : mod.all())
        layers.push_back({{"role", roleNames[static_cast<std::size_t>(layer.role)]},
                          {"name", layer.name},
                          {"folder", encodedPath(os::absolutePath(layer.folder))},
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

/// `describe` stages the data files, and adds the edits to the index.
void replaceDraft(const Path& folder, const Location& location, const EditedFor& editedFor,
                  const std::function<void(Json&, DraftFiles&)>& describe) {
    makeFolders(folder);
    Json index = jsonOf(location);
    index.update({{"version", draftVersion}, {"archives", Json::array()}});
    if (editedFor.mod)
        index["mod"] = jsonOf(*editedFor.mod);
    if (editedFor.isUnknown)
        index["mod_unknown"] = true;
    DraftFiles files{folder};
    Sink& indexFile = files.save.stage(folder / indexName);
    describe(index, files);
    indexFile.write(asBytes(jsonText(index)));
    files.save.commit();
    for (const os::FolderItem& item : os::listFolder(folder))
        if (item.name.ends_with(".data") && !files.names.contains(item.name))
            os::removeFile(folder / item.name);
}

Json readIndex(const Path& folder) {
    Json index = parseJson(*openFile(folder / indexName));
    if (integerAt(index, "version", 1, INT32_MAX) > draftVersion)
        fail(ErrorKind::Unsupported, "these unsaved edits were kept by a newer Tessera");
    return index;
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
    // Parts in other files must be unchanged since the draft, or the save is refused.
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

/// `archives` belong to one file. If that file is itself a member, it stays separate from its container.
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
    replaceDraft(folder, disk.file.location, editedFor, [&](Json& index, DraftFiles& files) {
        if (!disk.holds(wholeFile, state))
            index["archives"].push_back(describeArchive(*state.archive, disk.file, editedFor.mod, files, progress));
        for (const EntryId id : editedMembers(state, disk)) {
            StoredArchive origin = disk.originOf(state.members.at(id), disk.file.location.file);
            for (StoredArchive::Part& part : origin.parts)
                if (part.location.file == origin.location.file && !disk.file.parts.empty())
                    part.stamp = disk.file.parts.front().stamp;
            index["archives"].push_back(describeArchive(*origin.archive, origin, editedFor.mod, files, progress));
        }
    });
}

void writeDraft(const Path& folder, const FolderState& state, const EditedFor& editedFor, Progress& progress) {
    replaceDraft(folder, {state.root()}, editedFor, [&](Json& index, DraftFiles& files) {
        files.names.insert(looseDataName);
        index["loose_files"] = describeChanges(state, files.save.stage(folder / looseDataName), progress);
    });
}

std::optional<Draft> peekAtDraft(const Path& folder) {
    recoverSave(folder / indexName);
    if (!os::stampOf(folder / indexName))
        return std::nullopt;
    const Json index = readIndex(folder);
    if (findKey(index, "loose_files") && isSavedAlready(*readDraft(folder).folder))
        return std::nullopt;
    return headOf(index);
}

Draft readDraft(const Path& folder) {
    recoverSave(folder / indexName);
    const Json index = readIndex(folder);
    Draft draft = headOf(index);
    if (findKey(index, "loose_files"))
        draft.folder = (draft.version < 4 ? readStampedChanges : readChanges)(
            draft.location.file, arrayAt(index, "loose_files"), openFile(folder / looseDataName));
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
        if (draft.version == 1)
            std::ranges::move(draft.archives, std::back_inserter(ofVersion1));
        else
            restoreInto(restored, std::move(draft.archives), draft);
    }
    restoreInto(restored, std::move(ofVersion1), {.version = 1, .editedFor = {.isUnknown = true}});
    return restored;
}

} // namespace tessera

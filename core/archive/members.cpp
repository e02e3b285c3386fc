#include "core/archive/members.h"

#include "core/archive/dds_model.h"
#include "core/archive/match_warnings.h"
#include "core/archive/picture_file.h"
#include "core/io/limits.h"
#include "core/io/streams/json.h"

namespace tessera {
namespace {

ByteSourcePtr contentOfMember(const std::string& name, const Import& incoming, const ByteSourcePtr& old,
                              const Options& options, const TextureTarget& target, LossLog& losses,
                              Progress& progress) {
    const Import whole = incoming.previews.empty()
                             ? incoming
                             : Import{incoming.fileName, withEditedPreviews(name, incoming, options, losses, progress)};
    return contentFor(name, whole, old, options, target, losses, progress);
}

} // namespace

TileSourcePtr FileMember::picture() const {
    const ByteSourcePtr file = bytes();
    const std::optional<Codec> codec = recogniseImage(file->head(imageHeadBytes));
    return codecOfSuffix(name) || (codec && codec != Codec::Tga) ? openImage(file) : nullptr;
}

std::vector<std::string> FileMember::treePath() const {
    std::vector<std::string> path(1);
    for (const char c : name) {
        if (c != '\\' && c != '/')
            path.back() += c;
        else if (!path.back().empty() && std::ssize(path) < limits::folderDepth)
            path.emplace_back();
    }
    return path;
}

NewMembers importedMembers(const Archive& container, const Imports& imports, const Options& options, LossLog& losses,
                           Progress& progress) {
    NewMembers members;
    // Several faces may go into one member.
    std::map<EntryId, std::size_t> indexOfReplaced;
    for (const Import& incoming : imports) {
        progress.throwIfCancelled();
        const std::size_t index = incoming.replaces
                                      ? indexOfReplaced.try_emplace(*incoming.replaces, members.size()).first->second
                                      : members.size();
        const bool isFirst = index == members.size();
        NewMember& member = isFirst ? members.emplace_back() : members[index];
        if (!incoming.replaces) {
            const bool keepsName = incoming.original && incoming.original->name == incoming.entryName;
            member.name = keepsName ? *incoming.entryName : container.entryNameFor(*incoming.entryName);
        } else if (isFirst) {
            member.replaced = container.entries()[container.indexOf(*incoming.replaces)];
            member.name = member.replaced->name;
            member.bytes = pictureFileReplaced(*member.replaced, incoming);
        }
        member.bytes = contentOfMember(member.name, incoming, member.bytes, options,
                                       {.isForGame = container.isForGame(member.name)}, losses, progress);
    }
    return members;
}

NewMembers packedMembers(const PackSource& source, const Archive& empty, const Options& options, LossLog& losses,
                         Progress& progress) {
    const std::vector<PackItem> items = namedPackItems(source, empty);
    Imports files(items.size());
    std::ranges::transform(items, files.begin(), &PackItem::import);
    markAtlasImagesVerbatim(files, {});

    NewMembers members;
    for (std::size_t i = 0; i < items.size(); ++i) {
        const std::string& name = *files[i].entryName;
        const Json* record = items[i].record;
        Options wanted = options;
        const bool isConverted = record && suffixOf(files[i].fileName) != ".dds";
        const ByteSourcePtr model = isConverted ? inEntry(name, [&] { return ddsModelOf(*record, wanted); }) : nullptr;
        const TextureTarget target{.isExportedAgain = model != nullptr, .isForGame = empty.isForGame(name)};
        const ByteSourcePtr bytes = contentOfMember(name, files[i], model, wanted, target, losses, progress);
        members.push_back({name, bytes, nullptr, record});
    }
    losses.add({}, warningsOf({unusedDdsFormatWarning(files, options)}));
    return members;
}

ByteSourcePtr convertedByRename(const Archive& container, const Entry& member, const std::string& name,
                                LossLog& losses) {
    if (!codecOfSuffix(member.name) || !codecOfSuffix(name) || suffixOf(member.name) == suffixOf(name))
        return nullptr;
    Progress progress;
    return contentFor(name, {member.name, member.bytes()}, nullptr, {}, {.isForGame = container.isForGame(name)},
                      losses, progress);
}

void describeMembers(Json& manifest, const Archive& container, const std::vector<std::string>& files) {
    startManifest(manifest, container, files);
    const Entries& members = container.entries();
    for (std::size_t i = 0; i < members.size(); ++i)
        if (suffixOf(members[i]->name) == ".dds")
            describeDds(*members[i], suffixOf(files[i]) != ".dds", manifest["entries"][i]);
}

void refuseChangedSave() {
    fail(ErrorKind::ChangedOnDisk, "another program changed this file right after it was saved");
}

} // namespace tessera

#include "core/formats/zip/zip_archive.h"

#include "core/archive/picture_options.h"
#include "core/formats/zip/frame_edits.h"
#include "core/io/limits.h"
#include "core/io/streams/json.h"
#include "core/io/zip/member_bytes.h"

#include <unordered_set>

namespace tessera::zip {
namespace {

/// The name keys of all the folders that the members lie in, each with its slash.
std::unordered_set<std::string> foldersOf(const Entries& members) {
    std::unordered_set<std::string> folders;
    for (const EntryPtr& member : members) {
        std::string folder = folderPart(nameKey(member->name));
        while (!folder.empty() && !folders.contains(folder)) {
            folders.insert(folder);
            folder.pop_back();
            folder = folderPart(folder);
        }
    }
    return folders;
}

/// Members that cannot all be unpacked side by side.
Problems clashingNames(const Entries& members) {
    const std::unordered_set<std::string> folders = foldersOf(members);
    std::unordered_set<std::string> files;
    Problems found;
    for (const EntryPtr& member : members) {
        const std::string key = nameKey(member->name);
        const bool isNew = files.insert(key).second;
        if (!isNew || folders.contains(key + "/"))
            found.push_back({Severity::Warning, "duplicate-name",
                             fmt::format("{} has this name too, so only one can be unpacked",
                                         isNew ? "a folder" : "another member"),
                             member});
    }
    return found;
}

EntryPtr packedMember(const NewMember& wanted, std::time_t date, Stash& stash, const Progress& progress) {
    if (wanted.replaced && holdsBytes(*wanted.replaced, *wanted.bytes))
        return wanted.replaced;
    const auto member =
        wanted.replaced ? std::make_shared<ZipMember>(zipMemberOf(wanted.replaced)) : std::make_shared<ZipMember>();
    const RecordPtr old = member->record;
    const Packing packing{!old || old->method != storedMethod, date};
    const auto record = std::make_shared<Record>(packed({wanted.name, wanted.bytes}, packing, stash, progress));
    if (old && !old->isLink()) {
        record->madeBy = old->madeBy;
        record->externalAttributes = old->externalAttributes;
        record->comment = old->comment;
    }
    member->name = wanted.name;
    member->record = record;
    return member;
}

Entries packedEntries(const NewMembers& wanted, std::time_t date, Progress& progress) {
    Entries made(wanted.size());
    Stash stash;
    progress.begin(wanted.size());
    parallelFor(wanted.size(), [&](std::size_t i) {
        made[i] = inEntry(wanted[i].name, [&] { return packedMember(wanted[i], date, stash, progress); });
        progress.advance();
    });
    return made;
}

class ZipArchive final : public Archive, public Container {
public:
    /// The files among the directory's records are those of `members`, in the same order.
    ZipArchive(Directory directory, Entries members, ByteSourcePtr original = nullptr)
        : Archive(zip::format(), std::move(members)), directory_(std::move(directory)), original_(std::move(original)) {
        pairFrames(entries_);
    }

    /// Each member that `members` still has stays where it is, and new ones go to the end. A folder's own record
    /// stays too, unless its last member has left.
    ArchivePtr with(Entries members, const Problems& losses = {}) const {
        Directory directory{directory_.prefix, {}, directory_.comment};
        const std::unordered_set<std::string> foldersBefore = foldersOf(entries_);
        const std::unordered_set<std::string> foldersAfter = foldersOf(members);
        auto old = entries_.begin();
        auto next = members.begin();
        for (const RecordPtr& record : directory_.records) {
            if (record->isFolder()) {
                if (const std::string key = nameKey(record->name);
                    foldersAfter.contains(key) || !foldersBefore.contains(key))
                    directory.records.push_back(record);
                continue;
            }
            if (next != members.end() && (*next)->id == (*old)->id)
                directory.records.push_back(zipMemberOf(*next++).record);
            ++old;
        }
        for (; next != members.end(); ++next)
            directory.records.push_back(zipMemberOf(*next).record);
        const auto made = std::make_shared<ZipArchive>(std::move(directory), std::move(members));
        made->addLosses(losses);
        return made;
    }

    Properties properties() const override {
        Properties all;
        if (const auto frames = std::ranges::count_if(entries_, &Entry::isFrame); frames > 0)
            all.push_back(numberProperty("frames", "Frames", frames));
        if (!directory_.comment.empty())
            all.push_back({"comment", "Comment", decodeText(asBytes(directory_.comment))});
        return all;
    }

    bool isOfLaterGame() const override { return std::ranges::any_of(entries_, &Entry::isFrame); }
    Problems indexProblems() const override {
        Problems found = clashingNames(entries_);
        addAll(found, unitProblems(entries_));
        return found;
    }
    Problems pixelProblems(const std::optional<Entries>& among, Progress& progress) const override {
        return frameProblems(among.value_or(entries_), progress);
    }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        // Once a save has replaced the file, its members are read from the new one.
        if (original_ && original_->isIntact())
            return {unchangedFile("", original_)};
        return {{"", [this](Sink& sink, Progress& progress) { writeZip(directory_, sink, progress); }}};
    }

    void followSave(const Archive& saved) const override {
        const auto isTwin = [](const RecordPtr& a, const RecordPtr& b) {
            return a->name == b->name && a->crc == b->crc && a->stored->size() == b->stored->size();
        };
        const auto* zip = saved.as<ZipArchive>();
        if (!zip || !std::ranges::equal(directory_.records, zip->directory_.records, isTwin))
            refuseChangedSave();
        const Directory& twin = zip->directory_;
        for (std::size_t i = 0; i < twin.records.size(); ++i)
            directory_.records[i]->stored->moveTo(*twin.records[i]->stored);
        if (directory_.prefix && twin.prefix)
            directory_.prefix->moveTo(*twin.prefix);
    }

    void describeIn(Json& manifest, const std::vector<std::string>& files) const override {
        describeMembers(manifest, *this, files);
        for (std::size_t i = 0; i < entries_.size(); ++i)
            if (entries_[i]->isFrame())
                describeFrame(zipMemberOf(entries_[i]), manifest["entries"][i]);
    }

    std::string entryNameFor(const std::string& fileName) const override {
        std::string name = tidyName(fileName);
        if (baseName(fileName).empty() || baseName(name).empty())
            fail(ErrorKind::Refused, "a member needs a name");
        if (leadsOutside(name))
            fail(ErrorKind::Refused, "the name \"{}\" would lead outside the folder that the ZIP is unpacked in",
                 fileName);
        if (name.size() > limits::memberNameBytes)
            fail(ErrorKind::OverLimit, "a name of {} bytes is over the limit of {}", name.size(),
                 limits::memberNameBytes);
        return name;
    }

    ArchivePtr without(const EntryIds& ids, Progress&) const override { return with(entriesWithout(ids)); }

private:
    std::string storedName(const std::string& name) const override { return entryNameFor(name); }

    ArchivePtr withNames(const NewNames& names) const override {
        Entries members = entries_;
        LossLog losses;
        Stash stash;
        for (const auto& [id, name] : names) {
            const EntryPtr& old = entries_[indexOf(id)];
            const ByteSourcePtr converted = convertedByRename(*this, *old, name, losses);
            const auto member = std::make_shared<ZipMember>(zipMemberOf(old));
            member->name = name;
            member->record = std::make_shared<Record>(
                converted ? packed({name, converted}, {true, std::time(nullptr)}, stash, Progress::none())
                          : inEntry(old->name, [&, &to = name] { return zip::renamed(*member->record, to); }));
            members[indexOf(id)] = member;
        }
        return with(std::move(members), losses.problems());
    }

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        LossLog losses;
        NewMembers wanted = importedMembers(*this, withMetasOfFrames(imports, *this), options, losses, progress);
        // A member of another container comes with its name as that one spells it.
        for (NewMember& each : wanted)
            each.name = each.replaced ? each.name : entryNameFor(each.name);
        cropReplacedFrames(wanted, entries_, losses);
        return with(entriesWith(packedEntries(wanted, std::time(nullptr), progress)), losses.problems());
    }

    Directory directory_;
    /// Null once edited.
    ByteSourcePtr original_;
};

ArchivePtr openZipArchive(const OpenRequest& request) {
    Directory directory = readDirectory(request.bytes);
    Entries members;
    for (const RecordPtr& record : directory.records) {
        if (record->isFolder())
            continue;
        const auto member = std::make_shared<ZipMember>();
        member->name = record->name;
        member->record = record;
        member->container = request.bytes->name();
        members.push_back(member);
    }
    return std::make_shared<ZipArchive>(std::move(directory), std::move(members), request.bytes);
}

ArchivePtr packZipArchive(const PackSource& source, const Options& options, Progress& progress) {
    const ZipArchive empty({}, {});
    LossLog losses;
    NewMembers wanted = packedMembers(source, empty, options, losses, progress);
    // A manifest may give any name.
    for (NewMember& each : wanted)
        each.name = empty.entryNameFor(each.name);
    cropPackedFrames(wanted, losses);
    return empty.with(packedEntries(wanted, fixedDate(), progress), losses.problems());
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "zip",
        .title = "ZIP archive",
        .suffix = ".zip",
        .otherSuffixes = {".pk4"},
        .kind = ArchiveKind::Container,
        .isGeneralPurpose = true,
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save},
        .packOptions = ddsOptions(),
        .importOptions = ddsOptions(),
        .keepsPictureFiles = true,
        .probe = [](ByteView head, std::uint64_t) { return hasMagic(head) ? Likelihood::Yes : Likelihood::No; },
        .open = openZipArchive,
        .pack = packZipArchive,
    };
    return row;
}

} // namespace tessera::zip

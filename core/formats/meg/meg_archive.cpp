#include "core/formats/meg/meg_archive.h"

#include "core/archive/picture_options.h"
#include "core/formats/meg/member.h"
#include "core/io/streams/json.h"

#include <set>

namespace tessera::meg {
namespace {

std::shared_ptr<Member> memberFor(const NewMember& wanted) {
    auto member = wanted.replaced ? std::make_shared<Member>(memberOf(wanted.replaced)) : std::make_shared<Member>();
    if (!wanted.replaced)
        member->setName(wanted.name);
    member->setContent(wanted.bytes);
    return member;
}

class MegArchive final : public Archive, public Container {
public:
    MegArchive(int version, Entries members, ByteSourcePtr original = nullptr)
        : Archive(meg::format(), std::move(members)), version_(version), original_(std::move(original)) {}

    /// The game finds members by a binary search on the CRC.
    ArchivePtr with(Entries members, const Problems& losses = {}) const {
        std::ranges::stable_sort(members, {}, [](const EntryPtr& entry) { return memberOf(entry).record.crc; });
        const auto next = std::make_shared<MegArchive>(version_, std::move(members));
        next->addLosses(losses);
        return next;
    }

    Properties properties() const override { return {numberProperty("version", "Version", version_)}; }

    bool isOfLaterGame() const override { return version_ != 1; }
    Problems indexProblems() const override { return lookupProblems(version_, entries_); }

    ArchivePtr withRepairs(const ProblemTest& isWanted, Progress&) const override {
        Problems problems = indexProblems();
        std::erase_if(problems, std::not_fn(isWanted));
        Entries mended;
        for (const Problem& problem : problems) {
            if (!problem.fixable || !problem.entry)
                continue;
            const auto member = std::make_shared<Member>(memberOf(problem.entry));
            member->setName(gameSpelling(member->name));
            mended.push_back(member);
        }
        return std::ranges::any_of(problems, &Problem::fixable) ? with(entriesWith(mended)) : shared_from_this();
    }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        // Once a save has replaced the file, its members are read from the new one.
        if (original_ && original_->isIntact())
            return {unchangedFile("", original_)};
        return {{"", std::bind_front(&MegArchive::write, this)}};
    }

    void write(Sink& sink, Progress& progress) const {
        Tables tables{version_};
        std::map<const MovableSource*, std::uint64_t> offsets;
        std::vector<const Member*> stored;
        std::uint64_t end = 0;
        for (const EntryPtr& entry : entries_) {
            const Member& member = memberOf(entry);
            const auto [place, isNew] = offsets.emplace(member.content.get(), end);
            tables.records.emplace_back(member.record).offset = place->second;
            if (isNew) {
                stored.push_back(&member);
                end += member.record.size;
            }
        }
        sink.write(writeTables(tables));
        progress.begin(end);
        for (const Member* member : stored) {
            inEntry(member->name, [&] { sink.copy(*member->content, progress); });
            progress.advance(member->record.size);
        }
    }

    void followSave(const Archive& saved) const override {
        const auto isTwin = [](const EntryPtr& a, const EntryPtr& b) {
            return a->name == b->name && memberOf(a).record.size == memberOf(b).record.size;
        };
        if (&saved.format() != &format() || !std::ranges::equal(entries_, saved.entries(), isTwin))
            refuseChangedSave();
        for (std::size_t i = 0; i < entries_.size(); ++i)
            memberOf(entries_[i]).content->moveTo(*memberOf(saved.entries()[i]).content);
    }

    void describeIn(Json& manifest, const std::vector<std::string>& files) const override {
        describeMembers(manifest, *this, files);
        manifest["meg_version"] = version_;
    }

    std::string entryNameFor(const std::string& fileName) const override {
        std::string name = gameSpelling(fileName);
        if (baseName(name).empty())
            fail(ErrorKind::Refused, "a member needs a name");
        Member().setName(name);
        return name;
    }

    ArchivePtr without(const EntryIds& ids, Progress&) const override { return with(entriesWithout(ids)); }

private:
    std::string storedName(const std::string& name) const override { return entryNameFor(name); }

    ArchivePtr withNames(const NewNames& names) const override {
        Entries members = entries_;
        LossLog losses;
        for (const auto& [id, name] : names) {
            const EntryPtr& old = entries_[indexOf(id)];
            const auto member = std::make_shared<Member>(memberOf(old));
            member->setName(name);
            if (const ByteSourcePtr converted = convertedByRename(*this, *old, name, losses))
                member->setContent(converted);
            members[indexOf(id)] = member;
        }
        return with(std::move(members), losses.problems());
    }

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        Entries made;
        LossLog losses;
        std::uint64_t copiedBytes = 0;
        for (const NewMember& each : importedMembers(*this, imports, options, losses, progress)) {
            const auto member = memberFor(each);
            // The edit should outlast whatever happens to the file before the save. Past this much, a change is refused
            // then.
            copiedBytes += member->record.size;
            if (copiedBytes <= 128 << 20)
                member->content->keepCopy();
            made.push_back(member);
        }
        return with(entriesWith(made), losses.problems());
    }

    int version_;
    /// Null once edited.
    ByteSourcePtr original_;
};

ArchivePtr open(const OpenRequest& request) {
    Tables tables = readTables(*request.bytes);
    Entries members;
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::shared_ptr<const MovableSource>> contents;
    for (Record& record : tables.records) {
        auto member = std::make_shared<Member>();
        member->name = fromLatin1(record.name);
        auto& content = contents[{record.offset, record.size}];
        if (!content || record.size == 0)
            content = std::make_shared<MovableSource>(request.bytes, record.offset, record.size);
        member->content = content;
        member->record = std::move(record);
        member->container = request.bytes->name();
        members.push_back(std::move(member));
    }
    return std::make_shared<MegArchive>(tables.version, std::move(members), request.bytes);
}

ArchivePtr pack(const PackSource& source, const Options& options, Progress& progress) {
    std::int64_t version = 1;
    if (const Json* manifest = manifestFor(source, format()))
        inManifest(source, [&] { version = integerAt(*manifest, "meg_version", 1, 3, 1); });
    const MegArchive empty(std::stoi(optionOr(options, "meg-version", std::to_string(version))), {});
    LossLog losses;
    Entries members;
    for (const NewMember& each : packedMembers(source, empty, options, losses, progress))
        members.push_back(memberFor(each));
    return empty.with(std::move(members), losses.problems());
}

} // namespace

const Format& format() {
    static const std::vector<Option> packOptions = [] {
        std::vector<Option> all = ddsOptions();
        all.insert(all.begin(), {"meg-version", "MEG version", Option::Kind::Choice, {"1", "2", "3"}});
        return all;
    }();
    static const Format row{
        .id = "meg",
        .title = "Petroglyph MEG archive",
        .suffix = ".meg",
        .kind = ArchiveKind::Container,
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save},
        .packOptions = packOptions,
        .importOptions = ddsOptions(),
        .keepsPictureFiles = true,
        .probe =
            [](ByteView head, std::uint64_t size) {
                return hasMagic(head)               ? Likelihood::Yes
                       : !mayBeVersion1(head, size) ? Likelihood::No
                       : startsWithName(head)       ? Likelihood::Likely
                                                    : Likelihood::Maybe;
            },
        .open = open,
        .pack = pack,
    };
    return row;
}

} // namespace tessera::meg

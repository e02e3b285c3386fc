#include "core/formats/meg/meg_archive.h"

#include "core/archive/pack_source.h"
#include "core/formats/meg/tables.h"
#include "core/image/codecs/image_file.h"
#include "core/io/compression.h"
#include "core/io/json.h"
#include "core/io/limits.h"

#include <set>

namespace tessera::meg {
namespace {

struct Member final : Entry {
    Record record;
    ByteSourcePtr source;
    /// The file name of the MEG, for messages.
    std::string container;

    void setName(const std::string& to) {
        const std::optional<std::string> raw = toLatin1(to);
        if (!raw)
            fail(ErrorKind::Refused, "the name \"{}\" has characters outside Latin-1, which a MEG cannot hold", to);
        if (raw->size() > limits::memberNameBytes)
            fail(ErrorKind::OverLimit, "a name of {} bytes is over the limit of {}", raw->size(),
                 limits::memberNameBytes);
        name = to;
        record.name = *raw;
        record.crc = crc32Of(asBytes(*raw));
    }

    void setContent(const Import& incoming) {
        source = incoming.bytes ? incoming.bytes
                                : memorySource(encodeImage(*incoming.pixels, codecOfSuffix(name).value_or(Codec::Tga)));
        record.offset = 0;
        record.size = source->size();
        record.flags = 0;
    }

    bool isFile() const override { return true; }

    ByteSourcePtr bytes() const override {
        if (record.flags != 0)
            fail(ErrorKind::Unsupported, "this member is encrypted");
        source->require(record.size == 0 ? 0 : record.offset, record.size, "the member");
        return slice(source, record.size == 0 ? 0 : record.offset, record.size,
                     container.empty() ? name : container + "/" + exportName());
    }

    TileSourcePtr picture() const override {
        const ByteSourcePtr content = bytes();
        const std::optional<Codec> codec = recogniseImage(content->head(imageHeadBytes));
        return codecOfSuffix(name) || (codec && codec != Codec::Tga) ? openImage(content) : nullptr;
    }

    Properties properties() const override {
        return {numberProperty("size", "Bytes", record.size),
                {"crc32", "Name CRC-32", fmt::format("{:08X}", record.crc)}};
    }

    std::vector<std::string> treePath() const override {
        std::vector<std::string> path(1);
        for (const char c : name) {
            if (c != '\\' && c != '/')
                path.back() += c;
            else if (!path.back().empty() && std::ssize(path) < limits::folderDepth)
                path.emplace_back();
        }
        return path;
    }

    std::string exportName() const override {
        std::string path = name;
        std::ranges::replace(path, '\\', '/');
        return path;
    }
};

const Member& memberOf(const EntryPtr& entry) {
    return static_cast<const Member&>(*entry);
}

class MegArchive final : public Archive {
public:
    MegArchive(int version, Entries members, ByteSourcePtr original = nullptr)
        : Archive(meg::format(), std::move(members)), version_(version), original_(std::move(original)) {}

    /// The game finds members by a binary search on the CRC.
    ArchivePtr with(Entries members) const {
        std::ranges::stable_sort(members, {}, [](const EntryPtr& entry) { return memberOf(entry).record.crc; });
        return std::make_shared<MegArchive>(version_, std::move(members));
    }

    Properties properties() const override { return {numberProperty("version", "Version", version_)}; }

    Problems problems(Progress&) const override {
        Problems found;
        std::map<std::uint32_t, const Entry*> firstByCrc;
        for (const EntryPtr& entry : entries_) {
            const Record& record = memberOf(entry).record;
            if (const auto [first, isNew] = firstByCrc.emplace(crc32Of(asBytes(record.name)), entry.get()); !isNew)
                found.push_back({Severity::Warning,
                                 first->second->name == entry->name ? "duplicate-name" : "crc-collision",
                                 fmt::format("its name has the same CRC-32 as {}, so the game finds only one of them",
                                             first->second->name),
                                 entry});
            if (record.name != upperAscii(record.name))
                found.push_back({Severity::Warning, "lower-case-name",
                                 "its name has lower-case letters, which the games' own archives never have", entry});
        }
        return found;
    }

    void write(Output& output, Progress& progress) const override {
        if (original_)
            return output.keep("", original_, progress);
        Tables tables{version_};
        for (const EntryPtr& entry : entries_)
            tables.records.push_back(memberOf(entry).record);
        Sink& sink = output.file("");
        sink.write(writeTables(tables));
        progress.begin(entries_.size());
        for (const EntryPtr& entry : entries_) {
            const Member& member = memberOf(entry);
            inEntry(member.name,
                    [&] { sink.copy(*member.source, member.record.offset, member.record.size, progress); });
            progress.advance();
        }
    }

    void describeIn(Json& manifest, const std::vector<std::string>& files) const override {
        startManifest(manifest, *this, files);
        manifest["meg_version"] = version_;
    }

    std::string entryNameFor(const std::string& fileName) const override {
        std::string name = upperAscii(fileName);
        std::ranges::replace(name, '/', '\\');
        if (baseName(name).empty())
            fail(ErrorKind::Refused, "a member needs a name");
        Member().setName(name);
        return name;
    }

    ArchivePtr without(const EntryIds& ids) const override { return with(entriesWithout(ids)); }

    ArchivePtr renamed(EntryId id, const std::string& name) const override {
        requireFreeName(entryNameFor(name), id);
        Entries members = entries_;
        const auto member = std::make_shared<Member>(memberOf(members[indexOf(id)]));
        member->setName(entryNameFor(name));
        members[indexOf(id)] = member;
        return with(std::move(members));
    }

private:
    ArchivePtr add(const Imports& imports, const Options&, Progress& progress) const override {
        const auto indices = indexById(entries_);
        Entries made;
        std::uint64_t heldBytes = 0;
        for (const Import& incoming : imports) {
            progress.throwIfCancelled();
            const auto member = incoming.replaces
                                    ? std::make_shared<Member>(memberOf(entries_[indices.at(*incoming.replaces)]))
                                    : std::make_shared<Member>();
            if (!incoming.replaces)
                member->setName(entryNameFor(*incoming.entryName));
            // The edit should outlast whatever happens to the file before the save. Past this much, a change is refused
            // then.
            heldBytes += incoming.bytes ? incoming.bytes->size() : 0;
            if (incoming.bytes && heldBytes <= 128 << 20)
                incoming.bytes->holdInMemory();
            member->setContent(incoming);
            made.push_back(member);
        }
        return with(entriesWith(made));
    }

    int version_;
    /// Null once edited.
    ByteSourcePtr original_;
};

ArchivePtr open(const OpenRequest& request) {
    Tables tables = readTables(*request.bytes);
    Entries members;
    for (Record& record : tables.records) {
        auto member = std::make_shared<Member>();
        member->name = fromLatin1(record.name);
        member->record = std::move(record);
        member->source = request.bytes;
        member->container = request.bytes->name();
        members.push_back(std::move(member));
    }
    return std::make_shared<MegArchive>(tables.version, std::move(members), request.bytes);
}

ArchivePtr pack(const PackSource& source, const Options& options, Progress&) {
    std::int64_t version = 1;
    if (const Json* manifest = manifestFor(source, format()))
        inManifest(source, [&] { version = integerAt(*manifest, "meg_version", 1, 3, 1); });
    const MegArchive empty(std::stoi(optionOr(options, "meg-version", std::to_string(version))), {});
    Entries members;
    for (const PackItem& item : namedPackItems(source, empty)) {
        auto member = std::make_shared<Member>();
        inFile(item.import.origin(), [&] { member->setName(*item.import.entryName); });
        member->setContent(item.import);
        members.push_back(std::move(member));
    }
    return empty.with(std::move(members));
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "meg",
        .title = "Petroglyph MEG archive",
        .suffix = ".meg",
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save, Ability::HoldFiles},
        .packOptions = {{"meg-version", "MEG version", Option::Kind::Choice, {"1", "2", "3"}}},
        .probe =
            [](ByteView head, std::uint64_t size) {
                return hasMagic(head)              ? Likelihood::Yes
                       : mayBeVersion1(head, size) ? Likelihood::Maybe
                                                   : Likelihood::No;
            },
        .open = open,
        .pack = pack,
    };
    return row;
}

} // namespace tessera::meg

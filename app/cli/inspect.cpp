#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/tasks/compare.h"
#include "core/tasks/gather.h"

namespace tessera::cli {
namespace {

Json jsonOf(const Properties& properties) {
    Json json = Json::object();
    for (const Property& property : properties)
        std::visit([&](const auto& value) { json[property.key] = value; }, property.value);
    return json;
}

std::string sizeText(const Entry& entry) {
    if (!entry.isFile())
        return fmt::format("{}x{}", entry.size.width, entry.size.height);
    const Properties properties = entry.properties();
    const auto size = std::ranges::find(properties, "size", &Property::key);
    return size == properties.end() ? "" : size->text() + " bytes";
}

std::string hashText(std::uint64_t hash) {
    return hash == unreadableHash ? "unreadable" : fmt::format("{:016x}", hash);
}

/// A picture has the same keys wherever it lies.
Json recordOf(const Entry& entry) {
    Json record = jsonOf(allProperties(entry));
    if (!entry.isFile() || !codecOfSuffix(entry.name))
        return record;
    try {
        const PictureFacts facts = factsOf(entry);
        record.update({{"width", facts.size.width},
                       {"height", facts.size.height},
                       {"size", facts.bytes},
                       {"encoding", facts.encoding},
                       {"levels", facts.levels}});
    } catch (const Error& error) {
        record["damage"] = error.what();
    }
    return record;
}

ExitCode listFolder(const Arguments& arguments, Progress& progress) {
    arguments.warnOfUnusedImage();
    const Path folder = toPath(arguments.file);
    PictureCollection found;
    found.addFolder(folder, {}, progress);
    Json records = Json::array();
    for (std::size_t i = 0; i < found.pictures.size(); ++i) {
        progress.throwIfCancelled();
        const EntryPtr& entry = found.pictures[i].entry;
        const std::string path =
            Location{toPath(relativeName(found.locations[i].file, folder)), found.locations[i].member}.text();
        Json record = recordOf(*entry);
        record.update(
            {{"name", entry->isFile() ? path : path + "/" + entry->name}, {"file", found.locations[i].text()}});
        if (record.contains("damage"))
            found.failures.emplace_back(ErrorKind::Damaged, textAt(record, "damage")).file = found.locations[i].text();
        const Entries picture{entry->isFile() && arguments.hashes ? pictureEntryOf(entry) : entry};
        if (arguments.hashes)
            record["hash"] = hashText(contentHashes(picture, progress).front());
        if (arguments.hashes && arguments.json)
            record["full_hash"] = hashText(fullHashes(picture, progress).front());
        if (arguments.json)
            records.push_back(std::move(record));
        else
            print(fmt::format("{}{:>11}  {}", arguments.hashes ? textAt(record, "hash") + "  " : "",
                              record["width"].dump() + "x" + record["height"].dump(), textAt(record, "name")));
    }
    if (arguments.json)
        printJson({{"format", "folder"}, {"entries", records}});
    for (const Error& failure : found.failures)
        report(failure);
    return found.failures.empty() ? Success : Failure;
}

} // namespace

ExitCode info(const Arguments& arguments, Progress&) {
    const StoredArchive stored = arguments.open();
    const Archive& archive = *stored.archive;
    Properties properties{{"file", "File", stored.location.text()},
                          {"format", "Format", arguments.json ? archive.format().id : archive.format().title},
                          numberProperty("entries", "Entries", archive.entries().size())};
    if (archive.format().isPicture())
        std::ranges::move(allProperties(*archive.entries().front()), std::back_inserter(properties));
    std::ranges::move(archive.properties(), std::back_inserter(properties));
    if (const auto missing = missingImageOf(archive))
        properties.push_back({"missing", "Not found", *missing});

    if (arguments.json)
        printJson(jsonOf(properties));
    else
        for (const Property& property : properties)
            print(fmt::format("{:<21} {}", property.label + ":", property.text()));
    return Success;
}

ExitCode list(const Arguments& arguments, Progress& progress) {
    if (isFolder(toPath(arguments.file)))
        return listFolder(arguments, progress);
    const StoredArchive stored = arguments.open();
    Entries entries = stored.archive->entries();
    // Sorted and without positions, the listing is the same for an atlas and its repack.
    if (arguments.hashes)
        std::ranges::stable_sort(entries, {}, &Entry::name);
    const std::vector<std::uint64_t> hashes =
        arguments.hashes ? contentHashes(entries, progress) : std::vector<std::uint64_t>();

    const std::vector<std::uint64_t> full = arguments.hashes && arguments.json ? fullHashes(entries, progress) : hashes;
    Json records = Json::array();
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const Entry& entry = *entries[i];
        const std::string hash = arguments.hashes ? hashText(hashes[i]) : "";
        if (arguments.json) {
            records.push_back(recordOf(entry));
            if (arguments.hashes)
                records.back().update({{"hash", hash}, {"full_hash", hashText(full[i])}});
        } else if (arguments.hashes) {
            print(fmt::format("{:<16}  {:>9}  {}", hash, sizeText(entry), entry.name));
        } else {
            const std::string place =
                entry.position ? fmt::format("  at {:<11}", fmt::format("{},{}", entry.position->x, entry.position->y))
                               : "";
            print(fmt::format("{:>{}}{}  {}", sizeText(entry), entry.isFile() ? 16 : 11, place, entry.name));
        }
    }
    if (arguments.json)
        printJson({{"format", stored.archive->format().id}, {"entries", records}});
    return Success;
}

} // namespace tessera::cli

#include "core/io/files/save_journal.h"

#include "core/io/streams/file_source.h"
#include "core/io/streams/json.h"
#include "core/io/system/paths.h"

namespace tessera {

namespace {

constexpr std::string_view journalSuffix = ".tessera-save";
constexpr int journalVersion = 1;
// The first byte is the state, so that changing it needs no room on a full disk.
constexpr char swapping = 'S';
constexpr char done = 'D';

Path beside(const Path& target, std::string_view suffix) {
    return target.parent_path() / toPath("." + toUtf8(target.filename()) + std::string(suffix));
}

bool present(const Path& path) {
    return os::stampOf(path).has_value();
}

void removeIfPresent(const Path& path) {
    if (!present(path))
        return;
    saveStep("remove");
    os::removeFile(path);
}

bool isFor(const SaveJournal::Plan::File& file, const Path& target) {
    return isSamePlace(file.target, target);
}

void undoSwap(const SaveJournals& journals, const SaveJournal::Plan& plan) {
    const auto planned = [&](const SaveJournal& journal) {
        return *std::ranges::find_if(plan.files, [&](const auto& file) { return isFor(file, journal.target()); });
    };
    const auto wasSwapped = [&](const SaveJournal& journal) {
        return planned(journal).existed ? present(journal.oldFile(plan)) : !present(journal.newFile());
    };
    const bool changedSince = std::ranges::any_of(journals, [&](const auto& journal) {
        return wasSwapped(*journal) && present(journal->target()) &&
               SaveJournal::fingerprint(journal->target()) != planned(*journal).newFingerprint;
    });
    for (const auto& journal : journals) {
        if (!wasSwapped(*journal))
            continue;
        Path restored = journal->target().parent_path() / planned(*journal).target.filename();
        // Someone has put other work here since the crash. It stays, and so does the old file, under a plain name.
        if (changedSince && present(restored))
            restored += ".before-save-" + plan.id;
        if (planned(*journal).existed)
            renameWithRetries(journal->oldFile(plan), restored);
        else if (!changedSince)
            removeIfPresent(restored);
        os::flushFolder(restored.parent_path());
    }
}

} // namespace

SaveJournal::SaveJournal(Path target)
    : target_(std::move(target)), file_(pathFor(target_), os::File::Mode::OpenOrCreate) {}

std::unique_ptr<SaveJournal> SaveJournal::acquire(const Path& target) {
    saveStep("create");
    std::unique_ptr<SaveJournal> journal(new SaveJournal(target));
    if (!journal->file_.tryLock())
        return nullptr;
    // The last holder may have removed the file between our open and our lock.
    const auto stamp = os::stampOf(pathFor(target));
    return stamp && stamp->identity == journal->file_.stamp().identity ? std::move(journal) : nullptr;
}

Path SaveJournal::pathFor(const Path& target) {
    return beside(target, journalSuffix);
}

std::string SaveJournal::fingerprint(const Path& file) {
    constexpr std::uint64_t hashedBytes = 256ULL << 20;
    const ByteSourcePtr source = openFile(file);
    return fmt::format("{}-{:08x}", source->size(), crc32Of(*source, std::min(source->size(), hashedBytes)));
}

Path SaveJournal::newFile() const {
    return beside(target_, ".tessera-new");
}

Path SaveJournal::oldFile(const Plan& plan) const {
    // The id keeps it apart from an earlier old file that Windows has not let go of yet.
    return beside(target_, ".tessera-old-" + plan.id);
}

void SaveJournal::writePlan(const Plan& plan) {
    Json files = Json::array();
    for (const Plan::File& file : plan.files) {
        files.push_back({{"path", encodedPath(pathFrom(target_.parent_path(), file.target))},
                         {"existed", file.existed},
                         {"new", file.newFingerprint}});
    }
    saveStep("write");
    file_.writeAt(0, asBytes(swapping + jsonText({{"version", journalVersion}, {"id", plan.id}, {"files", files}})));
    saveStep("flush");
    file_.flush();
    os::flushFolder(target_.parent_path());
}

void SaveJournal::writeState(char state) {
    saveStep("write");
    file_.writeAt(0, asBytes({&state, 1}));
    saveStep("flush");
    file_.flush();
}

void SaveJournal::markDone() {
    writeState(done);
}

void SaveJournal::unmarkDone() {
    writeState(swapping);
}

std::string SaveJournal::text() const {
    Bytes bytes(1 << 16);
    bytes.resize(file_.readAt(0, bytes));
    return std::string(asText(bytes));
}

bool SaveJournal::isDone() const {
    return text().starts_with(done);
}

std::optional<SaveJournal::Plan> SaveJournal::plan() const {
    const std::string content = text();
    if (content.empty())
        return std::nullopt;
    try {
        const Json json = parseJson(*borrowedSource(asBytes(content).subspan(1)));
        if (integerAt(json, "version", 1, INT32_MAX) > journalVersion)
            fail(ErrorKind::Unsupported, "a newer Tessera left an unfinished save here; open the file with that one");
        Plan plan{textAt(json, "id")};
        for (const Json& file : arrayAt(json, "files")) {
            const Path path = target_.parent_path() / pathAt(file, "path");
            plan.files.push_back({os::tidyPath(path), boolAt(file, "existed"), textAt(file, "new")});
        }
        const bool plainId = plan.id.find_first_not_of("0123456789abcdef") == std::string::npos;
        if (plainId && std::ranges::count_if(plan.files, [&](const auto& file) { return isFor(file, target_); }) == 1)
            return plan;
    } catch (const Error& error) {
        // A plan that was only partly written had not been acted on yet.
        if (error.kind == ErrorKind::Unsupported)
            throw;
    }
    return std::nullopt;
}

void settleSave(const SaveJournals& journals) {
    const SaveJournal& first = *journals.front();
    const std::optional<SaveJournal::Plan> plan = first.plan();
    if (plan && isFor(plan->files.front(), first.target()) && !first.isDone())
        undoSwap(journals, *plan);
    // The first journal goes last: it alone says whether the others' old files are needed.
    for (auto journal = journals.rbegin(); journal != journals.rend(); ++journal) {
        if (plan)
            removeIfPresent((*journal)->oldFile(*plan));
        removeIfPresent((*journal)->newFile());
        removeIfPresent(SaveJournal::pathFor((*journal)->target()));
    }
}

namespace {

bool settleSaveOf(const Path& target) {
    if (!present(SaveJournal::pathFor(target)))
        return true;
    std::unique_ptr<SaveJournal> own = SaveJournal::acquire(target);
    if (!own)
        return false;
    const std::optional<SaveJournal::Plan> plan = own->plan();
    SaveJournals journals;
    for (const SaveJournal::Plan::File& file : plan ? plan->files : std::vector<SaveJournal::Plan::File>()) {
        if (isFor(file, target)) {
            journals.push_back(std::move(own));
        } else if (present(SaveJournal::pathFor(file.target))) {
            auto other = SaveJournal::acquire(file.target);
            if (!other)
                return false;
            // A file is touched only if its own journal agrees, so a downloaded journal cannot reach other files.
            if (const auto otherPlan = other->plan();
                otherPlan && otherPlan->id == plan->id &&
                std::ranges::equal(otherPlan->files, plan->files, isSamePlace, &SaveJournal::Plan::File::target,
                                   &SaveJournal::Plan::File::target))
                journals.push_back(std::move(other));
        }
    }
    if (journals.empty())
        journals.push_back(std::move(own));
    settleSave(journals);
    return true;
}

} // namespace

bool recoverSave(const Path& path) {
    if (!present(SaveJournal::pathFor(path)) && !os::isLink(path))
        return true;
    const Path target = os::followLinks(path);
    if (!present(SaveJournal::pathFor(target)))
        return true;
    // A save that died before it had a plan does not say which other files it had begun.
    std::vector<Path> neighbours;
    for (const os::FolderItem& item : os::listFolder(target.parent_path()))
        if (const auto other = targetOfJournal(target.parent_path() / toPath(item.name));
            other && !isSamePlace(*other, target))
            neighbours.push_back(*other);
    for (const Path& other : neighbours) {
        try {
            settleSaveOf(other);
        } catch (const Error&) {
            // It is reported when that file is opened.
        }
    }
    return settleSaveOf(target);
}

std::optional<Path> targetOfJournal(const Path& path) {
    const std::string name = toUtf8(path.filename());
    if (!name.starts_with('.') || !name.ends_with(journalSuffix) || name.size() <= journalSuffix.size() + 1)
        return std::nullopt;
    return path.parent_path() / toPath(name.substr(1, name.size() - journalSuffix.size() - 1));
}

} // namespace tessera

#include "core/io/files/file_moves.h"

#include "core/io/files/save_journal.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/json.h"
#include "core/io/streams/sink.h"
#include "core/io/system/paths.h"

#include <map>
#include <set>

namespace tessera {
namespace {

constexpr int movesVersion = 2;
/// Every file first goes to a hidden slot beside itself, and then from there to its new place.
enum class Phase : char { Taking = 'T', Placing = 'P', Done = 'D', Marker = 'M' };

/// Tells whether a file is still the one that was placed. Renaming it leaves this as it is.
std::string stampTextOf(const Path& file, bool withChecksum) {
    const auto stamp = os::stampOf(file);
    if (withChecksum && os::isLink(file))
        return "link";
    if (!stamp)
        return "";
    return fmt::format("{} {}", stamp->size, stamp->modified) +
           (withChecksum ? fmt::format(" {:08x}", referToFile(file)->checksum()) : "");
}

std::set<Path> foldersOf(const std::vector<FileMove>& moves) {
    std::set<Path> folders;
    for (const FileMove& move : moves)
        folders.insert({move.from.parent_path(), move.to.parent_path()});
    folders.erase(Path());
    return folders;
}

/// So that one place has one path. A file that two moves would take or fill is refused.
void resolveFolders(std::vector<FileMove>& moves) {
    std::map<Path, Path> real;
    for (const Path& folder : foldersOf(moves))
        real[folder] = os::realPath(folder);
    for (Path FileMove::*end : {&FileMove::from, &FileMove::to}) {
        std::set<Path> seen;
        for (FileMove& move : moves) {
            Path& file = move.*end;
            if (file.empty())
                continue;
            file = real.at(file.parent_path()) / file.filename();
            const bool isNew = seen.insert(file).second;
            if (!isNew)
                failIn(toUtf8(file), ErrorKind::Refused, "this file was edited under two paths, by way of a link");
        }
    }
}

[[noreturn]] void refuseDamaged(const Path& journal, const char* fault) {
    failIn(toUtf8(journal), ErrorKind::Damaged,
           fmt::format("this record of an unfinished save {}, so the save cannot be undone. The hidden files "
                       ".tessera-* in its folders are pictures: give them their names, and delete this file",
                       fault));
}

class SlotWriter final : public Sink {
public:
    explicit SlotWriter(const Path& slot) : file(slot, os::File::Mode::CreateNew) {}
    os::File file;

private:
    void put(std::uint64_t offset, ByteView bytes) override {
        saveStep("write");
        file.writeAt(offset, bytes);
    }
};

class MovesJournal {
public:
    explicit MovesJournal(Path folder) : folder_(std::move(folder)), file_(path(), os::File::Mode::OpenOrCreate) {}

    bool tryLock() {
        // The last holder may have removed the file between our open and our lock.
        return file_.tryLock() && isAt(path());
    }

    /// Waits for any other save there, and settles one that was cut short.
    static std::unique_ptr<MovesJournal> acquire(const Path& folder) {
        std::unique_ptr<MovesJournal> journal;
        namingTarget(folder, [&] {
            makeFolders(folder);
            const bool isLocked = lockWithRetries([&] {
                saveStep("create");
                journal.reset();
                const bool isSettled = recoverMoves(folder);
                if (isSettled)
                    journal = std::make_unique<MovesJournal>(folder);
                return isSettled && journal->tryLock();
            });
            if (!isLocked)
                fail(ErrorKind::Io, "another program is saving in this folder right now");
        });
        return journal;
    }

    void begin(const std::vector<FileMove>& moves) {
        id_ = randomToken();
        moves_ = moves;
        Json list = Json::array();
        for (const FileMove& move : moves)
            list.push_back({{"from", jsonOf(move.from)}, {"to", jsonOf(move.to)}});
        start(Phase::Taking, {{"version", movesVersion}, {"id", id_}, {"moves", list}});
        for (const Path& folder : foldersOf(moves)) {
            if (folder == folder_)
                continue;
            const std::unique_ptr<MovesJournal> marker = acquire(folder);
            marked_.push_back(folder);
            marker->start(Phase::Marker,
                          {{"version", movesVersion}, {"id", id_}, {"journal", marker->jsonOf(folder_)}});
        }
    }

    void writeContent(Progress& progress) const {
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (!moves_[i].content)
                continue;
            try {
                saveStep("create");
                const bool isLinked = !moves_[i].link.empty() && os::tryMakingLink(slotOf(i), moves_[i].link);
                if (isLinked)
                    continue;
                SlotWriter slot(slotOf(i));
                slot.file.setPermissions(moves_[i].permissions);
                slot.copy(*moves_[i].content, progress);
                saveStep("flush");
                slot.file.flush();
            } catch (Error& error) {
                if (error.file.empty() || error.file == toUtf8(slotOf(i)))
                    error.file = toUtf8(moves_[i].to);
                throw;
            }
            progress.advance();
        }
    }

    void takeOldFiles() {
        for (std::size_t i = 0; i < moves_.size(); ++i)
            if (!moves_[i].from.empty())
                namingTarget(moves_[i].from, [&] { renameWithRetries(moves_[i].from, slotOf(i)); });
        for (std::size_t i = 0; i < moves_.size(); ++i)
            stamps_.push_back(stampTextOf(slotOf(i), needsChecksum(i, slotOf(i))));
        append('\0' + jsonText({{"stamps", stamps_}}));
        enter(Phase::Placing);
    }

    void placeFiles() const {
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            const Path& to = moves_[i].to;
            if (to.empty())
                continue;
            if (somethingIsAt(to))
                failIn(toUtf8(to), ErrorKind::ChangedOnDisk, "another program has put a file here");

            namingTarget(to, [&] { renameWithRetries(slotOf(i), to); });
        }
    }

    /// What was moved so far is on disk before the journal says so.
    void enter(Phase phase) {
        for (const Path& folder : foldersOf(moves_))
            if (isFolder(folder))
                os::flushFolder(folder);
        const char letter = static_cast<char>(phase);
        namingTarget(folder_, [&] {
            saveStep("write");
            file_.writeAt(0, asBytes({&letter, 1}));
            saveStep("flush");
            file_.flush();
        });
    }

    bool isDone() const { return phase() == Phase::Done; }

    /// Returns false while the save is still running.
    bool recover() {
        read();
        if (!journalFolder_.empty()) {
            const bool isSettled = recoverMoves(journalFolder_);
            if (!isSettled)
                return false;
            const auto isOurSlot = [&](const os::FolderItem& item) { return item.name.starts_with(".tessera-" + id_); };
            if (std::ranges::any_of(os::listFolder(folder_), isOurSlot))
                refuseDamaged(path(), "was parted from its other folders");
            // Settling the journal has removed this marker, and another save may have put its own here since.
            if (!isAt(path()))
                return true;
        }
        settle();
        return true;
    }

    /// Undoes the moves unless they are done, and clears up.
    void settle() {
        if (phase() == Phase::Placing)
            takePlacedFilesBack();
        const bool keepsOldFiles = !isDone();
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (!somethingIsAt(slotOf(i)))
                continue;
            if (Path original = moves_[i].from; keepsOldFiles && !original.empty()) {
                // Someone has put other work there since the crash.
                if (somethingIsAt(original))
                    original += ".before-save-" + id_;
                renameWithRetries(slotOf(i), original);
            } else {
                saveStep("remove");
                os::removeFile(slotOf(i));
            }
        }
        for (const Path& folder : marked_) {
            saveStep("remove");
            os::removeFile(folder / movesJournalName);
        }
        saveStep("remove");
        os::removeFile(path());
    }

private:
    Path path() const { return folder_ / movesJournalName; }

    Path slotOf(std::size_t i) const {
        const Path& file = moves_[i].from.empty() ? moves_[i].to : moves_[i].from;
        return (file.empty() ? folder_ : file.parent_path()) / fmt::format(".tessera-{}-{}", id_, i);
    }

    Phase phase() const {
        std::uint8_t letter = 0;
        file_.readAt(0, {&letter, 1});
        return static_cast<Phase>(letter);
    }

    bool isAt(const Path& file) const {
        const auto stamp = os::stampOf(file);
        return stamp && stamp->identity == file_.stamp().identity;
    }

    /// Undoing the save deletes a file that was written, so its size and date alone are not trusted.
    bool needsChecksum(std::size_t i, const Path& file) const {
        return version_ > 1 && (moves_[i].from.empty() || os::isLink(file));
    }

    std::string jsonOf(const Path& file) const { return encodedPath(file.empty() ? file : pathFrom(folder_, file)); }

    static std::string textOf(const os::File& file) {
        Bytes bytes(std::min<std::uint64_t>(file.stamp().size, 256 << 20));
        bytes.resize(file.readAt(0, bytes));
        return std::string(asText(bytes).substr(std::min<std::size_t>(1, bytes.size())));
    }

    /// Takes the plan from the file. One that was only partly written had not been acted on yet.
    void read() {
        const std::string text = textOf(file_);
        const std::size_t end = text.find('\0');
        try {
            const Json plan = parseJson(*borrowedSource(asBytes(text.substr(0, end))));
            version_ = integerAt(plan, "version", 1, INT32_MAX);
            if (version_ > movesVersion)
                fail(ErrorKind::Unsupported, "a newer Tessera left an unfinished save here; open it with that one");
            id_ = textAt(plan, "id");
            if (id_.empty() || id_.find_first_not_of("0123456789abcdef") != std::string::npos)
                fail(ErrorKind::Damaged, "its id is no number");
            if (phase() == Phase::Marker) {
                journalFolder_ = fileAt(plan, "journal");
                return;
            }
            for (const Json& move : arrayAt(plan, "moves"))
                moves_.push_back({fileAt(move, "from"), fileAt(move, "to")});
            if (version_ > 1)
                dropUnmarkedMoves();
            if (phase() != Phase::Placing)
                return;
            const Json taken = parseJson(*borrowedSource(asBytes(text.substr(end + 1))));
            for (const Json& stamp : arrayAt(taken, "stamps"))
                stamps_.push_back(stamp.is_string() ? stamp.get<std::string>() : "");
        } catch (const Error& error) {
            if (error.kind == ErrorKind::Unsupported)
                throw;
            if (phase() == Phase::Placing)
                refuseDamaged(path(), "is damaged");
            moves_.clear();
        }
    }

    Path fileAt(const Json& json, const char* key) const {
        const Path name = pathAt(json, key);
        if (version_ == 1 && (name.has_root_path() || std::count(name.begin(), name.end(), "..") > 0))
            fail(ErrorKind::Damaged, "it names a file outside its folder");
        return name.empty() ? name : os::tidyPath(folder_ / name);
    }

    /// A folder is touched only if its own marker agrees, so a downloaded journal cannot reach other files.
    void dropUnmarkedMoves() {
        std::set<Path> agreeing{Path(), folder_};
        for (const Path& folder : foldersOf(moves_)) {
            if (folder == folder_ || !isFile(folder / movesJournalName))
                continue;
            const std::string marker = textOf(os::File(folder / movesJournalName, os::File::Mode::Read));
            if (marker.find('"' + id_ + '"') != std::string::npos)
                agreeing.insert(marked_.emplace_back(folder));
        }
        for (FileMove& move : moves_) {
            if (!agreeing.contains(move.to.parent_path()))
                move.to.clear();
            if (!agreeing.contains(move.from.parent_path()))
                move = {};
        }
    }

    void start(Phase phase, const Json& plan) {
        append(static_cast<char>(phase) + jsonText(plan));
        os::flushFolder(folder_);
    }

    void append(const std::string& text) {
        namingTarget(folder_, [&] {
            saveStep("write");
            file_.writeAt(length_, asBytes(text));
            saveStep("flush");
            file_.flush();
        });
        length_ += text.size();
    }

    /// A file that has changed since is someone's work, and stays.
    void takePlacedFilesBack() {
        for (std::size_t i = 0; i < std::min(moves_.size(), stamps_.size()); ++i)
            if (const Path& to = moves_[i].to; !to.empty() && !somethingIsAt(slotOf(i)) && somethingIsAt(to) &&
                                               stampTextOf(to, needsChecksum(i, to)) == stamps_[i])
                renameWithRetries(to, slotOf(i));
        enter(Phase::Taking);
    }

    Path folder_;
    os::File file_;
    std::uint64_t length_ = 0;
    std::int64_t version_ = movesVersion;
    std::string id_;
    /// Set when this is only a marker.
    Path journalFolder_;
    std::vector<Path> marked_;
    std::vector<FileMove> moves_;
    /// Of what each slot held before the files were placed.
    std::vector<std::string> stamps_;
};

} // namespace

void moveFiles(std::vector<FileMove> moves, Progress& progress, const std::function<void()>& lastCheck) {
    if (moves.empty())
        return;
    resolveFolders(moves);
    const std::unique_ptr<MovesJournal> journal = MovesJournal::acquire(*foldersOf(moves).begin());
    std::exception_ptr failure;
    try {
        progress.begin(std::ranges::count_if(moves, [](const FileMove& move) { return move.content != nullptr; }));
        journal->begin(moves);
        journal->writeContent(progress);
        progress.throwIfCancelled();
        if (lastCheck)
            lastCheck();
        journal->takeOldFiles();
        journal->placeFiles();

        journal->enter(Phase::Done);
    } catch (...) {
        // What the caller hears must match what the journal says.
        failure = journal->isDone() ? nullptr : std::current_exception();
    }
    try {
        journal->settle();
    } catch (const Error&) {
        // The journal stays, and the next look at the folder finishes the job.
    }
    if (failure)
        std::rethrow_exception(failure);
}

bool recoverMoves(const Path& folder) {
    if (!isFile(folder / movesJournalName))
        return true;
    MovesJournal journal(os::realPath(folder));
    return journal.tryLock() && journal.recover();
}

bool recoverMovesAbove(const Path& folder) {
    for (Path above = os::realPath(folder); above.has_relative_path();) {
        above = above.parent_path();
        if (isFile(above / movesJournalName))
            return recoverMoves(above);
    }
    return false;
}

bool isMovesSlot(std::string_view name) {
    constexpr std::string_view lead = ".tessera-";
    return name.starts_with(lead) && name.find_first_not_of("0123456789abcdef-", lead.size()) == std::string_view::npos;
}

} // namespace tessera

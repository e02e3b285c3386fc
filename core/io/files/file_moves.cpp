#include "core/io/files/file_moves.h"

#include "core/io/files/folder.h"
#include "core/io/files/save_journal.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/json.h"
#include "core/io/streams/sink.h"
#include "core/io/system/paths.h"

#include <set>

namespace tessera {
namespace {

constexpr int movesVersion = 1;
/// Every file first goes to a hidden slot beside itself, and then from there to its new place.
enum class Phase : char { Taking = 'T', Placing = 'P', Done = 'D' };

std::string stampTextOf(const Path& file) {
    const auto stamp = os::stampOf(file);
    return stamp ? fmt::format("{} {}", stamp->size, stamp->modified) : "";
}

std::vector<Path> filesOf(const std::vector<FileMove>& moves) {
    std::vector<Path> files;
    for (const FileMove& move : moves)
        files.insert(files.end(), {move.from, move.to});
    std::erase(files, Path());
    return files;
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
        const auto stamp = file_.tryLock() ? os::stampOf(path()) : std::nullopt;
        return stamp && stamp->identity == file_.stamp().identity;
    }

    void begin(const std::vector<FileMove>& moves) {
        id_ = randomToken();
        moves_ = moves;
        Json list = Json::array();
        for (const FileMove& move : moves)
            list.push_back({{"from", jsonOf(move.from)}, {"to", jsonOf(move.to)}});
        append(static_cast<char>(Phase::Taking) + jsonText({{"version", movesVersion}, {"id", id_}, {"moves", list}}));
        os::flushFolder(folder_);
    }

    void writeContent(Progress& progress) const {
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (!moves_[i].content)
                continue;
            makeFolders(moves_[i].to.parent_path());
            try {
                saveStep("create");
                SlotWriter slot(slotOf(i));
                slot.file.copyPermissionsFrom(moves_[i].to);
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
                namingTarget(moves_[i].from, [&] { renameWithPatience(moves_[i].from, slotOf(i)); });
        for (std::size_t i = 0; i < moves_.size(); ++i)
            stamps_.push_back(stampTextOf(slotOf(i)));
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
            makeFolders(to.parent_path());
            namingTarget(to, [&] { renameWithPatience(slotOf(i), to); });
        }
    }

    /// What was moved so far is on disk before the journal says so.
    void enter(Phase phase) {
        std::set<Path> folders;
        for (const FileMove& move : moves_)
            folders.insert({move.from.parent_path(), move.to.parent_path()});
        for (const Path& folder : folders)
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

    /// Takes the plan from the file. One that was only partly written had not been acted on yet.
    void read() {
        Bytes bytes(std::min<std::uint64_t>(file_.stamp().size, 256 << 20));
        bytes.resize(file_.readAt(0, bytes));
        const std::string_view text = asText(bytes).substr(std::min<std::size_t>(1, bytes.size()));
        const std::size_t end = text.find('\0');
        try {
            const Json plan = parseJson(*borrowedSource(asBytes(text.substr(0, end))));
            if (integerAt(plan, "version", 1, INT32_MAX) > movesVersion)
                fail(ErrorKind::Unsupported, "a newer Tessera left an unfinished save here; open it with that one");
            id_ = textAt(plan, "id");
            if (id_.find_first_not_of("0123456789abcdef") != std::string::npos)
                fail(ErrorKind::Damaged, "its id is no number");
            for (const Json& move : arrayAt(plan, "moves"))
                moves_.push_back({pathAt(move, "from"), pathAt(move, "to")});
            if (phase() != Phase::Placing)
                return;
            const Json taken = parseJson(*borrowedSource(asBytes(text.substr(end + 1))));
            for (const Json& stamp : arrayAt(taken, "stamps"))
                stamps_.push_back(stamp.is_string() ? stamp.get<std::string>() : "");
        } catch (const Error& error) {
            if (error.kind == ErrorKind::Unsupported)
                throw;
            if (phase() == Phase::Placing)
                failIn(toUtf8(path()), ErrorKind::Damaged,
                       "this record of an unfinished save is damaged, so the save cannot be undone. The hidden files "
                       ".tessera-* here and below are pictures: give them their names, and delete this file");
            moves_.clear();
        }
    }

    /// Undoes the moves unless they are done, and clears up.
    void settle() {
        if (phase() == Phase::Placing)
            takePlacedFilesBack();
        const bool keepsOldFiles = !isDone();
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (!somethingIsAt(slotOf(i)))
                continue;
            if (Path home = moves_[i].from; keepsOldFiles && !home.empty()) {
                // Someone has put other work there since the crash.
                if (somethingIsAt(home))
                    home += ".before-save-" + id_;
                renameWithPatience(slotOf(i), home);
            } else {
                saveStep("remove");
                os::removeFile(slotOf(i));
            }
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

    /// As bytes, since a name need not be UTF-8; and relative, so that a folder moved after a crash still recovers.
    std::string jsonOf(const Path& file) const {
        return toBase64(asBytes(file.empty() ? "" : relativeName(file, folder_)));
    }

    Path pathAt(const Json& move, const char* key) const {
        const Path name = toPath(asText(fromBase64(textAt(move, key))));
        if (name.has_root_path() || std::count(name.begin(), name.end(), "..") > 0)
            fail(ErrorKind::Damaged, "it names a file outside its folder");
        return name.empty() ? name : folder_ / name;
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
            if (const Path& to = moves_[i].to;
                !to.empty() && !somethingIsAt(slotOf(i)) && isFile(to) && stampTextOf(to) == stamps_[i])
                renameWithPatience(to, slotOf(i));
        enter(Phase::Taking);
    }

    Path folder_;
    os::File file_;
    std::uint64_t length_ = 0;
    std::string id_;
    std::vector<FileMove> moves_;
    /// Of what each slot held before the files were placed.
    std::vector<std::string> stamps_;
};

} // namespace

void moveFiles(const std::vector<FileMove>& moves, Progress& progress, const std::function<void()>& lastCheck,
               const std::function<void()>& alongside) {
    if (moves.empty())
        return alongside ? alongside() : void();
    const Path folder = commonFolderOf(filesOf(moves));
    makeFolders(folder);
    std::optional<MovesJournal> journal;
    namingTarget(folder, [&] {
        const bool isLocked = lockWithPatience([&] {
            saveStep("create");
            journal.reset();
            const bool isSettled = recoverMoves(folder);
            if (!isSettled)
                return false;
            journal.emplace(folder);
            return journal->tryLock();
        });
        if (!isLocked)
            fail(ErrorKind::Io, "another program is saving in this folder right now");
    });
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
        if (alongside)
            alongside();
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
    MovesJournal journal(folder);
    if (!journal.tryLock())
        return false;
    journal.read();
    journal.settle();
    return true;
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

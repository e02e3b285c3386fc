#pragma once

#include "core/io/files/file_moves.h"
#include "core/store/placement.h"
#include "core/write/owners.h"

#include <unordered_map>

namespace tessera {

class SafeSave;

struct SaveReport {
    std::vector<Location> written;
    Problems warnings;
    /// The problem with a compressed copy that was not rebuilt.
    std::optional<std::string> staleCopy;
};

/// The files that one task will write, move and remove, and the questions that are still open. Every write to a user's
/// files goes through a plan, except crash recovery and git's own writes. It checks each destination as it is added,
/// throws for what no answer could allow, and changes nothing on disk while a question is open.
class WritePlan {
public:
    /// `origin` is the file or folder that the work began with, whose path says which mod it is for.
    explicit WritePlan(Intent intent, const Path& origin = {});

    const Intent& intent() const { return intent_; }
    void warn(std::string message) { report_.warnings.push_back(warningOf(std::move(message))); }
    SaveReport& report() { return report_; }
    /// Whether such a question is open.
    bool asks(Question::Kind kind) const { return std::ranges::count(questions_, kind, &Question::kind) > 0; }
    /// Without an answer, the question stays open.
    std::optional<Answer> ask(Question question);
    /// Throws the first open questions.
    void requireAnswers() const;

    /// Files that the work was read from. They may be replaced for as long as they are unchanged.
    void expect(const StoredArchive::Parts& parts);
    void expect(const Path& file, const os::FileStamp& stamp) {
        expected_.push_back({"", Location{file}, nullptr, stamp});
    }
    /// For a file that the user has agreed to replace in answering another question.
    void allowReplacing(const Location& place);
    /// Copies the files unchanged to names such as "STEM (other version).SUFFIX".
    void keepBeside(const std::vector<Path>& files);
    /// New content for a file or member. A link is written through.
    void write(PlacedFile file, const ArchivePtr& archive);
    /// Records a member that is written as part of a container already in the plan.
    void noteMember(const Location& member);
    /// Adds one change to a folder. A plan cannot use both move() and write().
    void move(FileMove move);
    /// Makes all the planned changes, or none.
    SaveReport commit(Progress& progress);

    /// Adds an exported file, which is written by itself without a flush and replaces any link at its path. Returns
    /// false if the file is to be skipped.
    bool addExport(const Path& file);
    /// For a file that addExport() took. Safe from any thread.
    std::unique_ptr<PlainFileSink> openExport(const Path& file) const;

private:
    void admit(const Location& place, bool followsLink);
    bool isSource(const Path& file) const;
    bool isExpected(const Location& place) const;
    std::vector<Path> filesToKeep() const;
    void stageContainer(SafeSave& save, const Path& file, Progress& progress);
    void requireUnchanged() const;

    Intent intent_;
    Owners owners_;
    SaveReport report_;
    std::vector<Question> questions_;
    std::set<std::pair<Question::Kind, std::string>> asked_;
    /// Whether each checked folder exists. Cached, since a plan may have thousands of files in one folder.
    std::unordered_map<Path::string_type, bool> admittedFolders_;
    StoredArchive::Parts expected_;
    /// Paths that were free when planned, and must still be free at the commit.
    std::vector<Path> free_;
    std::vector<Path> keptBeside_;
    PlacedFiles writes_;
    /// Keeps alive the archives that the writes read from.
    std::vector<ArchivePtr> archives_;
    std::vector<FileMove> moves_;
    /// Whether each exported file may be overwritten.
    std::unordered_map<Path::string_type, bool> exports_;
    std::multimap<os::FileId, Path> sources_;
};

/// A name such as "STEM (other version 2).SUFFIX" for each file. All get the first number that is free, so that a pair
/// stays a pair.
std::vector<Path> otherVersionsOf(const std::vector<Path>& files);

} // namespace tessera

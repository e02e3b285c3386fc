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
    /// What is wrong with a compressed copy that was left.
    std::optional<std::string> staleCopy;
};

/// The files that one piece of work will write, move and remove, and the questions that are still open. Every write to
/// a user's files is made from one. It checks each place as it is added, and changes nothing on disk while a question
/// is open. What no answer could allow is thrown.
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
    /// Copies them as they are to names such as "STEM (other version).SUFFIX".
    void keepBeside(const std::vector<Path>& files);
    /// New content for a file or member. A link is written through.
    void write(PlacedFile file, const ArchivePtr& archive);
    /// For one that goes into a container whose own write is in the plan.
    void noteMember(const Location& member);
    /// One of the changes of a folder, which cannot share a plan with write().
    void move(FileMove move);
    /// Makes all those changes, or none.
    SaveReport commit(Progress& progress);

    /// An exported file is written by itself and needs no flush, and a link in its place is replaced. Returns false
    /// for one that is to be skipped.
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
    /// Whether each exists. A plan may have thousands of files in one folder, which is checked once.
    std::unordered_map<Path::string_type, bool> admittedFolders_;
    StoredArchive::Parts expected_;
    /// Where no file was, and none may appear.
    std::vector<Path> free_;
    std::vector<Path> keptBeside_;
    PlacedFiles writes_;
    /// Those that the writes read from.
    std::vector<ArchivePtr> archives_;
    std::vector<FileMove> moves_;
    /// Whether each may be overwritten.
    std::unordered_map<Path::string_type, bool> exports_;
    std::multimap<os::FileId, Path> sources_;
};

/// A name such as "STEM (other version 2).SUFFIX" for each file. All get the first number that is free, so that a pair
/// stays a pair.
std::vector<Path> otherVersionsOf(const std::vector<Path>& files);

} // namespace tessera

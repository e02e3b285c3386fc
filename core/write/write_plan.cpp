#include "core/write/write_plan.h"

#include "core/io/files/safe_save.h"
#include "core/io/streams/file_source.h"

#include <algorithm>

namespace tessera {
namespace {

using Kind = Question::Kind;

std::string causeOf(Kind kind, std::size_t count) {
    switch (kind) {
    case Kind::Changed:
        return "another program changed or removed this file after it was opened";
    case Kind::InGame:
        return "this lies among the game's own files";
    case Kind::InParent:
        return "this lies in a parent of the mod";
    case Kind::InUnknownMod:
        return "this may lie in a parent of the mod that the edits were made for";
    case Kind::InEditedFile:
        return "this file is open with unsaved edits";
    case Kind::StaleCopy:
        return "this compressed copy of the atlas would be out of date";
    default:
        return count == 1 ? "this file exists already" : fmt::format("this file and {} more exist already", count - 1);
    }
}

[[noreturn]] void askAgain(Kind kind, const Location& place) {
    failWith({{kind, place.text()}}, causeOf(kind, 1));
}

std::string stemOf(const Path& file) {
    return foldCase(withoutSuffix(toUtf8(file)));
}

} // namespace

WritePlan::WritePlan(Intent intent, const Path& origin) : intent_(std::move(intent)), owners_(origin) {}

std::optional<Answer> WritePlan::ask(Question question) {
    const std::optional<Answer> answer = intent_.answers.to(question);
    const bool isNew = asked_.emplace(question.kind, question.subject).second;
    if (isNew && answer == Answer::YesWithWarning)
        warn(question.file + ": " + causeOf(question.kind, 1));
    if (isNew && !answer)
        questions_.push_back(std::move(question));
    return answer;
}

void WritePlan::requireAnswers() const {
    if (questions_.empty())
        return;
    const Question& first = *std::ranges::min_element(questions_, {}, &Question::kind);
    // Files are asked about together, but each game or mod by itself.
    const bool isAboutFiles = first.kind == Kind::Exists || first.kind == Kind::Changed;
    std::vector<Question> together;
    std::ranges::copy_if(questions_, std::back_inserter(together), [&](const Question& each) {
        return isAboutFiles ? each.kind == first.kind : &each == &first;
    });
    failWith(together, causeOf(first.kind, together.size()));
}

void WritePlan::admit(const Location& place, bool followsLink) {
    const Path folder = place.file.parent_path();
    const auto [known, isNewFolder] = admittedFolders_.try_emplace(folder.native());
    if (isNewFolder)
        known->second = isFolder(os::absolutePath(folder));
    const auto checkOwner = [&](const Path& file) {
        if (intent_.mod && intent_.mod->isProtected(file))
            failIn(place.text(), ErrorKind::Refused,
                   "this leads into the game or a parent, which are never written to");
        if (std::optional<Question> question = owners_.questionAbout(file, intent_)) {
            question->file = place.text();
            ask(std::move(*question));
        }
    };
    const bool isLink = followsLink && known->second && os::isLink(place.file);
    if (isLink)
        checkOwner(place.file);
    // Any name that is no link stands for the folder.
    if (isNewFolder)
        checkOwner(folder / ".tessera");
    if (!intent_.editedElsewhere.empty() && intent_.editedElsewhere.contains(os::realPath(place.file)))
        ask({Kind::InEditedFile, place.text(), toUtf8(place.file)});
}

void WritePlan::expect(const StoredArchive::Parts& parts) {
    const StoredArchive::Parts own = ownParts(parts, intent_.mod);
    // Open even if one like it was answered, since that answer was about an earlier change.
    if (const auto changed = changedPart(own))
        questions_.push_back({Kind::Changed, changed->text()});
    else if (const auto hidden = own.size() < parts.size() ? changedPart(parts) : std::nullopt)
        warn(fmt::format("{} has changed since it was opened; the mod's copy hides it, and lacks those changes",
                         hidden->text()));
    expected_.insert(expected_.end(), own.begin(), own.end());
}

bool WritePlan::isExpected(const Location& place) const {
    return std::ranges::any_of(expected_,
                               [&](const StoredArchive::Part& part) { return part.location.isSameAs(place); });
}

void WritePlan::allowReplacing(const Location& place) {
    intent_.answers.give({{Kind::Exists, place.text()}}, Answer::Yes);
}

void WritePlan::keepBeside(const std::vector<Path>& files) {
    for (const Path& file : files)
        admit({file}, false);
    keptBeside_.insert(keptBeside_.end(), files.begin(), files.end());
}

void WritePlan::noteMember(const Location& member) {
    if (std::ranges::any_of(report_.written, [&](const Location& other) { return other.isSameAs(member); }))
        failIn(member.text(), ErrorKind::Refused, "two of the files being saved would both go here");
    report_.written.push_back(member);
}

void WritePlan::write(PlacedFile file, const ArchivePtr& archive) {
    const Location& place = file.place;
    admit(place, true);
    noteMember(place);
    if (const Question exists{Kind::Exists, place.text()}; !isExpected(place)) {
        const bool isTaken = isFile(place.file) && (!place.isMember() || ContainerMount(place.file).find(place.member));
        const std::optional<Answer> answer = isTaken ? ask(exists) : std::nullopt;
        if (answer == Answer::KeepBoth)
            keepBeside({place.file});
        if (!isTaken && !place.isMember() && intent_.answers.to(exists) != Answer::Yes)
            free_.push_back(place.file);
    }
    writes_.push_back(std::move(file));
    archives_.push_back(archive);
}

void WritePlan::move(FileMove move) {
    for (const Path& file : {move.from, move.to})
        if (!file.empty())
            admit({file}, false);
    if (!move.from.empty() && !os::isLink(move.from) && !os::isWritable(move.from))
        failIn(toUtf8(move.from), ErrorKind::Io, "cannot save: the file is read-only");
    moves_.push_back(std::move(move));
}

/// Includes the other half of an atlas, without which the kept half is useless.
std::vector<Path> WritePlan::filesToKeep() const {
    std::set<Path> files(keptBeside_.begin(), keptBeside_.end());
    for (const Path& kept : keptBeside_)
        for (const StoredArchive::Part& part : expected_)
            if (!part.location.isMember() && stemOf(part.location.file) == stemOf(kept))
                files.insert(part.location.file);
    return {files.begin(), files.end()};
}

void WritePlan::stageContainer(SafeSave& save, const Path& file, Progress& progress) {
    // Staging locks the file, so only a read after staging is sure to see what the new file replaces.
    Sink& sink = save.stage(file);
    const ByteSourcePtr bytes = openFile(file);
    const os::FileStamp stamp = bytes->extent()->stamp;
    const ContainerMount mount(file, openArchive({bytes, toUtf8(file.filename())}));
    std::erase_if(expected_, [&](const StoredArchive::Part& part) {
        if (!isSamePlace(part.location.file, file))
            return false;
        const EntryPtr now = mount.member(part.location.member);
        if (part.stamp != stamp && !(now && part.bytes && sameBytes(*part.bytes, *now->bytes())))
            askAgain(Kind::Changed, part.location);
        return true;
    });
    expect(file, stamp);
    const ArchivePtr container = withMembers(mount.archive(), file, writes_, progress);
    // Each member's own problems have been reported. These come from the container's rules, such as for frames.
    const Changes changes = container->changesSince(*mount.archive());
    addAll(report_.warnings, container->pixelProblems(changes.touched(), progress));
    container->files({}, progress).front().write(sink, progress);
}

void WritePlan::requireUnchanged() const {
    if (const auto changed = changedPart(expected_))
        askAgain(Kind::Changed, *changed);
    for (const Path& file : free_)
        if (isFile(file))
            askAgain(Kind::Exists, {file});
}

SaveReport WritePlan::commit(Progress& progress) {
    requireAnswers();
    SafeSave save;
    const std::vector<Path> kept = filesToKeep();
    const std::vector<Path> copies = otherVersionsOf(kept);
    for (std::size_t i = 0; i < kept.size(); ++i) {
        const ByteSourcePtr bytes = openFile(kept[i]);
        save.stage(copies[i]).copy(*bytes, progress);
        report_.written.push_back({copies[i]});
        expect(kept[i], bytes->extent()->stamp);
        free_.push_back(copies[i]);
    }
    while (!writes_.empty()) {
        const Location place = writes_.front().place;
        inFile(place.text(), [&] {
            if (place.isMember())
                return stageContainer(save, place.file, progress);
            if (intent_.makesFolders)
                makeFolders(place.file.parent_path());
            writes_.front().file.write(save.stage(place.file), progress);
            writes_.erase(writes_.begin());
        });
    }
    const auto lastCheck = [&] {
        progress.throwIfCancelled();
        requireUnchanged();
    };
    if (moves_.empty())
        save.commit(lastCheck);
    else
        moveFiles(moves_, progress, lastCheck);
    return report_;
}

bool WritePlan::addExport(const Path& file) {
    admit({file}, true);
    const Question exists{Kind::Exists, toUtf8(file)};
    const bool isTaken = admittedFolders_.at(file.parent_path().native()) && somethingIsAt(file);
    if (isTaken)
        for (const Path& source : std::exchange(intent_.sources, {}))
            if (const auto status = os::statusOf(source))
                sources_.emplace(status->id, source);
    // A file that is being read can only be skipped or refused, so it is not asked about.
    if (isTaken && (isSource(file) ? intent_.answers.to(exists) : ask(exists)) == Answer::No)
        return false;
    exports_[file.native()] = intent_.answers.to(exists) == Answer::Yes;
    return true;
}

bool WritePlan::isSource(const Path& file) const {
    const auto status = sources_.empty() ? std::nullopt : os::statusOf(file);
    if (!status)
        return false;
    const auto [first, end] = sources_.equal_range(status->id);
    return std::any_of(first, end, [&](const auto& each) { return isSameFile(file, each.second); });
}

std::unique_ptr<PlainFileSink> WritePlan::openExport(const Path& file) const {
    requireAnswers();
    if (isSource(file))
        failIn(toUtf8(file), ErrorKind::Refused, "this is a file being read, and would be overwritten");
    return std::make_unique<PlainFileSink>(file, exports_.at(file.native()));
}

std::vector<Path> otherVersionsOf(const std::vector<Path>& files) {
    for (int number = 1;; ++number) {
        std::vector<Path> others;
        for (const Path& file : files) {
            const std::string name = toUtf8(file.filename());
            const std::string stem = withoutSuffix(name);
            others.push_back(file.parent_path() / toPath(fmt::format("{} (other version{}){}", stem,
                                                                     number > 1 ? fmt::format(" {}", number) : "",
                                                                     name.substr(stem.size()))));
        }
        if (std::ranges::none_of(others, somethingIsAt))
            return others;
    }
}

} // namespace tessera

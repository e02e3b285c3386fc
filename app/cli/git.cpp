// Git hands a diff or merge helper one file, but an atlas is two. These commands put the pairs back together.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/git_atlases.h"
#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/file_source.h"
#include "core/io/system/process.h"
#include "core/tasks/compare.h"
#include "core/tasks/merge.h"
#include "core/tasks/save.h"

namespace tessera::cli {
namespace {

// Setting up

/// Git runs its helpers through sh, on Windows too.
std::string quotedForShell(std::string_view word) {
    std::string text = "'";
    for (const char letter : word)
        text += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
    return text + "'";
}

/// A pattern for just this path, in the quotes that let it hold spaces.
std::string attributePattern(std::string_view path) {
    std::string text = "\"/";
    for (const char letter : path) {
        if (std::string_view("*?[\\").find(letter) != std::string_view::npos)
            text += R"(\\)";
        const auto byte = static_cast<unsigned char>(letter);
        text += byte < ' ' || letter == '"' || letter == '\\' ? fmt::format("\\{:03o}", byte) : std::string(1, letter);
    }
    return text + '"';
}

/// Replaces the lines that an earlier run wrote, and keeps all others.
void writeAttributes(const Path& file, const std::string& lines, Progress& progress) {
    const std::string first = "# From here, written by tessera-cli git-setup\n";
    const std::string last = "# Up to here, written by tessera-cli git-setup\n";
    std::string text = isFile(file) ? std::string(asText(openFile(file)->readAll())) : "";
    if (const std::size_t start = text.find(first), end = text.find(last, start); end != std::string::npos)
        text.erase(start, end + last.size() - start);
    if (!text.empty() && !text.ends_with('\n'))
        text += '\n';
    text += first + lines + last;
    WritePlan plan({.answers = {{Question::Kind::Exists, Answer::Yes}, {Question::Kind::InGame, Answer::Yes}},
                    .makesFolders = true});
    plan.write({Location{file}, ArchiveFile{"", writerOf(borrowedSource(asBytes(text)))}}, nullptr);
    plan.commit(progress);
}

// Showing differences

/// The directory that belongs to a version of the image; null when there is none.
ByteSourcePtr directoryFor(const GitRepository& git, const FilePair& paths, const Path& image) {
    if (isSameFile(image, git.fileAt(paths.image)) && isFile(git.fileAt(paths.directory)))
        return openFile(git.fileAt(paths.directory));
    for (const std::string& id : git.idsOfContent(image, paths.image)) {
        const auto from = [&](const std::string& commit) {
            const bool holdsImage = git.idOf(commit + ":" + paths.image) == id;
            const std::string directory = holdsImage ? git.idOf(commit + ":" + paths.directory) : "";
            return directory.empty() ? nullptr : git.read(directory, paths.directory);
        };
        for (const char* likely : {"HEAD", ":0"})
            if (ByteSourcePtr found = from(likely))
                return found;
        // These commits bring that version in, or replace it.
        for (const std::string& commit :
             git.ask({"log", "--all", "--reflog", "--full-history", "-m", "--no-patch", "--no-show-signature",
                      "--no-follow", "--format=%H", "--find-object=" + id, "--", paths.image}))
            for (const std::string& each : {commit, commit + "^"})
                if (ByteSourcePtr found = from(each))
                    return found;
    }
    return nullptr;
}

Entries sortedByName(const Archive& archive) {
    Entries entries = archive.entries();
    std::ranges::stable_sort(entries, {}, &Entry::name);
    return entries;
}

void printRecords(const Path& file) {
    for (const EntryPtr& entry : sortedByName(*openAlone({file}).archive)) {
        const Point at = entry->position.value_or(Point());
        std::string line =
            fmt::format("{}  {}x{} at {},{}", entry->name, entry->size.width, entry->size.height, at.x, at.y);
        for (const auto& [key, value] : entry->settings())
            line += fmt::format("  {} {}", key, value);
        print(line);
    }
}

void printSprites(const FilePair& paths, const Path& image, Progress& progress) {
    const ByteSourcePtr directory = directoryFor(GitRepository("."), paths, image);
    if (!directory)
        fail(ErrorKind::CompanionMissing, "no version of {} belongs to it", paths.directory);
    const Entries entries = sortedByName(*openPair(paths, directory, openFile(image)));
    const std::vector<std::uint64_t> hashes = contentHashes(entries, progress);
    for (std::size_t i = 0; i < entries.size(); ++i)
        print(fmt::format("{}  {}x{}  {}", entries[i]->name, entries[i]->size.width, entries[i]->size.height,
                          hashes[i] == unreadableHash ? "unreadable" : fmt::format("{:016x}", hashes[i])));
}

// Resolving

/// Refuses a file that holds work which git does not have.
void requireAsGitLeftIt(const GitRepository& git, const std::string& path, const std::vector<std::string>& known) {
    const Path file = git.fileAt(path);
    if (!isFile(file))
        return;
    // Git merges two LFS pointers as text.
    if (const ByteSourcePtr bytes = openFile(file);
        bytes->size() < 1024 && asText(bytes->readAll()).find("version https://git-lfs") != std::string_view::npos)
        return;
    const std::vector<std::string> ids = git.idsOfContent(file, path);
    if (std::ranges::find_first_of(ids, known) == ids.end())
        failIn(path, ErrorKind::Exists, "this file was changed after git stopped");
}

bool resolveAtlas(const GitRepository& git, const FilePair& paths, const Conflicts& conflicts,
                  const Arguments& arguments, Progress& progress) {
    if (paths.image.empty())
        fail(ErrorKind::CompanionMissing, "git tracks no image beside it");
    const MergeSides sides = sidesOf(git, paths, conflicts, progress);
    if (!arguments.force) {
        requireAsGitLeftIt(git, paths.directory, {sides.ourIds.directory, sides.theirIds.directory});
        requireAsGitLeftIt(git, paths.image, {sides.ourIds.image, sides.theirIds.image});
    }
    if (!sides.base)
        warn("both sides added this atlas, so it gets the sprites of both, and nothing counts as removed");
    Merge merging(sides.ours, *sides.theirs, "their " + paths.directory, sides.base.get(), progress);
    if (!settleConflicts(merging, arguments.prefer))
        return false;

    Intent intent = arguments.intent();
    intent.target = {git.fileAt(paths.directory)};
    intent.answers.give(Question::Kind::Exists, Answer::Yes);
    intent.makesFolders = true;
    const SaveReport saved = planSave(merging.result(progress), {}, intent, progress).commit(progress);
    reportSave(saved);
    arguments.warnOfUnusedRefresh(saved);
    std::vector<std::string> adding{paths.directory, paths.image};
    // A rebuilt compressed copy belongs in the same commit, if git tracks it.
    const std::vector<std::string> tracked = git.files(false);
    for (const Location& written : saved.written)
        if (const std::string path = relativeName(written.file, git.top()); std::ranges::count(tracked, path) > 0)
            adding.push_back(path);
    git.add(adding);
    return true;
}

} // namespace

ExitCode gitSetup(const Arguments& arguments, Progress& progress) {
    const GitRepository git(toPath(arguments.file));
    const std::vector<FilePair> atlases = atlasesAmong(git.files(true));
    if (atlases.empty())
        failIn(toUtf8(git.top()), ErrorKind::Refused, "this repository holds no atlas");
    const auto configure = [&](const std::string& key, const std::string& value) {
        git.run({"config", "--local", "--replace-all", key, value});
    };
    const std::string textCommand = quotedForShell(toUtf8(os::ownProgram().generic_u8string())) + " git-text";
    configure("diff.tessera.textconv", textCommand + " --");
    // A merge driver sees one file and no commits, so all that it can do well is to leave our side whole and stop.
    configure("merge.tessera.name", "Stop for tessera-cli git-resolve");
    configure("merge.tessera.driver", R"(echo 'Run "tessera-cli git-resolve" to merge' %P >&2; false)");
    configure("merge.tessera.recursive", "binary");

    std::string lines;
    for (const FilePair& atlas : atlases) {
        lines += attributePattern(atlas.directory) + " diff=tessera merge=tessera\n";
        print(atlas.directory);
        if (atlas.image.empty()) {
            warn(atlas.directory + " has no image beside it, so git will show only its records");
            continue;
        }
        const std::string driver = fmt::format("tessera-{:08x}", crc32Of(asBytes(atlas.image)));
        configure("diff." + driver + ".textconv",
                  fmt::format("{} {} {} --", textCommand, quotedForShell("--atlas=" + atlas.directory),
                              quotedForShell("--image=" + atlas.image)));
        lines += fmt::format("{} diff={} merge=tessera\n", attributePattern(atlas.image), driver);
    }
    // This file outranks every .gitattributes, where Git LFS names drivers of its own.
    const std::string file = git.run({"rev-parse", "--git-path", "info/attributes"});
    writeAttributes(git.fileAt(file.substr(0, file.size() - 1)), lines, progress);
    note(fmt::format("Set this clone up for {}. Run this again after adding or moving one, or moving Tessera.",
                     counted(atlases.size(), "atlas", "atlases")));
    return Success;
}

ExitCode gitText(const Arguments& arguments, Progress& progress) {
    const Path file = toPath(arguments.file);
    try {
        if (arguments.image.empty())
            printRecords(file);
        else
            printSprites({arguments.atlas, arguments.image}, file, progress);
    } catch (const Error& error) {
        // A failure would end git's whole diff or log.
        progress.throwIfCancelled();
        const ByteSourcePtr bytes = openFile(file);
        print(fmt::format("{} bytes with the CRC {:08x}: {}", bytes->size(), crc32Of(*bytes, bytes->size()),
                          error.what()));
    }
    return Success;
}

ExitCode gitResolve(const Arguments& arguments, Progress& progress) {
    const Path named = toPath(arguments.file);
    const bool isOneAtlas = !named.empty() && !isFolder(named);
    const GitRepository git(isOneAtlas ? named.parent_path() : named);
    const Conflicts conflicts = git.conflicts();
    std::vector<FilePair> atlases = atlasesAmong(git.files(false));
    std::erase_if(atlases, [&](const FilePair& atlas) {
        const auto isNamed = [&](const std::string& path) {
            return isOneAtlas ? isSamePlace(named, git.fileAt(path))
                              : named.empty() || isInside(git.fileAt(path), named);
        };
        return (!conflicts.contains(atlas.directory) && !conflicts.contains(atlas.image)) ||
               (!isNamed(atlas.directory) && !isNamed(atlas.image));
    });
    if (atlases.empty())
        fail(ErrorKind::Refused, "git has no atlas in conflict here");

    bool resolvedAll = true;
    for (const FilePair& atlas : atlases) {
        try {
            note("Merging " + atlas.directory);
            resolvedAll &=
                inFile(atlas.directory, [&] { return resolveAtlas(git, atlas, conflicts, arguments, progress); });
        } catch (const Error& error) {
            progress.throwIfCancelled();
            report(error);
            resolvedAll = false;
        }
    }
    if (resolvedAll) {
        const std::size_t left = git.conflicts().size();
        note(left == 0 ? R"(No conflict is left. "git status" says how to go on.)"
                       : counted(left, "other file is", "other files are") + " still in conflict.");
    }
    return resolvedAll ? Success : Failure;
}

} // namespace tessera::cli

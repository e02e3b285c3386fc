#pragma once

#include "core/game/install/chain.h"
#include "core/tasks/merge.h"
#include "core/write/write_plan.h"

namespace tessera::game {
class Install;
}

namespace tessera::cli {

enum ExitCode { Success = 0, Failure = 1, WrongUsage = 2 };

/// The parsed command line. Each command reads only what it declared.
struct Arguments {
    std::string file;
    /// The operands after the first: globs, images, names or further files.
    std::vector<std::string> items;
    std::string output;
    std::string image;
    std::string atlas;
    std::string codec;
    std::string view;
    std::string as;
    std::string loose;
    std::string xml;
    std::string game;
    std::vector<std::string> parents;
    std::string modVariant;
    std::string base;
    std::string prefer;
    std::string region;
    std::string at;
    std::string bar;
    std::string screen;
    std::string state;
    std::string size;
    std::string camera;
    std::string team;
    std::optional<int> variant;
    std::optional<int> lod;
    std::optional<int> alt;
    int level = 0;
    bool json = false;
    bool hashes = false;
    bool force = false;
    bool fix = false;
    bool watch = false;
    bool refresh = false;
    bool blend = false;
    bool unreferenced = false;
    bool dryRun = false;
    bool flat = false;
    bool missingIcons = false;
    /// The options that the format table declares.
    Options options;

    std::optional<Location> imageLocation() const;
    /// Opens `file`, with `image` if given. With `loose`, a loose copy that exists already takes its place.
    StoredArchive open() const;
    /// For a folder: warns when `image` was given.
    void warnOfUnusedImage() const;
    /// With the answers that the flags give.
    Intent intent() const;
    /// Warns when `refresh` was given, and the save found nothing to rebuild.
    void warnOfUnusedRefresh(const SaveReport& report) const;
    game::ChainHints chainHints() const;
    /// Reads the mod `file`, and says which game and parents were taken.
    std::shared_ptr<const game::Install> openInstall(const Progress& progress) const;
};

/// Exactly `count` numbers between commas; anything else is wrong usage of `flag`.
std::vector<int> numbersFrom(const std::string& text, std::size_t count, std::string_view flag);

/// WxH; anything else is wrong usage of `flag`.
Size sizeFrom(const std::string& text, std::string_view flag);

/// Expands the wildcards in file names that the shell has left, as on Windows.
std::vector<Path> pathsFrom(const std::vector<std::string>& words);

/// Names every file that was written, and passes the warnings on.
void reportSave(const SaveReport& report);

/// Saves an edit of `stored` where the arguments say, and tells the user what they should know about it.
void saveEdit(const Arguments& arguments, const StoredArchive& stored, const Archive& edited, Progress& progress);

/// Prints each conflict and gives it to the side that --prefer names. Returns false when one stays open.
bool settleConflicts(Merge& merging, const std::string& prefer);

using Command = ExitCode(const Arguments&, Progress&);
Command info, list, extract, pack, add, remove, rename, repack, check, diff, merge, which, uses, preview, renderModels;
Command convert, gitSetup, gitText, gitResolve;

} // namespace tessera::cli

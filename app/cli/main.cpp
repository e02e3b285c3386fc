#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/format.h"
#include "core/archive/picture_options.h"
#include "core/tasks/convert.h"

#include <CLI/CLI.hpp>

namespace tessera::cli {
namespace {

Progress runningWork;

/// An empty value is most often a variable that was never set, and must not pass for an option that was left out.
void requireValues(const std::vector<std::string>& words) {
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (words[i].starts_with("--") && words[i].find('=') == words[i].size() - 1)
            fail(ErrorKind::Usage, "{} has an empty value", words[i]);
        if (words[i].empty())
            fail(ErrorKind::Usage, "the argument after {} is empty", i > 0 ? words[i - 1] : "tessera-cli");
    }
}

/// Declares the commands, and remembers which one was given.
class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "tessera-cli " TESSERA_VERSION);
        app_.add_option("-j,--jobs", jobs_, "Threads to use (default: one for each core)")->check(CLI::Range(1, 1024));
        app_.add_flag("-q,--quiet", quiet_, "Print only results and errors");
        app_.require_subcommand(1)->fallthrough();
        // Else an absolute path would be taken for an option on Windows.
        app_.allow_windows_style_options(false);
        std::string footer = "Formats:\n";
        for (const Format* format : formats())
            footer += fmt::format("  {:<7}{} ({})\n", format->suffix, format->title,
                                  format->pack ? "read and write" : "read");
        declareReading();
        declareWriting();
        declareComparing();
        declareGame();
        declareRender();
        declareGit();
        unshieldValues();
        app_.footer(
            footer +
            "\nARCHIVE.meg/PATH/INSIDE names a member. \"tessera-cli COMMAND --help\" lists a command's options.");
    }

    int run(std::vector<std::string> words) {
        requireValues(words);
        try {
            for (std::string& word : words)
                if (word.starts_with('[') && word.ends_with(']'))
                    word += shield;
            std::ranges::reverse(words);
            app_.parse(words);
        } catch (const CLI::ParseError& error) {
            if (error.get_exit_code() == 0)
                return app_.exit(error);
            const bool unknownCommand = app_.get_subcommands().empty() && !app_.remaining().empty();
            report(Error(ErrorKind::Usage,
                         (unknownCommand ? "there is no command " + app_.remaining().front() : error.what()) +
                             "; see --help"));
            return WrongUsage;
        }
        setThreadCount(jobs_);
        setQuiet(quiet_);
        const ProgressBar bar(runningWork);
        return inFile(a_.file, [&] { return chosen_(a_, runningWork); });
    }

private:
    /// CLI11 takes "[a,b]" for a list. This letter, which no argument can hold, keeps it from seeing one.
    static constexpr char shield = '\0';

    void unshieldValues() {
        for (CLI::App* command : app_.get_subcommands({}))
            for (CLI::Option* option : command->get_options())
                if (option->get_expected_min() > 0)
                    option->transform([](std::string value) {
                        std::erase(value, shield);
                        return value;
                    });
    }

    CLI::App& declare(const char* name, const char* summary, Command* command) {
        return *app_.add_subcommand(name, summary)->callback([this, command] { chosen_ = command; });
    }

    CLI::App& declareOnFile(const char* name, const char* summary, Command* command,
                            const char* file = "An archive or image") {
        CLI::App& sub = declare(name, summary, command);
        sub.add_option("FILE", a_.file, file)->required();
        sub.add_option("--image", a_.image, "An MTD's atlas, when it is not beside it");
        return sub;
    }

    CLI::App& withSaving(CLI::App& sub) {
        sub.add_option("--loose", a_.loose, "Save a MEG's member as loose files below this mod folder");
        sub.add_flag("--refresh-dds", a_.refresh, "Also rebuild the atlas's compressed copy");
        return withForce(sub);
    }

    CLI::App& withForce(CLI::App& sub, const char* effect = "Overwrite existing files") {
        sub.add_flag("-f,--force", a_.force, effect);
        return sub;
    }

    CLI::App& withJson(CLI::App& sub) {
        sub.add_flag("--json", a_.json, "Print JSON");
        return sub;
    }

    CLI::App& withChain(CLI::App& sub) {
        sub.add_option("--game", a_.game, "The folder that holds the game's Data (default: found from the mod)");
        sub.add_option("--parent", a_.parents, "A mod that this one builds on, nearest first (default: modinfo.json)")
            ->allow_extra_args(false);
        sub.add_option("--mod-variant", a_.modVariant, "X, to read the mod's X-modinfo.json");
        return sub;
    }

    void addFormatOptions(CLI::App& sub, const std::function<std::vector<Option>(const Format&)>& optionsOf) {
        for (const Format* format : formats()) {
            for (const Option& option : optionsOf(*format)) {
                const std::string flag = "--" + option.key;
                if (sub.get_option_no_throw(flag))
                    continue;
                const auto set = [this, key = option.key](const std::string& value) { a_.options[key] = value; };
                if (option.kind == Option::Kind::Switch)
                    sub.add_flag_callback(
                        flag, [set] { set("yes"); }, option.label);
                else if (CLI::Option* added = sub.add_option_function<std::string>(flag, set, option.label);
                         option.kind == Option::Kind::Choice)
                    added->check(CLI::IsMember(option.choices));
            }
        }
    }

    void declareReading() {
        constexpr const char* orFolder = "An archive, image or folder";
        withJson(declareOnFile("info", "Describe an archive", info));
        withJson(declareOnFile("list", "List its entries, or the pictures below a folder", list, orFolder))
            .add_flag("--hashes", a_.hashes, "Sort by name, with a hash of each entry's pixels");

        CLI::App& sub =
            withForce(declareOnFile("extract", "Export entries, or the pictures below a folder", extract, orFolder));
        sub.add_option("GLOB", a_.items, "Names, with * and ? (default: all, and a manifest)");
        sub.add_option("-o,--output", a_.output, "A folder, a .zip or one image (default: a folder named after FILE)");
        sub.add_option("--format", a_.codec,
                       "Image format (default: png; dds for floats; members of a MEG keep their bytes)")
            ->check(CLI::IsMember({"png", "tga", "bmp", "dds"}));
        addFormatOptions(sub, [](const Format&) {
            std::vector<Option> options = ddsOptions();
            options.insert(options.end(), {{"opaque", "Drop alpha"}, maskOption()});
            std::ranges::move(sizeOptions(), std::back_inserter(options));
            return options;
        });
        sub.add_option("--level", a_.level, "Mip level")->check(CLI::Range(0, 30));
        sub.add_option("--region", a_.region, "X,Y,W,H in the pixels of that level");
        sub.add_option("--view", a_.view, "Another view, such as a palette; a wrong name lists them");
    }

    void declareWriting() {
        CLI::App& packing = withForce(declare("pack", "Build an archive or image", pack));
        packing.add_option("SOURCE", a_.file, "A folder, image, ZIP, archive or manifest")->required();
        packing.add_option("-o,--output", a_.output, "The file to write; its suffix picks the format")->required();
        packing.add_flag("--watch", a_.watch, "Build again whenever SOURCE changes");
        packing.add_flag("--refresh-dds", a_.refresh, "Also rebuild an atlas's compressed copy");
        addFormatOptions(packing, packOptionsOf);

        CLI::App& adding = withSaving(declareOnFile("add", "Add entries, or replace those of the same name", add));
        adding.add_option("IMAGE", a_.items, "Files or folders")->required();
        adding.add_option("--as", a_.as, "The entry's name, for one file");
        adding.add_option("--at", a_.at, "X,Y: where to paint one image onto a .mega or an atlas");
        adding.add_flag("--blend", a_.blend, "Paint over what is there by alpha, and do not replace it");
        addFormatOptions(adding, importOptionsOf);

        withSaving(declareOnFile("remove", "Remove entries", remove))
            .add_option("GLOB", a_.items, "Names, or patterns with * and ?; an exact name wins")
            ->required();
        withSaving(declareOnFile("rename", "Rename an entry, or several by pattern", rename))
            .add_option("NAMES", a_.items, "OLD NEW, such as 'OLD_*' 'NEW_*'")
            ->required()
            ->expected(2);

        CLI::App& converting = withJson(
            declareOnFile("convert", "Change pictures where they lie", convert, "A picture, an archive or a folder"));
        converting.add_option("GLOB", a_.items, "Names, with * and ? (default: all)");
        converting.add_option("--format", a_.codec, "Make DDS files of all others")->check(CLI::IsMember({"dds"}));
        addFormatOptions(converting, [](const Format&) { return convertOptions(); });
        converting.add_flag("--dry-run", a_.dryRun, "Say what would change, and write nothing");
        converting.add_flag("--refresh-dds", a_.refresh, "Also rebuild an atlas's compressed copy");

        CLI::App& repacking = withSaving(declareOnFile("repack", "Lay an atlas out afresh", repack, "An atlas"));
        repacking.add_option("-o,--output", a_.output, "Write here, and leave FILE as it is");
        addFormatOptions(repacking, [](const Format& format) {
            return format.isAtlas() ? format.packOptions : std::vector<Option>();
        });
    }

    void declareComparing() {
        CLI::App& checking =
            withJson(declare("check", "Find faults in archives, or in everything below a folder", check));
        checking.add_option("PATH", a_.items, "Files or folders")->required();
        checking.add_flag("--fix", a_.fix, "Repair what can be repaired without loss");
        checking.add_option("--xml", a_.xml, "A mod folder: list icons that its XML uses and the atlas lacks");
        withChain(checking);
        checking.add_option("--image", a_.image, "An MTD's atlas, when it is not beside it");

        withJson(declare("diff", "Compare by name and pixels", diff))
            .add_option("PATHS", a_.items, "A B: archives or sprite folders")
            ->required()
            ->expected(2);

        CLI::App& merging = withSaving(declare("merge", "Merge two atlases", merge));
        merging.add_option("OURS", a_.file, "The atlas whose layout is kept")->required();
        merging.add_option("THEIRS", a_.items, "The other atlas")->required()->expected(1);
        merging.add_option("--base", a_.base, "The atlas that both started from");
        merging.add_option("-o,--output", a_.output, "The result; may be OURS")->required();
        merging.add_option("--prefer", a_.prefer, "The side that wins conflicts")
            ->check(CLI::IsMember({"ours", "theirs"}));
    }

    void declareGame() {
        CLI::App& finding = withJson(withChain(declare("which", "Say which file Empire at War loads", which)));
        finding.add_option("MOD", a_.file, "A mod folder")->required();
        finding.add_option("PATH", a_.items, "Such as Data/XML/Units.xml, or a texture's name")
            ->required()
            ->expected(1);

        CLI::App& listing = withJson(withChain(declare("uses", "List where a mod names its pictures", uses)));
        listing.add_option("MOD", a_.file, "A mod folder")->required();
        listing.add_option("GLOB", a_.items, "Names, with * and ? (default: all)");
        listing.add_flag("--unreferenced", a_.unreferenced,
                         "List the sprites that nothing names instead; with --json, textures too");

        CLI::App& drawing = withForce(withJson(withChain(declare("preview", "Draw a mod's command bar", preview))));
        drawing.add_option("MOD", a_.file, "A mod folder")->required();
        drawing.add_option("-o,--output", a_.output, "The image to write; its suffix picks the format");
        drawing.add_option("--bar", a_.bar, "Which bar (default: tactical)")
            ->check(CLI::IsMember({"tactical", "galactic"}));
        drawing
            .add_option_function<int>(
                "--variant", [this](int number) { a_.variant = number; },
                "Whose dashboard: 0 Empire, 1 Rebel, 2 Underworld (default: the first)")
            ->check(CLI::Range(0, 1'000'000));
        drawing.add_option("--screen", a_.screen, "WxH in pixels (default: 1920x1080)");
        drawing.add_option("--state", a_.state, "The state of the buttons (default: rest)")
            ->check(CLI::IsMember({"rest", "hover", "pressed", "disabled"}));
        drawing.add_option("--icons", a_.items, "Sprites for the unit slots: a name, or a pattern with * and ?")
            ->allow_extra_args(false);
    }

    void declareRender() {
        CLI::App& sub =
            withForce(withJson(withChain(declare("render", "Draw a model, or the units of a mod", renderModels))));
        sub.add_option("MODEL", a_.file, "An .alo file, or a mod folder")->required();
        sub.add_option("UNIT", a_.items, "Names, with * and ? (default: all that have a model)");
        sub.add_flag("--missing-icons", a_.missingIcons, "Draw the icons that the atlas lacks, under their names");
        sub.add_option("-o,--output", a_.output, "One image, or a folder");
        sub.add_option("--size", a_.size, "WxH in pixels (default: 512x512; for icons 50x50)");
        sub.add_option("--camera", a_.camera, "AZIMUTH,ELEVATION in degrees (default: 35,30; for icons the game's)");
        sub.add_flag("--flat", a_.flat, "Show the base textures, without light or team colour");
        sub.add_option("--team", a_.team, "The team colour: R,G,B or a faction");
        sub.add_option_function<int>(
               "--lod", [this](int level) { a_.lod = level; },
               "Level of detail (default: the finest, which is the highest)")
            ->check(CLI::Range(0, 1'000'000));
        sub.add_option_function<int>(
               "--alt", [this](int level) { a_.alt = level; }, "Damage state (default: 0, undamaged)")
            ->check(CLI::Range(0, 1'000'000));
    }

    void declareGit() {
        declare("git-setup", "Make git show and stop at the atlases of a repository", gitSetup)
            .add_option("FOLDER", a_.file, "A folder of the repository (default: the current one)");

        CLI::App& resolving = withForce(declare("git-resolve", "Merge the atlases that git stopped at", gitResolve),
                                        "Drop what was edited since git stopped");
        resolving.add_option("PATH", a_.file, "An atlas, or a folder (default: the whole repository)");
        resolving.add_option("--prefer", a_.prefer, "The side that wins conflicts")
            ->check(CLI::IsMember({"ours", "theirs"}));
        resolving.add_flag("--refresh-dds", a_.refresh, "Also rebuild the atlas's compressed copy");

        // Only git calls this one, so --help leaves it out. Repositories keep its spelling in their settings.
        CLI::App& showing = *declare("git-text", "Print one file of an atlas for git to compare", gitText).group("");
        showing.add_option("FILE", a_.file, "A version of the MTD, or with --image of the image")->required();
        showing.add_option("--image", a_.image, "The image's path in the repository")
            ->needs(showing.add_option("--atlas", a_.atlas, "The MTD's path in the repository"));
    }

    CLI::App app_{"Lists, exports, builds, checks and merges game texture archives.", "tessera-cli"};
    Arguments a_;
    Command* chosen_ = nullptr;
    unsigned jobs_ = 0;
    bool quiet_ = false;
};

} // namespace
} // namespace tessera::cli

int main(int argc, char** argv) {
    using namespace tessera;
    try {
        std::vector<std::string> words = os::startProgram(argc, argv);
        os::onInterrupt([] {
            // A second Ctrl+C does not wait. A save that it cuts short is recovered like any other.
            if (cli::runningWork.cancelled())
                std::_Exit(cli::Failure);
            cli::runningWork.cancel();
        });
        const int code = cli::CommandLine().run(std::move(words));
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
            fail(ErrorKind::Io, "cannot write the results to standard output");
        return code;
    } catch (...) {
        const Error error = currentError();
        cli::report(error);
        return error.kind == ErrorKind::Usage ? cli::WrongUsage : cli::Failure;
    }
}

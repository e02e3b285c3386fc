#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/game/models/textured_figure.h"
#include "core/game/models/units.h"
#include "core/tasks/asset_finder.h"
#include "core/tasks/export.h"

#include <charconv>
#include <cmath>

namespace tessera::cli {
namespace {

render::Angles anglesFrom(const std::string& text) {
    render::Angles angles;
    const char* end = text.data() + text.size();
    const auto [comma, error] = std::from_chars(text.data(), end, angles.azimuth);
    const bool hasComma = error == std::errc() && comma + 1 < end && *comma == ',';
    const std::from_chars_result second = std::from_chars(hasComma ? comma + 1 : end, end, angles.elevation);
    if (second.ec != std::errc() || second.ptr != end || !(std::abs(angles.azimuth) <= 1e6) ||
        !(std::abs(angles.elevation) <= 90))
        fail(ErrorKind::Usage,
             "--camera takes AZIMUTH,ELEVATION in degrees, with an elevation from -90 to 90, and not {}", text);
    return angles;
}

glm::vec3 teamFrom(const std::string& text, const std::function<std::vector<game::Faction>()>& factionsOfMod) {
    if (text.find(',') != std::string::npos) {
        const std::vector<int> numbers = numbersFrom(text, 3, "--team");
        if (std::ranges::min(numbers) < 0 || std::ranges::max(numbers) > 255)
            fail(ErrorKind::Usage, "--team takes numbers from 0 to 255, and not {}", text);
        return glm::vec3(numbers[0], numbers[1], numbers[2]) / 255.0F;
    }
    std::vector<std::string> names;
    for (const game::Faction& faction : factionsOfMod()) {
        if (equalsIgnoringCase(faction.name, text))
            return faction.colour;
        names.push_back(faction.name);
    }
    fail(ErrorKind::Refused, "there is no faction {}; --team takes R,G,B{}", text,
         names.empty() ? "" : " or one of " + listText(names, names.size()));
}

/// A unit or a lone model, under the name of its picture.
struct Subject {
    game::Unit unit;
    std::string fileStem;
    /// Whether it was named outright, so that a failure to draw it fails the command.
    bool isNamed = false;
};

std::vector<Subject> chosenUnits(const game::Units& units, const std::vector<std::string>& patterns) {
    std::vector<Subject> chosen;
    std::set<const game::Unit*> taken;
    for (const std::string& pattern : patterns.empty() ? std::vector<std::string>{"*"} : patterns) {
        bool hasMatch = patterns.empty();
        for (const game::Unit& unit : units.all()) {
            const bool isNamed = equalsIgnoringCase(pattern, unit.name);
            if (!isNamed && !globMatches(pattern, unit.name))
                continue;
            hasMatch = true;
            if (const bool isNew = taken.insert(&unit).second; isNew)
                chosen.push_back({unit, unit.name, isNamed});
        }
        if (!hasMatch)
            fail(ErrorKind::Refused, "no unit with a model is called {}", pattern);
    }
    return chosen;
}

/// One for each icon that the atlas lacks.
std::vector<Subject> forMissingIcons(const std::vector<Subject>& chosen, bool isEveryUnit, const game::Units& units,
                                     const game::Install& install) {
    std::set<std::string> present;
    if (install.atlases().empty())
        warn("no atlas was found, so every icon counts as missing");
    else if (!install.atlases().front().index)
        failIn(install.atlases().front().directory.location.text(), ErrorKind::Damaged,
               install.atlases().front().failure);
    else
        for (const EntryPtr& sprite : install.atlases().front().index->entries())
            present.insert(upperAscii(sprite->name));
    std::vector<Subject> wanted;
    for (const Subject& subject : chosen) {
        const std::string& icon = subject.unit.icon;
        if (const bool isMissing = !icon.empty() && present.insert(upperAscii(icon)).second; !isMissing)
            continue;
        if (suffixOf(icon) == ".tga")
            wanted.push_back(
                {isEveryUnit ? *units.withIcon(icon) : subject.unit, withoutSuffix(icon), subject.isNamed});
        else
            warn(fmt::format("left out {}: its Icon_Name, {}, must end in .tga", subject.unit.name, icon));
    }
    return wanted;
}

Json boundsJson(const game::Figure& figure) {
    const std::optional<render::Bounds> bounds =
        figure.isParticleSystem ? std::nullopt : render::boundsOf(*figure.scene);
    if (!bounds)
        return nullptr;
    Json numbers = Json::array();
    for (const glm::vec3& corner : {bounds->least, bounds->most})
        for (int axis = 0; axis < 3; ++axis)
            numbers.push_back(std::round(corner[axis] * 1000.0) / 1000);
    return numbers;
}

class RenderJob {
public:
    RenderJob(const Arguments& arguments, Progress& progress)
        : arguments_(arguments), progress_(progress), levels_{arguments.lod, arguments.alt.value_or(0)},
          size_(!arguments.size.empty()  ? sizeFrom(arguments.size, "--size")
                : arguments.missingIcons ? game::usualIconSize
                                         : Size{512, 512}) {
        if (size_.empty() || std::max(size_.width, size_.height) > render::Shot::largestSide)
            fail(ErrorKind::Usage, "--size takes sides from 1 to {}", render::Shot::largestSide);
        if (!arguments.camera.empty())
            angles_ = anglesFrom(arguments.camera);
        options_.intent = arguments.intent();
    }

    ExitCode runOnModel() {
        if (!arguments_.items.empty() || arguments_.missingIcons)
            fail(ErrorKind::Usage, "units and --missing-icons need a mod's folder, and not a model");
        const Location model = locate(toPath(arguments_.file));
        // Throws, with the system's reason, when there is no such file.
        readAt(model);
        const AssetFinder finder(nullptr, {}, arguments_.chainHints());
        chooseTeam([&] {
            const std::optional<Path> mod = game::folderAboveData(os::absolutePath(model.file));
            if (!mod)
                return std::vector<game::Faction>();
            const game::Install install(game::findChain(*mod, arguments_.chainHints()));
            return game::Units(install, game::findLoadedXml(install, progress_).files).factions();
        });
        const game::Unit unit{.name = model.fileName(), .assembly = game::Assembly{model.fileName()}};
        return run({{unit, withoutSuffix(unit.name), true}}, finder.around(model));
    }

    ExitCode runOnMod() {
        const game::InstallPtr install = arguments_.openInstall(progress_);
        const game::LoadedXml loaded = game::findLoadedXml(*install, progress_);
        const game::Units units(*install, loaded.files);
        for (const Problems* faults : {&loaded.problems, &units.xmlProblems()})
            warnOfEachInItsFile(*faults);
        chooseTeam([&] { return units.factions(); });
        std::vector<Subject> subjects = chosenUnits(units, arguments_.items);
        if (arguments_.missingIcons)
            subjects = forMissingIcons(subjects, arguments_.items.empty(), units, *install);
        options_.intent.mod = install->layers();
        const AssetFinder finder(install);
        return run(subjects, finder.ofMod());
    }

private:
    void chooseTeam(const std::function<std::vector<game::Faction>()>& factionsOfMod) {
        if (!arguments_.team.empty())
            team_ = teamFrom(arguments_.team, factionsOfMod);
    }

    game::TexturedFigure load(const Subject& subject, const game::Assets& assets) {
        const int side = arguments_.output.empty() ? 1 : game::textureSideFor(size_);
        return {game::assemble(subject.unit.assembly, levels_, assets, progress_), assets, side, cache_, progress_};
    }

    TileSourcePtr pictureOf(const Subject& subject, const game::Assets& assets) {
        const game::TexturedFigure loaded = load(subject, assets);
        const render::Camera camera = arguments_.missingIcons && !angles_
                                          ? loaded.iconCamera(subject.unit, size_)
                                          : loaded.fittedCamera(angles_.value_or(game::TexturedFigure::usualAngles),
                                                                size_, {.ignoresGlows = arguments_.missingIcons});
        render::Shot shot = loaded.shot(camera, size_, team_.value_or(subject.unit.colour));
        shot.isFlat = arguments_.flat;
        return inFile(loaded.figure->hull.text(),
                      [&] { return tessera::pictureOf(render::pictureOf(shot)->readAll(progress_)); });
    }

    void warnOfLevel(const std::string& name, const char* flag, const std::optional<int>& wanted,
                     const std::set<int>& levels) {
        if (wanted && !levels.contains(*wanted) && (*wanted != 0 || !levels.empty()))
            warn(fmt::format("{}: it has no level {} for {}, so its nearest is shown", name, *wanted, flag));
    }

    /// Adds its row to the JSON. Returns whether it has anything to draw.
    bool inspect(const Subject& subject, const game::Assets& assets, Json& row) {
        const game::TexturedFigure loaded = load(subject, assets);
        const game::Figure& figure = *loaded.figure;
        const std::string& name = subject.unit.name;
        std::vector<std::string> textures;
        for (const game::Figure::Texture& texture : figure.textures)
            textures.push_back(texture.name);
        std::ranges::sort(textures, {}, foldCase);
        row["model"] = figure.hull.fileName();
        row["triangles"] = figure.triangles;
        row["bounds"] = boundsJson(figure);
        row[figure.isParticleSystem ? "particle_textures" : "textures"] = textures;
        row["missing"] = loaded.missing();
        row["warnings"] = loaded.warnings();
        for (const std::string& warning : loaded.warnings())
            warn(fmt::format("{}: {}", name, warning));
        if (!loaded.missing().empty())
            warn(fmt::format("{}: not found: {}", name, listText(loaded.missing(), 8)));
        warnOfLevel(name, "--lod", arguments_.lod, figure.detailLevels);
        warnOfLevel(name, "--alt", arguments_.alt, figure.damageLevels);
        options_.intent.sources.push_back(figure.hull.file);
        for (const game::TexturedFigure::Texture& texture : loaded.textures)
            if (texture.file)
                options_.intent.sources.push_back(texture.file->location.file);
        return loaded.showsAnything() && !(arguments_.missingIcons && figure.isParticleSystem);
    }

    ExitCode run(const std::vector<Subject>& subjects, const game::Assets& assets) {
        const bool isOneImage = codecOfSuffix(arguments_.output) && !isFolder(toPath(arguments_.output));
        if (isOneImage && (subjects.size() != 1 || !canWrite(*codecOfSuffix(arguments_.output))))
            fail(ErrorKind::Usage, "-o must name a folder, or for one picture a .png, .tga, .bmp or .dds");
        Json rows = Json::array();
        PlacedEntries pictures;
        bool hasFailed = false;
        for (const Subject& subject : subjects) {
            Json row{{"name", subject.unit.name}, {"model", subject.unit.assembly.hull}, {"triangles", 0},
                     {"bounds", nullptr},         {"textures", Json::array()},           {"missing", Json::array()},
                     {"warnings", Json::array()}};
            try {
                if (const bool isDrawable = inspect(subject, assets, row); !isDrawable && !arguments_.output.empty())
                    fail(ErrorKind::Refused, "it has nothing to draw");
                const auto entry = std::make_shared<SimpleEntry>();
                entry->name = subject.fileStem;
                entry->size = size_;
                entry->openPicture = [this, &subject, &assets] { return pictureOf(subject, assets); };
                pictures.push_back({entry});
            } catch (Error& error) {
                progress_.throwIfCancelled();
                const bool isAbsent = error.kind == ErrorKind::CompanionMissing;
                if (isAbsent)
                    row["missing"].push_back(subject.unit.assembly.hull);
                error.file = error.file.empty() ? subject.unit.name : error.file;
                const bool isFailure = subject.isNamed || (!isAbsent && error.kind != ErrorKind::Refused);
                isFailure ? report(error) : warn("left out " + describe(error));
                hasFailed |= isFailure;
            }
            rows.push_back(std::move(row));
        }
        if (!arguments_.output.empty() && !pictures.empty())
            hasFailed |= !write(pictures, isOneImage);
        else if (!arguments_.output.empty() && !hasFailed)
            note("There is nothing to draw.");
        if (arguments_.json)
            printJson({{"renders", rows}});
        return hasFailed ? Failure : Success;
    }

    bool write(const PlacedEntries& pictures, bool isOneImage) {
        const Path target = toPath(arguments_.output);
        const ExportResult result =
            isOneImage ? exportToFile(pictures.front().entry, target, options_, progress_)
                       : exportToFolder(planExport(pictures, options_, progress_), target, options_, progress_);
        warnOf(result.warnings);
        for (const Error& failure : result.failures)
            report(failure);
        note(isOneImage ? "Wrote " + arguments_.output
                        : fmt::format("Wrote {} to {}", counted(result.files.size(), "picture", "pictures"),
                                      arguments_.output));
        return result.failures.empty();
    }

    const Arguments& arguments_;
    Progress& progress_;
    game::Levels levels_;
    Size size_;
    std::optional<render::Angles> angles_;
    std::optional<glm::vec3> team_;
    ExportOptions options_;
    game::TextureCache cache_;
};

} // namespace

ExitCode renderModels(const Arguments& arguments, Progress& progress) {
    if (arguments.output.empty() && !arguments.json)
        fail(ErrorKind::Usage, "name the image or folder to write with -o, or ask for --json");
    RenderJob job(arguments, progress);
    return isFolder(toPath(arguments.file)) ? job.runOnMod() : job.runOnModel();
}

} // namespace tessera::cli

#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/game/bar/bar_scene.h"
#include "core/tasks/choosing.h"
#include "core/tasks/export.h"

#include <fmt/ranges.h>

#include <cmath>

namespace tessera::cli {
namespace {

game::Staging stagingFrom(const Arguments& arguments) {
    using enum game::ButtonState;
    game::Staging staging{.shell = arguments.bar == "galactic" ? game::galacticBar : game::tacticalBar,
                          .variant = arguments.variant.value_or(0)};
    if (!arguments.screen.empty())
        staging.screen = sizeFrom(arguments.screen, "--screen");
    game::requireScreenWithinLimits(staging.screen);
    staging.state = arguments.state == "hover"      ? Hovered
                    : arguments.state == "pressed"  ? Pressed
                    : arguments.state == "disabled" ? Disabled
                                                    : Rest;
    return staging;
}

/// In the order of the patterns.
Entries iconsFrom(const std::vector<std::string>& patterns, const game::Artwork& artwork) {
    Entries icons;
    for (const std::string& pattern : patterns) {
        if (!artwork.atlas)
            fail(ErrorKind::CompanionMissing, "there are no icons to show: {}", artwork.atlasFault);
        for (const EntryPtr& icon : entriesToRead(*artwork.atlas, {pattern}))
            if (icon->position && std::ranges::count(icons, icon) == 0)
                icons.push_back(icon);
    }
    return icons;
}

void requireVariant(const game::Shell& shell, int variant) {
    const std::vector<int> variants = shell.model->variants();
    if (variants.empty())
        warn(fmt::format("--variant changes nothing, since {} has no variants", shell.component->model));
    else if (std::ranges::count(variants, variant) == 0)
        failIn(shell.file->location.text(), ErrorKind::Refused,
               fmt::format("it has no variant {}, only {}", variant, fmt::join(variants, ", ")));
}

/// Without a shell there are only plain slots, which are of use when there are icons to put there.
void reportMissingShell(const Error& fault, const game::Install& install, bool hasIcons) {
    if (fault.kind != ErrorKind::CompanionMissing)
        throw fault;
    const std::string cause = fault.what() + std::string(install.chain().game() ? "" : " (name the game with --game)");
    if (!hasIcons)
        fail(fault.kind, "{}", cause);
    warn(cause + "; the icons are shown in plain slots");
}

void printAnchors(const game::BarScene& scene) {
    const auto rounded = [](double units) { return std::round(units * 1000) / 1000; };
    Json components = Json::array();
    for (const game::BarScene::Anchor& anchor : scene.anchors)
        components.push_back({{"name", anchor.component},
                              {"x", rounded(anchor.place.x)},
                              {"y", rounded(anchor.place.y)},
                              {"shown", anchor.isShown}});
    printJson({{"components", components}});
}

void writePicture(const game::BarScene& scene, const Arguments& arguments, const game::Install& install,
                  Progress& progress) {
    const Path target = toPath(arguments.output);
    ExportOptions options{.intent = arguments.intent()};
    options.intent.mod = install.layers();
    options.intent.sources = install.sources();
    const EntryPtr picture = entryOfView({.open = [&] { return scene.picture; }}, "bar");
    reportSave({{{target}}, exportToFile(picture, target, options, progress).warnings});
}

} // namespace

ExitCode preview(const Arguments& arguments, Progress& progress) {
    if (arguments.output.empty() && !arguments.json)
        fail(ErrorKind::Usage, "name the image to write with -o, or ask for --json");
    if (!arguments.output.empty() && !canWrite(codecOfSuffix(arguments.output).value_or(Codec::Jpeg)))
        fail(ErrorKind::Usage, "{} must end in .png, .tga, .bmp or .dds", arguments.output);
    game::Staging staging = stagingFrom(arguments);

    const game::InstallPtr install = arguments.openInstall(progress);
    const game::CommandBar bar(*install, game::findLoadedXml(*install, progress).files);
    const game::Artwork artwork = game::artworkOf(*install);
    staging.sprites = iconsFrom(arguments.items, artwork);
    if (const std::optional<Error> fault = bar.faultOf(staging.shell))
        reportMissingShell(*fault, *install, !staging.sprites.empty());
    else if (arguments.variant)
        requireVariant(*bar.shellNamed(staging.shell), *arguments.variant);

    const game::BarScene scene = game::stageBar(bar, artwork, staging, progress);
    for (const std::string& warning : scene.warnings)
        warn(warning);
    if (!arguments.output.empty())
        writePicture(scene, arguments, *install, progress);
    if (arguments.json)
        printAnchors(scene);
    return Success;
}

} // namespace tessera::cli

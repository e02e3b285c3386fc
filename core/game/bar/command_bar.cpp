#include "core/game/bar/command_bar.h"

#include <unordered_set>

namespace tessera::game {

namespace {

void readModelOf(Shell& shell, const Install& install, bool isOverLimit) {
    const Hits hits = shell.component->model.empty() ? Hits() : install.findModel(shell.component->model);
    if (hits.empty())
        return;
    shell.file = hits.front();
    try {
        if (isOverLimit)
            fail(ErrorKind::OverLimit, "the shells before it have over {} triangles, which is the limit",
                 CommandBar::mostTrianglesOfAll);
        shell.model = std::make_shared<const ShellModel>(readShellModel(install.read(hits.front())));
    } catch (Error& error) {
        error.file = hits.front().location.text();
        shell.failure = error;
    }
}

bool isNumbered(const std::string& name, std::string_view lead) {
    return name.size() > lead.size() && equalsIgnoringAsciiCase(name.substr(0, lead.size()), lead) &&
           name.find_first_not_of("0123456789", lead.size()) == std::string::npos;
}

/// Empty when both kinds of screen show that place.
std::string screensThatLose(Spot place) {
    const bool isOffBoth = place.x < 0 || place.y < 0 || place.y > canvasHeight || place.x > canvasHeight * 16 / 9;
    return isOffBoth ? "4:3 and 16:9" : place.x > canvasWidth ? "4:3" : "";
}

} // namespace

bool isUnitSlot(const Component& component) {
    return isNumbered(component.name, "s_select_") || isNumbered(component.name, "b_Create_");
}

bool Shell::isBar() const {
    return equalsIgnoringAsciiCase(name(), tacticalBar) || equalsIgnoringAsciiCase(name(), galacticBar);
}

CommandBar::CommandBar(const Install& install, const std::vector<LoadedFile>& files)
    : lacksGame_(!install.chain().isComplete()) {
    for (const LoadedFile& file : files)
        if (file.kind == FileKind::CommandBar)
            readXml(install, file.hit);
    // The first of a name wins.
    std::unordered_set<std::string> names;
    for (Component& component : std::exchange(components_, {})) {
        const bool isFirst = names.insert(upperAscii(component.name)).second;
        if (isFirst && !component.name.empty())
            components_.push_back(std::move(component));
    }
    readShells(install);
    placeComponents();
}

void CommandBar::readXml(const Install& install, const Hit& file) {
    try {
        ComponentFile read = readComponents(*install.read(file), file);
        std::ranges::move(read.components, std::back_inserter(components_));
        if (!read.faults.empty())
            warnings_.push_back(fmt::format("components may be missing, since {} is ill-formed in line {}: {}",
                                            file.file, read.faults[0].line, read.faults[0].message));
    } catch (const Error& error) {
        warnings_.push_back(fmt::format("the components of {} are missing: {}", file.file, error.what()));
    }
}

void CommandBar::readShells(const Install& install) {
    std::size_t triangles = 0;
    for (const Component& component : components_) {
        Shell shell{&component};
        if (component.kind != Component::Kind::Shell || (shells_.size() >= mostShells && !shell.isBar()))
            continue;
        readModelOf(shell, install, triangles > mostTrianglesOfAll && !shell.isBar());
        triangles += shell.model ? shell.model->triangleCount : 0;
        shells_.push_back(std::move(shell));
    }
}

void CommandBar::placeComponents() {
    for (const Component& component : components_) {
        bool isTaken = false;
        for (Shell& shell : shells_) {
            const ShellModel::Bone* bone = shell.model ? shell.model->boneNamed(component.name) : nullptr;
            if (!bone || component.kind == Component::Kind::Shell)
                continue;
            const bool takesPart = equalsIgnoringAsciiCase(shell.component->group, "Shells");
            shell.placed.push_back({&component, *bone, !(takesPart && isTaken)});
            isTaken |= takesPart;
        }
    }
}

const Shell* CommandBar::shellNamed(std::string_view name) const {
    const auto found =
        std::ranges::find_if(shells_, [&](const Shell& shell) { return equalsIgnoringAsciiCase(shell.name(), name); });
    return found == shells_.end() ? nullptr : &*found;
}

std::optional<Error> CommandBar::faultOf(std::string_view shellName) const {
    const Shell* shell = shellNamed(shellName);
    if (shell && shell->file)
        return shell->failure;

    const std::string what =
        !shell ? fmt::format("no CommandBarComponents.xml declares the shell {}", shellName)
        : shell->component->model.empty()
            ? fmt::format("the shell {} names no model", shellName)
            : fmt::format("the shell's model Data/Art/Models/{} was not found", shell->component->model);
    if (!shell && !warnings_.empty())
        return Error(ErrorKind::Damaged, what + "; " + warnings_.front());
    return Error(ErrorKind::CompanionMissing,
                 what + (lacksGame_ ? "; the game or a parent, which is not at hand, may have it" : ""));
}

Problems CommandBar::problems() const {
    Problems problems;
    for (const Shell& shell : shells_) {
        if (shell.failure)
            problems.push_back({.severity = Severity::Warning,
                                .code = "unreadable",
                                .message = shell.failure->what(),
                                .file = shell.failure->file,
                                .isInherited = shell.file->layer > 0});
        for (const PlacedComponent& placed : shell.placed) {
            const Component& button = *placed.component;
            const std::string screens = screensThatLose(placed.bone.place);
            const bool showsPicture =
                button.kind == Component::Kind::Button && (!button.sprites.empty() || isUnitSlot(button));
            if (screens.empty() || !shell.isBar() || !placed.belongsHere || !showsPicture)
                continue;
            problems.push_back(
                {.severity = Severity::Note,
                 .code = "button-off-screen",
                 .message = fmt::format("the button {} lies off the screen at {}: its bone in {} is at {:.0f}, {:.0f}",
                                        button.name, screens, shell.component->model, placed.bone.place.x,
                                        placed.bone.place.y),
                 .file = button.source.location.text(),
                 .line = button.line,
                 .isInherited = button.source.layer > 0 && shell.file->layer > 0});
        }
    }
    return problems;
}

} // namespace tessera::game

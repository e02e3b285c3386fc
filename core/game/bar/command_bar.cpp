#include "core/game/bar/command_bar.h"

#include <unordered_set>

namespace tessera::game {

namespace {

Shell loadShell(const Install& install, const Component& component) {
    Shell shell{&component};
    const Hits hits = component.model.empty() ? Hits() : install.find("Data/Art/Models/" + component.model);
    if (hits.empty())
        return shell;
    shell.file = hits.front();
    try {
        shell.model = readShellModel(*install.read(hits.front()));
    } catch (Error& error) {
        error.file = hits.front().location.text();
        shell.failure = error;
    }
    return shell;
}

/// Empty when both kinds of screen show that place.
std::string screensThatLose(Spot place) {
    const bool isOffBoth = place.x < 0 || place.y < 0 || place.y > canvasHeight || place.x > canvasHeight * 16 / 9;
    return isOffBoth ? "4:3 and 16:9" : place.x > canvasWidth ? "4:3" : "";
}

} // namespace

bool Shell::isBar() const {
    return equalsIgnoringAsciiCase(name(), tacticalBar) || equalsIgnoringAsciiCase(name(), galacticBar);
}

CommandBar::CommandBar(const Install& install, const std::vector<LoadedFile>& files)
    : lacksGame_(!install.chain().isComplete()) {
    std::unordered_set<std::string> names;
    for (const LoadedFile& file : files) {
        if (file.kind != FileKind::CommandBar)
            continue;
        try {
            for (Component& component : readComponents(*install.read(file.hit), file.hit))
                if (!component.name.empty() && names.insert(upperAscii(component.name)).second)
                    components_.push_back(std::move(component));
        } catch (const Error& error) {
            xmlFailure_ = error;
        }
    }
    for (const Component& component : components_)
        if (component.kind == Component::Kind::Shell && shells_.size() < mostShells)
            shells_.push_back(loadShell(install, component));
    placeComponents();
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
    if (!shell && xmlFailure_)
        return xmlFailure_;
    const std::string what =
        !shell ? fmt::format("no CommandBarComponents.xml declares the shell {}", shellName)
        : shell->component->model.empty()
            ? fmt::format("the shell {} names no model", shellName)
            : fmt::format("the shell's model Data/Art/Models/{} was not found", shell->component->model);
    return Error(ErrorKind::CompanionMissing,
                 what + (lacksGame_ ? "; the game or a parent, which is not at hand, may have it" : ""));
}

Problems CommandBar::offScreenNotes() const {
    Problems notes;
    for (const Shell& shell : shells_) {
        for (const PlacedComponent& placed : shell.placed) {
            const Component& button = *placed.component;
            const std::string screens = screensThatLose(placed.bone.place);
            // One without sprites is only a text.
            if (screens.empty() || !shell.isBar() || !placed.belongsHere || button.kind != Component::Kind::Button ||
                button.sprites.empty())
                continue;
            notes.push_back(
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
    return notes;
}

} // namespace tessera::game

#include "ui/units/icon_commands.h"

#include "core/archive/entry_matcher.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/model/selection.h"
#include "ui/units/icon_dialog.h"

#include <QAction>

namespace tessera::ui {
namespace {

std::string spriteNameFor(const game::Unit& unit) {
    const std::string name = unit.icon.empty() ? "i_button_" + unit.name : unit.icon;
    return upperAscii(suffixOf(name) == ".tga" ? name : withoutSuffix(name) + ".tga");
}

/// The first that has that file as its hull. Null for none.
const game::Unit* unitWithModel(const game::Units& units, const std::string& fileName) {
    const auto found = std::ranges::find_if(units.all(), [stem = withoutSuffix(fileName)](const game::Unit& unit) {
        const std::string& hull = unit.assembly.hull;
        return !unit.icon.empty() && equalsIgnoringCase(hull.substr(0, hull.find('.')), stem);
    });
    return found == units.all().end() ? nullptr : &*found;
}

ImportCommands::Gather gatherIcons(const std::vector<IconRequest>& requests, const std::optional<glm::vec3>& team) {
    return [requests, team](const Archive& atlas, const Progress& progress) {
        Imports icons(requests.size());
        parallelFor(requests.size(), [&](std::size_t i) {
            icons[i] = {.fileName = requests[i].name,
                        .pixels = requests[i].draw(team, progress),
                        .entryName = requests[i].name};
        });
        const EntryMatcher sprites(atlas);
        for (std::size_t i = 0; i < icons.size(); ++i)
            if (const Entries present = sprites.named(requests[i].name);
                requests[i].replacedSize && present.size() == 1)
                icons[i].replaces = present.front()->id;
        return icons;
    };
}

} // namespace

IconCommands::IconCommands(const Context& context, Actions& actions, const OpenMods& mods,
                           const ProblemsPanel& problems, ImportCommands& imports)
    : context_(context), mods_(mods), problems_(problems), imports_(imports), locateGame_(actions[Act::ModChain]) {
    actions.bind(
        Act::MakeIcon, [this] { makeIcons(); }, [this] { return !chosenUnits().empty(); });
}

std::vector<const game::Unit*> IconCommands::chosenUnits() const {
    const Mod* mod = mods_.current();
    if (!mod || !mod->uses())
        return {};
    const game::Units& units = mod->uses()->units();
    std::vector<const game::Unit*> ofProblems;
    for (const ProblemsModel::Row& row :
         problems_.isVisible() ? problems_.list().selectedProblems() : std::vector<ProblemsModel::Row>())
        if (const auto& missing = row.problem.missing;
            missing && !missing->atlas.empty() && !missing->lacksSuffix && units.withIcon(missing->name))
            ofProblems.push_back(units.withIcon(missing->name));
    if (!ofProblems.empty() && problems_.list().hasFocus())
        return ofProblems;

    std::vector<const game::Unit*> ofRows;
    const Nodes selected =
        context_.selection.nodes().empty() ? Nodes{context_.selection.current()} : context_.selection.nodes();
    for (const NodePtr& picked : selected) {
        for (const NodePtr& row : picked->kind == Node::Kind::Units ? picked->shown : Nodes{picked}) {
            const bool isSprite = selected.size() == 1 && row->entry() && row->entry()->position;
            const game::Unit* unit = mods_.modOf(row.get()) != mod ? nullptr
                                     : row->as<UnitNode>()         ? &row->as<UnitNode>()->unit()
                                     : isSprite                    ? units.withIcon(row->entry()->name)
                                     : selected.size() == 1 && row->isModel()
                                         ? unitWithModel(units, row->location().fileName())
                                         : nullptr;
            if (unit)
                ofRows.push_back(unit);
        }
    }
    return ofRows.empty() ? ofProblems : ofRows;
}

void IconCommands::makeIcons() {
    Mod& mod = *mods_.current();
    const std::vector<game::FoundAtlas>& found = mod.uses()->install().atlases();
    review(mod, chosenUnits(),
           mod.commandBar() ? mod.commandBar().archive()
           : found.empty()  ? nullptr
                            : found.front().index);
}

void IconCommands::review(Mod& mod, const std::vector<const game::Unit*>& units, const ArchivePtr& atlas) {
    std::map<std::string, Size> sizes;
    for (const EntryPtr& sprite : atlas ? atlas->entries() : Entries())
        sizes.emplace(upperAscii(sprite->name), sprite->size);
    std::vector<IconRequest> requests;
    std::map<std::string, std::size_t> indexOfName;
    for (const game::Unit* unit : units) {
        // Among many, those that the game shows without an icon are not meant.
        if (unit->icon.empty() && units.size() > 1)
            continue;
        const std::string name = spriteNameFor(*unit);
        const auto [known, isNew] = indexOfName.try_emplace(name, requests.size());
        if (isNew)
            requests.push_back({ModelSubject{mod.top()->art, *unit}, name,
                                sizes.contains(name) ? std::optional(sizes[name]) : std::nullopt});
        else if (const game::Unit* best = mod.uses()->units().withIcon(unit->icon); best && best->name == unit->name)
            requests[known->second].subject.unit = *unit;
    }
    if (requests.empty())
        return context_.say(tr("None of these units names an icon. Pick one by itself to make it one."));
    auto* dialog =
        new IconDialog(context_.window, context_.jobs, std::move(requests), BarSource(mod, context_.documents));
    connect(dialog, &QDialog::accepted, &mod,
            [this, dialog, &mod] { addToAtlas(mod, gatherIcons(dialog->chosen(), dialog->teamColour())); });
    dialog->open();
}

void IconCommands::addToAtlas(Mod& mod, const ImportCommands::Gather& icons) {
    if (mod.uses()->install().atlases().empty()) {
        if (const ArchiveRef made{newAtlases_[mod.top()->path]}) {
            context_.selection.set(context_.workspace.nodeOf(made));
            return imports_.gatherInto({made.target()}, icons);
        }
        // Queued, so that the dialog has gone.
        QMetaObject::invokeMethod(
            &mod, [this, &mod, icons] { offerNewAtlas(mod, icons); }, Qt::QueuedConnection);
        return;
    }
    mod.withAtlas(game::commandBar, [this, icons](const ArchiveRef& open) {
        context_.selection.set(context_.workspace.nodeOf(open, context_.selection.current().get()));
        imports_.gatherInto({open.target()}, icons);
    });
}

void IconCommands::offerNewAtlas(Mod& mod, const ImportCommands::Gather& icons) {
    const Path folder = mod.top()->path;
    const int answer =
        Dialogs::ask(context_.window,
                     tr("No atlas was found in the mod, its parents or its game.\n\nThe icons can go into a new one. "
                        "In the mod, that would hide all of the game's icons, so merge it into a copy of the game's "
                        "atlas before you play."),
                     {tr("Make a New Atlas"), tr("Locate the Game…"), tr("Cancel")}, 0);
    if (answer == 1)
        locateGame_->trigger();
    if (answer != 0)
        return;
    const Format* format = *std::ranges::find_if(formats(), &Format::isAtlas);
    context_.jobs.run(
        {}, this, [format](Progress& progress) { return format->pack({}, {}, progress); },
        [this, icons, folder](ArchivePtr atlas) {
            FileDocument& document =
                context_.opener.add({std::make_shared<OpenFile>(StoredArchive{std::move(atlas)}), {}});
            newAtlases_[folder] = &document;
            imports_.gatherInto({ArchiveRef{&document}.target()}, icons);
        });
}

} // namespace tessera::ui

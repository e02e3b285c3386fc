#include "ui/mod/mod_commands.h"

#include "core/archive/atlas.h"
#include "core/tasks/mod_repair.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/compare/compare_dialog.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/mod/chain_dialog.h"
#include "ui/mod/merged_rows.h"
#include "ui/mod/source_window.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"

#include <QAction>

#include <set>

namespace tessera::ui {
namespace {

bool isLostSprite(const Problem& problem) {
    return problem.missing && problem.fixable;
}

/// The nearest file that the one at `location` hides.
game::Hit hiddenBy(const game::Install& install, const Location& location) {
    const game::Hits hits = install.find(install.layers()->gamePathOf(location).value_or(""));
    const auto own = std::ranges::find(hits, location, &game::Hit::location);
    if (hits.end() - own < 2)
        failIn(location.text(), ErrorKind::Refused, "it hides no file of the game or a parent");
    return own[1];
}

} // namespace

ModCommands::ModCommands(const Context& context, Actions& actions, OpenMods& mods, ProblemsPanel& problems)
    : context_(context), actions_(actions), mods_(mods), problems_(problems) {
    const auto isInMod = [&] { return mods.current() != nullptr; };
    actions.bind(Act::OpenMod, [this] {
        if (const auto folder = Dialogs::folder(context_.window, tr("The Mod (the folder that holds Data)")))
            context_.jobs.run(
                {}, this, [folder](Progress&) { return os::realPath(*folder); },
                [this](const Path& real) { askForChain(real); });
    });
    actions.bind(
        Act::ModChain, [this] { askForChain(mods_.current()->top()->location().file); }, isInMod);
    actions.bind(
        Act::MergedView, [&] { mods.current()->setMerged(!mods.current()->isMerged()); }, isInMod);
    actions.bind(
        Act::Repair, [this] { repair(); }, [this] { return problems_.hasFixable() || hasLostSprites(); });
    actions.bind(
        Act::CompareHidden, [this] { compareWithHidden(); },
        [&] {
            const NodePtr& node = context.selection.current();
            return mods.current() && mods.current()->install() && (node->entry() || node->kind == Node::Kind::File);
        });
    connect(&mods, &OpenMods::changed, this, &ModCommands::followMod);
    connect(&mods, &OpenMods::checked, this, &ModCommands::followMod);
    const auto readAgain = [&mods] {
        if (mods.current())
            mods.current()->readAgain();
    };
    connect(actions[Act::Reload], &QAction::triggered, this, readAgain);
    connect(&problems, &ProblemsPanel::modCheckWanted, this, readAgain);
    connect(&problems.list(), &ProblemList::lineWanted, this, &ModCommands::showLine);
    followMod();
}

void ModCommands::askForChain(const Path& realFolder) {
    auto* dialog = new ChainDialog(context_.window, context_.jobs, realFolder, OpenMods::hintsFor(realFolder));
    connect(dialog, &QDialog::accepted, this, [this, dialog, realFolder] { mods_.open(realFolder, dialog->hints()); });
    dialog->open();
}

void ModCommands::followMod() {
    const Mod* mod = mods_.current();
    std::vector<CheckedFile> report;
    if (mod) {
        report = mod->files();
        report.insert(report.begin(), {.location = mod->top()->location(), .problems = mod->problems(), .isMod = true});
    }
    actions_[Act::MergedView]->setChecked(mod && mod->isMerged());
    for (const Act act : {Act::MergedView, Act::CommandBar})
        actions_[act]->setVisible(!mods_.all().empty());
    problems_.setModReport(std::move(report));
    actions_.refresh();
}

void ModCommands::showLine(const Mention& mention) {
    if (mention.line == 0)
        return context_.say(tr("%1 names it, and is no text file.").arg(shown(mention.path)));
    if (!source_)
        source_ = new SourceWindow(context_.window, context_.jobs);
    source_->showLine(mention);
}

bool ModCommands::hasLostSprites() const {
    return mods_.current() && std::ranges::any_of(mods_.current()->problems(), isLostSprite);
}

void ModCommands::repair() {
    if (problems_.hasFixable())
        context_.selection.archive().edit({tr("Repair %1"), &Archive::repaired});
    Mod* mod = mods_.current();
    if (!mod)
        return;
    std::set<std::string> atlases;
    for (const Problem& problem : mod->problems())
        if (isLostSprite(problem))
            atlases.insert(withoutSuffix(problem.missing->atlas));
    for (const std::string& name : atlases)
        mod->withAtlas(name, [this, name, uses = mod->uses(), lost = mod->problems()](const ArchiveRef& atlas) {
            context_.selection.set(context_.workspace.nodeOf(atlas, context_.selection.current().get()));
            atlas.edit({.title = tr("Restore %1"),
                        .change =
                            [=](const Archive& now, Progress& progress) {
                                return withLostSprites(now.shared_from_this(), uses->install(), lost, progress, name);
                            },
                        .then =
                            [this](const Changes& changes) {
                                context_.say(tr("Copied %1 from the hidden atlases. Save to keep the result.")
                                                 .arg(shown(listText(namesOf(changes.added)))));
                            }});
        });
}

void ModCommands::compareWithHidden() {
    const NodePtr node = context_.selection.current();
    const ArchiveRef open =
        node->isOpen() || (node->entry() && !node->entry()->isFile()) ? node->nearestArchive() : ArchiveRef();
    using Found = std::pair<game::Hit, std::vector<Difference>>;
    context_.jobs.run(
        tr("Comparing"), this,
        [install = mods_.current()->install(), location = open ? open.location() : node->location(),
         snapshot = open ? open.document->snapshot(open.member) : nullptr, file = node->content()](Progress& progress) {
            const game::Hit hidden = hiddenBy(*install, location);
            if (snapshot)
                return Found{hidden, compareEntries(snapshot(progress)->entries(),
                                                    openHit(*install, hidden).archive->entries(), progress)};
            const EntryPtr other = entryOfFile(file->name, [install, hidden] { return install->read(hidden); });
            return Found{hidden, compareEntries({file}, {other}, progress)};
        },
        [this, open, node](const Found& found) {
            const auto& [hidden, differences] = found;
            if (differences.empty())
                context_.say(tr("It is the same as in %1.").arg(originOf(hidden)));
            else if (node->isPlainFile())
                showLine({.path = hidden.location.text(), .line = 1});
            else if (const ArchiveRef here = open ? open : node->owningArchive())
                (new CompareDialog(context_.window, context_.jobs, here, originOf(hidden), differences,
                                   loosePictureAt(context_.workspace, node)))
                    ->show();
        });
}

} // namespace tessera::ui

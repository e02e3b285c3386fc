#include "ui/mod/mod_commands.h"

#include "core/archive/atlas.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/editor/widgets/text_difference.h"
#include "ui/mod/chain_dialog.h"
#include "ui/mod/merged_rows.h"
#include "ui/mod/own_copies.h"
#include "ui/mod/source_window.h"
#include "ui/mod/submod_dialog.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"

#include <QAction>
#include <QLabel>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

/// The nearest file that the one at `location` hides.
game::Hit hiddenBy(const game::Install& install, const Location& location) {
    const game::Hits hits = install.find(install.layers()->gamePathOf(location).value_or(""));
    const auto own = std::ranges::find(hits, location, &game::Hit::location);
    if (hits.end() - own < 2)
        failIn(location.text(), ErrorKind::Refused, "it hides no file of the game or a parent");
    return own[1];
}

void showDifferingLines(QWidget* parent, const QString& file, const QString& hidden,
                        const TextDifference::Lines& lines) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(ModCommands::tr("Lines That Differ"));
    Dialogs::resize(*dialog, {860, 460});
    auto* text = new TextDifference;
    text->showLines(lines);
    auto* layout = new QVBoxLayout(dialog);
    layout->addWidget(plainLabel(
        ModCommands::tr("%1: + marks what only this one has, and - what only that of %2 has.").arg(file, hidden)));
    layout->addWidget(text);
    dialog->show();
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
    actions.bind(Act::NewSubmod, [this] { askForSubmod(); });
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
    if (suffixOf(mention.path) == ".alo") {
        context_.jobs.run(
            {}, this, [path = tessera::toPath(mention.path)](Progress&) { return locate(path); },
            [this](const Location& file) { Q_EMIT modelWanted(file); });
        return;
    }
    if (mention.line == 0)
        return context_.say(tr("%1 names it, and is no text file.").arg(shown(mention.path)));
    if (!source_)
        source_ = new SourceWindow(context_.window, context_.jobs);
    NodePtr row;
    if (const Mod* mod = mods_.current())
        mod->top()->forEach([&](Node& node) {
            if (node.isPlainFile() && node.location().text() == mention.path && OwnCopies::canEditExternally(node))
                row = node.shared_from_this();
        });
    const auto edit = [this, row] {
        if (row->parent)
            Q_EMIT editorWanted(row);
    };
    source_->showLine(mention, row ? edit : std::function<void()>());
}

void ModCommands::askForSubmod() {
    const ModLayersPtr mod = context_.selection.mod();
    const bool canBeParent = mod && !mod->top().isGame();
    auto* dialog = new SubmodDialog(context_.window, context_.jobs,
                                    canBeParent ? std::optional(game::InstalledMod{mod->top().name, mod->top().folder})
                                                : std::nullopt);
    connect(dialog, &SubmodDialog::created, this,
            [this](const Path& folder) { mods_.open(folder, OpenMods::hintsFor(folder)); });
    dialog->open();
}

void ModCommands::compareWithHidden() {
    const NodePtr node = context_.selection.current();
    const ArchiveRef open =
        node->isOpen() || (node->entry() && !node->entry()->isFile()) ? node->nearestArchive() : ArchiveRef();
    struct Found {
        game::Hit hidden;
        std::vector<Difference> differences;
        std::optional<TextDifference::Lines> lines;
    };
    context_.jobs.run(
        tr("Comparing"), this,
        [install = mods_.current()->install(), location = open ? open.location() : node->location(),
         snapshot = open ? open.document->snapshot(open.member) : nullptr, file = node->content()](Progress& progress) {
            const game::Hit hidden = hiddenBy(*install, location);
            if (snapshot)
                return Found{hidden, compareEntries(snapshot(progress)->entries(),
                                                    openHit(*install, hidden).archive->entries(), progress)};
            const EntryPtr other = entryOfFile(file->name, [install, hidden] { return install->read(hidden); });
            return Found{hidden, compareEntries({file}, {other}, progress), TextDifference::between(other, file)};
        },
        [this, node](const Found& found) {
            const auto& [hidden, differences, lines] = found;
            if (differences.empty())
                context_.say(tr("It is the same as in %1.").arg(originOf(hidden)));
            else if (lines)
                showDifferingLines(context_.window, node->label, originOf(hidden), *lines);
            else if (node->isPlainFile())
                context_.say(tr("Its bytes differ from those in %1.").arg(originOf(hidden)));
            else
                Q_EMIT compared(node, originOf(hidden), differences);
        });
}

} // namespace tessera::ui

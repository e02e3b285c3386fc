#include "ui/mod/open_mods.h"

#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

namespace tessera::ui {
namespace {

QVariantMap choicesOf(const Path& folder) {
    return settings::get(settings::modChoices).toMap().value(fromPath(folder)).toMap();
}

void rememberChoices(const Mod& mod) {
    const game::ChainHints& hints = mod.hints();
    QVariantMap own{{"merged", mod.isMerged()}};
    if (hints.game)
        own["game"] = fromPath(*hints.game);
    if (hints.parents) {
        QStringList parents;
        std::ranges::transform(*hints.parents, std::back_inserter(parents), fromPath);
        own["parents"] = parents;
    }
    if (own == choicesOf(mod.top()->place.file))
        return;
    QVariantMap all = settings::get(settings::modChoices).toMap();
    all[fromPath(mod.top()->place.file)] = own;
    settings::set(settings::modChoices, all);
    if (hints.game && !hints.game->empty())
        settings::set(settings::lastGame, fromPath(*hints.game));
}

} // namespace

OpenMods::OpenMods(const Context& context) : context_(context) {
    connect(&context.workspace, &Workspace::opened, this, &OpenMods::consider);
    connect(&context.selection, &Selection::changed, this, &OpenMods::followSelection);
}

game::ChainHints OpenMods::hintsFor(const Path& realFolder) {
    game::ChainHints hints{.searchesComputer = true};
    if (const QString last = settings::get(settings::lastGame).toString(); !last.isEmpty())
        hints.rememberedGame = toPath(last);
    const QVariantMap own = choicesOf(realFolder);
    if (own.contains("game"))
        hints.game = toPath(own["game"].toString());
    if (own.contains("parents"))
        hints.parents.emplace();
    for (const QString& parent : own.value("parents").toStringList())
        hints.parents->push_back(toPath(parent));
    return hints;
}

void OpenMods::open(const Path& realFolder, const game::ChainHints& hints) {
    const NodePtr top = context_.workspace.topRowFor(realFolder);
    if (Mod* known = modOf(top.get())) {
        known->setMerged(true);
        known->setHints(hints);
    } else {
        attach(top, hints, true);
    }
    Q_EMIT context_.workspace.opened(top);
}

void OpenMods::consider(const NodePtr& node) {
    if (node->kind != Node::Kind::Folder || &node->top() != node.get() || modOf(node.get()))
        return;
    const QVariantMap choices = choicesOf(node->place.file);
    context_.jobs.run(
        {}, this,
        [folder = node->place.file, isKnown = !choices.isEmpty()](Progress&) {
            // A game's folder stays a plain one, which can be saved to, unless it was opened as a mod.
            return isKnown || (game::looksLikeModOrGame(folder) && !game::findChain(folder).layers.front().isGame());
        },
        [this, node, isMerged = choices.value("merged").toBool()](bool isMod) {
            if (isMod && node->parent && !modOf(node.get()))
                attach(node, hintsFor(node->place.file), isMerged);
        });
}

void OpenMods::attach(const NodePtr& top, const game::ChainHints& hints, bool isMerged) {
    Mod* mod = mods_.emplace_back(std::make_unique<Mod>(context_, top, hints, isMerged)).get();
    connect(mod, &Mod::changed, this, [this, mod] {
        if (!mod->install()->chain().layers.front().isGame())
            rememberChoices(*mod);
        Q_EMIT changed();
    });
    followSelection();
}

Mod* OpenMods::modOf(const Node* node) const {
    for (const std::unique_ptr<Mod>& mod : mods_)
        if (node && node->parent && mod->top().get() == &node->top())
            return mod.get();
    return nullptr;
}

Mod* OpenMods::current() const {
    return modOf(context_.selection.current().get());
}

void OpenMods::followSelection() {
    const bool closed = std::erase_if(mods_, [](const std::unique_ptr<Mod>& mod) { return !mod->top()->parent; }) > 0;
    if (std::exchange(announced_, current()) != current() || closed)
        Q_EMIT changed();
}

} // namespace tessera::ui

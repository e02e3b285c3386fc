#include "ui/mod/open_mods.h"

#include "core/io/system/paths.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

namespace tessera::ui {
namespace {

QVariantMap choicesOf(const Path& folder) {
    return settings::get(settings::modChoices).toMap().value(fromPath(folder)).toMap();
}

/// `hints`, with the game and the parents of `layers` named outright where they would not be found. The choices that a
/// crash kept from being remembered come back that way. Reads from disk.
game::ChainHints hintsReaching(const ModLayers& layers, game::ChainHints hints) {
    const std::vector<Layer> found = game::findChain(layers.top().folder, hints).layers;
    std::vector<Path> parents;
    bool lacksParent = false;
    for (const Layer& layer : layers.all()) {
        if (&layer == &layers.top() || !isFolder(layer.folder))
            continue;
        const bool isLacking = std::ranges::count(found, layer.folder, &Layer::folder) == 0;
        if (layer.role == Layer::Role::Parent) {
            parents.push_back(layer.folder);
            lacksParent |= isLacking;
        } else if (layer.role == Layer::Role::Game && isLacking && !hints.game) {
            hints.game = layer.folder;
        }
    }
    if (lacksParent && !hints.parents)
        hints.parents = parents;
    return hints;
}

void rememberChoices(const Mod& mod) {
    const game::ChainHints& hints = mod.hints();
    QVariantMap own{{"merged", mod.isMerged()}};
    if (hints.game)
        own["game"] = fromPath(*hints.game);
    if (!hints.variant.empty())
        own["variant"] = QString::fromStdString(hints.variant);
    if (hints.parents) {
        QStringList parents;
        std::ranges::transform(*hints.parents, std::back_inserter(parents), fromPath);
        own["parents"] = parents;
    }
    if (own == choicesOf(mod.top()->path))
        return;
    QVariantMap all = settings::get(settings::modChoices).toMap();
    all[fromPath(mod.top()->path)] = own;
    settings::set(settings::modChoices, all);
    if (hints.game && !hints.game->empty())
        settings::set(settings::lastGame, fromPath(*hints.game));
}

} // namespace

OpenMods::OpenMods(const Context& context) : context_(context) {
    connect(&context.workspace, &Workspace::opened, this, &OpenMods::consider);
    connect(&context.opener, &Opener::modWanted, this, &OpenMods::restore);
    connect(&context.selection, &Selection::picked, this, &OpenMods::followSelection);
    connect(&context.tree, &RowTree::changed, this, &OpenMods::followSelection);
}

game::ChainHints OpenMods::hintsFor(const Path& realFolder) {
    game::ChainHints hints{.searchesComputer = true};
    if (const QString last = settings::get(settings::lastGame).toString(); !last.isEmpty())
        hints.rememberedGame = toPath(last);
    const QVariantMap own = choicesOf(realFolder);
    hints.variant = own.value("variant").toString().toStdString();
    if (own.contains("game"))
        hints.game = toPath(own["game"].toString());
    if (own.contains("parents"))
        hints.parents.emplace();
    for (const QString& parent : own.value("parents").toStringList())
        hints.parents->push_back(toPath(parent));
    return hints;
}

void OpenMods::open(const Path& realFolder, const game::ChainHints& hints) {
    FolderNode& top = context_.workspace.topRowFor(realFolder);
    if (Mod* known = modOf(&top)) {
        known->setMerged(true);
        known->setHints(hints);
    } else {
        attach(top, hints, true);
    }
    Q_EMIT context_.workspace.opened(top.shared_from_this());
}

void OpenMods::restore(FolderNode& top, const ModLayersPtr& layers, bool isFromOtherLayer) {
    if (Mod* known = modOf(&top))
        return isFromOtherLayer ? known->setMerged(true) : void();
    context_.workspace.setMod(top, layers);
    context_.jobs.run(
        {}, this, [layers, hints = hintsFor(top.path)](Progress&) { return hintsReaching(*layers, hints); },
        [this, row = shared(top), isFromOtherLayer](const game::ChainHints& hints) {
            const bool isMerged = isFromOtherLayer || choicesOf(row->path).value("merged", true).toBool();
            if (Mod* known = modOf(row.get()))
                known->setMerged(known->isMerged() || isFromOtherLayer);
            else if (row->parent)
                attach(*row, hints, isMerged);
        });
}

void OpenMods::consider(const NodePtr& node) {
    if (node->kind != Node::Kind::Folder || !node->isTopLevel() || modOf(node.get()))
        return;
    const QVariantMap choices = choicesOf(node->location().file);
    context_.jobs.run(
        {}, this,
        [folder = node->location().file, isKnown = !choices.isEmpty()](Progress&) {
            // A game's folder stays a plain one, which can be saved to, unless it was opened as a mod.
            return isKnown || (game::looksLikeModOrGame(folder) && !game::findChain(folder).layers.front().isGame());
        },
        [this, node, isMerged = choices.value("merged").toBool()](bool isMod) {
            if (isMod && node->parent && !modOf(node.get()))
                attach(*node->as<FolderNode>(), hintsFor(node->location().file), isMerged);
        });
}

void OpenMods::attach(FolderNode& top, const game::ChainHints& hints, bool isMerged) {
    Mod* mod = mods_.emplace_back(std::make_unique<Mod>(context_, top, hints, isMerged)).get();
    connect(mod, &Mod::changed, this, [this, mod] {
        if (!mod->install()->chain().layers.front().isGame())
            rememberChoices(*mod);
        Q_EMIT changed();
    });
    connect(mod, &Mod::checked, this, &OpenMods::checked);
    followSelection();
}

Mod* OpenMods::modOf(const Node* node) const {
    for (const std::unique_ptr<Mod>& mod : mods_)
        if (node && node->parent && mod->top().get() == &node->top())
            return mod.get();
    return nullptr;
}

Mod* OpenMods::modOf(const Document& document) const {
    for (const std::unique_ptr<Mod>& mod : mods_)
        if (document.mod() && document.mod()->top().folder == mod->top()->path)
            return mod.get();
    return nullptr;
}

Mod* OpenMods::current() const {
    return modOf(context_.selection.current().get());
}

void OpenMods::followSelection() {
    const bool closed = std::erase_if(mods_, [](const std::unique_ptr<Mod>& mod) { return !mod->top()->parent; }) > 0;
    if (announced_ == current() && !closed)
        return;
    announced_ = current();
    Q_EMIT changed();
}

} // namespace tessera::ui

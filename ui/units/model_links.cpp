#include "ui/units/model_links.h"

#include "core/game/models/uv_layout.h"
#include "ui/common/text.h"
#include "ui/model/art_source.h"
#include "ui/model/selection.h"

namespace tessera::ui {
namespace {

/// Null when it has none.
NodePtr fileRowAt(Node& scope, const Location& file) {
    NodePtr found;
    scope.forEach([&, name = shown(file.fileName())](Node& node) {
        if (!found && node.parent && node.as<OpenableNode>() && node.label.compare(name, Qt::CaseInsensitive) == 0 &&
            node.location().file == file.file && nameKey(node.location().member) == nameKey(file.member))
            found = node.shared_from_this();
    });
    return found;
}

} // namespace

ModelLinks::ModelLinks(const Context& context, const OpenMods& mods) : context_(context), mods_(mods) {
    connect(&context.tree, &RowTree::changed, this, [this] {
        if (request_)
            QMetaObject::invokeMethod(this, &ModelLinks::serveRequest, Qt::QueuedConnection);
    });
}

void ModelLinks::withRowOf(const Location& file, Then then) {
    if (const NodePtr& current = context_.selection.current())
        request_ = Request{file, current->top().shared_from_this(), std::move(then)};
    serveRequest();
}

void ModelLinks::serveRequest() {
    if (!request_)
        return;
    const Request request = *std::exchange(request_, std::nullopt);
    Mod* mod = mods_.modOf(request.top.get());
    if (const NodePtr row = fileRowAt(*request.top, request.file)) {
        request.then(row);
    } else if (mod && !mod->top()->isMerged) {
        // Only the game's view has rows for what the game or a parent supplies.
        request_ = request;
        mod->setMerged(true);
    } else if (request.top->parent) {
        context_.opener.open(tessera::toPath(request.file.text()), [this, request] {
            if (const NodePtr opened = fileRowAt(context_.tree.root(), request.file))
                request.then(opened);
        });
    }
}

std::vector<View> ModelLinks::uvViewsOf(const Node& row, const EntryPtr& texture) const {
    const Mod* mod = mods_.modOf(&row);
    if (!texture || !mod || !mod->uses() || !row.top().art || (row.entry() && !row.entry()->isFile()))
        return {};
    const std::string name = row.location().fileName();
    std::set<std::string> models;
    for (const game::Use& use : codecOfSuffix(name) ? mod->uses()->ofTexture(name) : std::vector<game::Use>())
        if (use.source == game::Use::Source::Model)
            models.insert(use.path);
    if (models.empty())
        return {};
    const auto readLayout = [models, name, art = row.top().art] {
        game::UvLayout layout;
        for (const std::string& path : models)
            if (const std::optional<game::Asset> model = art->finder().around(locate(tessera::toPath(path))).model({}))
                inFile(path, [&] { layout.add(game::readModel(model->bytes()), name); });
        return layout;
    };
    return {
        {uvView, "With UV layout", [=] { return pictureOf(readLayout().over(*texture->picture(), Progress::none())); }},
        {"uv", "UV layout alone",
         [=] { return pictureOf(readLayout().alone(texture->picture()->size(), Progress::none())); }}};
}

} // namespace tessera::ui

#include "ui/mod/repairs.h"

#include "core/tasks/mod_repair.h"
#include "ui/common/actions.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/model/opener.h"
#include "ui/model/row_tree.h"
#include "ui/model/selection.h"
#include "ui/model/workspace.h"

#include <set>

namespace tessera::ui {
namespace {

/// By names, since a report may have read the archive afresh.
ProblemTest isAmong(const Problems& problems) {
    const auto keyOf = [](const Problem& problem) {
        return problem.code + " " + (problem.entry ? problem.entry->name : "");
    };
    std::set<std::string> keys;
    std::ranges::transform(problems, std::inserter(keys, keys.end()), keyOf);
    return [keys, keyOf](const Problem& problem) { return keys.contains(keyOf(problem)); };
}

} // namespace

Repairs::Repairs(const Context& context, Actions& actions, const OpenMods& mods, const ProblemsPanel& problems)
    : context_(context), mods_(mods), problems_(problems) {
    actions.bind(
        Act::Repair, [this] { repair(); }, [&] { return !problems.toRepair().empty(); });
    connect(&context.tree, &RowTree::changed, this, [this] {
        if (!requests_.empty())
            QMetaObject::invokeMethod(this, &Repairs::serveRequests, Qt::QueuedConnection);
    });
}

void Repairs::repair() {
    std::map<std::string, Problems> lostByAtlas;
    const NodePtr& current = context_.selection.current();
    for (const ProblemsModel::Row& row : problems_.toRepair()) {
        if (row.problem.missing)
            lostByAtlas[withoutSuffix(row.problem.missing->atlas)].push_back(row.problem);
        else if (const auto known = std::ranges::find(requests_, row.location, &Request::archive);
                 known != requests_.end())
            known->problems.push_back(row.problem);
        else
            requests_.push_back({row.location, {row.problem}, current ? current->top().shared_from_this() : nullptr});
    }
    serveRequests();
    for (const auto& [atlas, lost] : lostByAtlas)
        if (Mod* mod = mods_.current())
            restoreSprites(*mod, atlas, lost);
}

void Repairs::serveRequests() {
    for (Request& request : std::exchange(requests_, {})) {
        Node& scope = request.top ? *request.top : context_.tree.root();
        const NodePtr own = rowAt(scope, request.archive);
        const NodePtr row = own ? own : rowAt(scope, {request.archive.file});
        if (own && own->isOpen()) {
            const auto change = [isWanted = isAmong(request.problems)](const Archive& archive, Progress& progress) {
                return archive.withRepairs(isWanted, progress);
            };
            own->ownArchive().edit(
                {.title = tr("Repair %1"), .change = change, .then = [this, name = own->label](const Changes&) {
                     context_.say(tr("Repaired %1. Save to keep the result.").arg(name));
                 }});
        } else if (row && row->isUnopened()) {
            requests_.push_back(std::move(request));
            context_.opener.load(row);
        } else {
            context_.warn({tr("%1 was not repaired, since it is not open here. F6 shows a mod's own MEGs.")
                               .arg(shown(request.archive.fileName()))});
        }
    }
}

void Repairs::restoreSprites(Mod& mod, const std::string& atlas, const Problems& lost) {
    mod.withAtlas(atlas, [this, atlas, lost, uses = mod.uses()](const ArchiveRef& open) {
        context_.selection.set(context_.workspace.nodeOf(open, context_.selection.current().get()));
        open.edit({.title = tr("Restore %1"),
                   .change =
                       [=](const Archive& now, Progress& progress) {
                           return withLostSprites(now.shared_from_this(), uses->install(), lost, progress, atlas);
                       },
                   .then =
                       [this](const Changes& changes) {
                           context_.say(tr("Copied %1 from the hidden atlases. Save to keep the result.")
                                            .arg(shown(listText(namesOf(changes.added)))));
                       }});
    });
}

} // namespace tessera::ui

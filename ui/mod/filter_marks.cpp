#include "ui/mod/filter_marks.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/tasks/mod_duplicates.h"
#include "ui/common/text.h"
#include "ui/model/workspace.h"

namespace tessera::ui {
namespace {

constexpr const char* isUnreferenced = "is:unreferenced";
constexpr const char* isIdentical = "is:identical";
constexpr const char* isOwn = "is:own";
constexpr const char* isHiding = "is:hiding";

std::function<bool(const Node&)> among(std::unordered_set<EntryId> ids) {
    return [ids = std::move(ids)](const Node& node) { return node.entry() && ids.contains(node.entry()->id); };
}

} // namespace

FilterMarks::FilterMarks(const Context& context, const OpenMods& mods)
    : context_(context), mods_(mods), search_(context.jobs) {
    RowTree& tree = context.tree;
    tree.setMark(isOwn, [](const Node& node) {
        return node.kind == Node::Kind::File && (!node.origin() || node.origin()->isOwn);
    });
    tree.setMark(isHiding, [](const Node& node) { return node.origin() && node.origin()->hidden; });
    connect(&tree, &RowTree::changed, this,
            [this] { QMetaObject::invokeMethod(this, &FilterMarks::followFilter, Qt::QueuedConnection); });
    connect(&mods, &OpenMods::changed, this, [this] {
        if (showsUnreferenced_)
            markUnreferenced();
    });
}

std::vector<std::pair<QString, QString>> FilterMarks::conditions() {
    return {{tr("Identical sprites"), isIdentical},
            {tr("Sprites of a mod that are not referenced"), isUnreferenced},
            {tr("Files that the mod itself supplies"), isOwn},
            {tr("Files that hide another"), isHiding}};
}

void FilterMarks::followFilter() {
    const Filter& filter = context_.tree.filter();
    if (filter.has(isIdentical)) {
        markIdentical();
    } else {
        searched_.clear();
        search_.cancel();
    }
    const bool wasShowing = std::exchange(showsUnreferenced_, filter.has(isUnreferenced));
    if (wasShowing || !showsUnreferenced_)
        return;
    markUnreferenced();
    QStringList warnings;
    for (const std::unique_ptr<Mod>& mod : mods_.all())
        warnings << shownLines(mod->unreferenced().warnings);
    warnings.removeDuplicates();
    context_.warn(mods_.all().empty() ? QStringList{tr("Open a mod to learn which sprites nothing names.")} : warnings);
}

void FilterMarks::markUnreferenced() {
    std::unordered_set<EntryId> ids;
    for (const std::unique_ptr<Mod>& mod : mods_.all()) {
        // The warnings say when these are only candidates.
        std::unordered_set<std::string> names(mod->unreferenced().names.begin(), mod->unreferenced().names.end());
        names.insert(mod->unreferenced().undecided.begin(), mod->unreferenced().undecided.end());
        const ArchiveRef atlas = mod->commandBar();
        for (const EntryPtr& sprite : atlas ? atlas.archive()->entries() : Entries())
            if (names.contains(sprite->name))
                ids.insert(sprite->id);
    }
    context_.tree.setMark(isUnreferenced, among(std::move(ids)));
}

void FilterMarks::markIdentical() {
    std::vector<ArchivePtr> atlases;
    context_.tree.root().forEach([&](const Node& node) {
        if (const ArchiveRef open = node.ownArchive();
            open && open.format().isAtlas() && !missingImageOf(*open.archive()))
            atlases.push_back(open.archive());
    });
    if (atlases == searched_)
        return;
    searched_ = atlases;
    search_.run(
        tr("Comparing sprites"),
        [atlases](Progress& progress) {
            std::vector<Entries> groups;
            for (const ArchivePtr& atlas : atlases)
                std::ranges::move(identicalSprites(*atlas, progress), std::back_inserter(groups));
            return groups;
        },
        [this](const std::vector<Entries>& groups) {
            std::unordered_set<EntryId> ids;
            QStringList lines;
            for (const Entries& group : groups) {
                std::vector<std::string> names;
                for (const EntryPtr& sprite : group) {
                    ids.insert(sprite->id);
                    names.push_back(sprite->name);
                }
                lines << tr("%1 have the same pixels").arg(shown(listText(names)));
            }
            context_.tree.setMark(isIdentical, among(std::move(ids)));
            context_.warn(lines);
        });
}

} // namespace tessera::ui

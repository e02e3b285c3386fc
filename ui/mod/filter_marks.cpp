#include "ui/mod/filter_marks.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/tasks/mod_duplicates.h"
#include "ui/common/text.h"
#include "ui/mod/texture_kinds.h"
#include "ui/model/workspace.h"

namespace tessera::ui {
namespace {

constexpr const char* isHiding = "is:hiding";

} // namespace

FilterMarks::FilterMarks(const Context& context, const OpenMods& mods)
    : context_(context), mods_(mods), search_(context.jobs) {
    RowTree& tree = context.tree;
    tree.setMark(isOwn, isOwnFile);
    tree.setMark(isUncompressed, isUncompressedTexture);
    tree.setMark(isWithoutMips, isTextureWithoutMips);
    tree.setMark(isHiding, [](const Node& node) { return node.origin() && node.origin()->hidden; });
    connect(&tree, &RowTree::changed, this,
            [this] { QMetaObject::invokeMethod(this, &FilterMarks::followFilter, Qt::QueuedConnection); });
    connect(&mods, &OpenMods::changed, this, [this] {
        if (showsUnreferenced_)
            markUnreferenced();
    });
}

std::vector<std::pair<QString, QString>> FilterMarks::conditions() {
    return {{tr("Identical sprites and textures"), isIdentical},
            {tr("Sprites and textures of a mod that nothing names"), isUnreferenced},
            {tr("Uncompressed textures"), isUncompressed},
            {tr("DDS textures without mips"), isWithoutMips},
            {tr("Files that the mod itself supplies"), isOwn},
            {tr("Files that hide another"), isHiding}};
}

void FilterMarks::followFilter() {
    const Filter& filter = context_.tree.filter();
    if (filter.has(isIdentical)) {
        markIdentical();
    } else {
        searched_ = {};
        search_.cancel();
    }
    const bool wasShowing = std::exchange(showsUnreferenced_, filter.has(isUnreferenced));
    if (wasShowing || !showsUnreferenced_)
        return;
    markUnreferenced();
    QStringList warnings;
    for (const std::unique_ptr<Mod>& mod : mods_.all())
        warnings << shownLines(mod->unreferenced().textures.empty() ? std::vector<std::string>()
                                                                    : mod->unreferenced().textureWarnings)
                 << shownLines(filter.has(isOwn) ? std::vector<std::string>() : mod->unreferenced().warnings);
    warnings.removeDuplicates();
    context_.warn(mods_.all().empty() ? QStringList{tr("Open a mod to learn which pictures nothing names.")}
                                      : warnings);
}

void FilterMarks::markUnreferenced() {
    std::unordered_set<EntryId> ids;
    std::vector<std::function<bool(const Node&)>> textures;
    for (const std::unique_ptr<Mod>& mod : mods_.all()) {
        textures.push_back(unreferencedTexturesOf(*mod));
        // The warnings say when these are only candidates.
        std::unordered_set<std::string> names(mod->unreferenced().names.begin(), mod->unreferenced().names.end());
        names.insert(mod->unreferenced().undecided.begin(), mod->unreferenced().undecided.end());
        const ArchiveRef atlas = mod->commandBar();
        for (const EntryPtr& sprite : atlas ? atlas.archive()->entries() : Entries())
            if (names.contains(sprite->name))
                ids.insert(sprite->id);
    }
    context_.tree.setMark(isUnreferenced, [ids, textures](const Node& row) {
        return (row.entry() && ids.contains(row.entry()->id)) ||
               std::ranges::any_of(textures, [&](const auto& isAmong) { return isAmong(row); });
    });
}

void FilterMarks::markIdentical() {
    Searched now;
    const bool wantsOwn = context_.tree.filter().has(isOwn);
    context_.tree.root().forEach([&](const Node& node) {
        if (const ArchiveRef open = node.ownArchive();
            open && open.format().isAtlas() && !missingImageOf(*open.archive()) && !wantsOwn)
            now.atlases.push_back(open.archive());
        if (isTexture(node) && (!wantsOwn || isOwnFile(node)))
            now.textures.push_back(node.content());
    });
    if (now == searched_)
        return;
    searched_ = now;
    search_.run(
        tr("Comparing pictures"),
        [now](Progress& progress) {
            std::vector<Entries> groups;
            for (const ArchivePtr& atlas : now.atlases)
                std::ranges::move(identicalSprites(*atlas, progress), std::back_inserter(groups));
            std::ranges::move(identicalFiles(now.textures, progress), std::back_inserter(groups));
            return groups;
        },
        [this](const std::vector<Entries>& groups) {
            std::unordered_set<EntryId> ids;
            QStringList lines;
            for (const Entries& group : groups) {
                std::ranges::transform(group, std::inserter(ids, ids.end()), &Entry::id);
                lines << tr("%1 have the same pixels").arg(shown(listText(namesOf(group))));
            }
            context_.tree.setMark(isIdentical, [ids](const Node& row) {
                return (row.entry() || isTexture(row)) && ids.contains(row.content()->id);
            });
            context_.warn(lines);
        });
}

} // namespace tessera::ui

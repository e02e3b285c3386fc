#include "ui/mod/use_warning.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/mod/merged_rows.h"

#include <set>

namespace tessera::ui {
namespace {

/// Those whose names no entry has afterwards.
Entries entriesLosingTheirNames(const Changes& changes) {
    std::unordered_set<std::string> given;
    for (const EntryPtr& entry : changes.touched())
        given.insert(nameKey(entry->name));
    Entries losing = changes.removed;
    std::ranges::transform(changes.renamed, std::back_inserter(losing), &Changes::Pair::before);
    std::erase_if(losing, [&](const EntryPtr& entry) { return given.contains(nameKey(entry->name)); });
    return losing;
}

/// The file that the first use then leads to, if every use still leads to one. `gone` are the texts of locations. The
/// install has sought these names before, so the disk is not read.
std::optional<game::Hit> takingOver(const game::Uses& all, const std::vector<game::Use>& uses,
                                    const std::set<std::string>& gone) {
    std::optional<game::Hit> first;
    for (const game::Use& use : uses) {
        game::Hits hits = all.install().findTexture(use.name);
        std::erase_if(hits, [&](const game::Hit& hit) { return gone.contains(hit.location.text()); });
        if (hits.empty())
            return std::nullopt;
        first = first.value_or(hits.front());
    }
    return first;
}

} // namespace

UseWarning::UseWarning(const Context& context, const OpenMods& mods) : context_(context), mods_(mods) {
    const auto watch = [this](Document* document, bool areLoose) {
        connect(document, &Document::editProposed, this,
                [=, this](EntryId member, const Changes& changes, EditVerdict* verdict) {
                    if (*verdict == EditVerdict::Allowed && !isAllowed({document, {member}}, changes, areLoose))
                        *verdict = EditVerdict::Cancelled;
                });
    };
    connect(&context.documents, &Documents::fileAdded, this, [watch](Document* file) { watch(file, false); });
    connect(&context.documents, &Documents::folderAdded, this, [watch](Document* folder) { watch(folder, true); });
}

bool UseWarning::isAllowed(const EditTarget& target, const Changes& changes, bool areLoose) const {
    const Mod* mod = mods_.modOf(*target.document);
    if (!mod || !mod->uses())
        return true;
    constexpr int mostNamed = 6;
    const std::string atlas = withoutSuffix(target.name().toStdString());
    QStringList lines;
    QStringList atlasLines;
    int count = 0;
    bool isAnyOptional = false;
    bool isAnyMissed = false;
    const Layer& layer = mod->uses()->install().chain().layers.front();
    const Entries losing = entriesLosingTheirNames(changes);
    const auto placeOf = [&](const EntryPtr& entry) {
        const Path file = target.document->location().file;
        return areLoose ? Location{file / tessera::toPath(entry->name)} : Location{file, entry->name};
    };
    std::set<std::string> gone;
    for (const EntryPtr& entry : losing)
        gone.insert(placeOf(entry).text());
    for (const auto& [path, change] : mod->unsavedFiles())
        if (!change.after)
            gone.insert(toUtf8(path));

    for (const EntryPtr& entry : losing) {
        const std::string path = areLoose ? "./" + layer.gamePathOf(entry->name) : entry->name;
        const QString name = shown(areLoose ? baseName(entry->name) : entry->name);
        if (const auto whole = entry->isFile() ? mod->uses()->atlasWithFile(path) : std::nullopt)
            atlasLines << tr("The game needs %1 for every sprite of the atlas %2.").arg(name, shown(*whole));
        const std::vector<game::Use> uses =
            entry->isFile() ? mod->uses()->ofTexture(path) : mod->uses()->ofSprite(entry->name, atlas);
        count += uses.empty() ? 0 : 1;
        if (uses.empty())
            continue;
        const auto next = entry->isFile() ? takingOver(*mod->uses(), uses, gone) : std::nullopt;
        isAnyMissed |= !next;
        if (count > mostNamed)
            continue;
        isAnyOptional |= uses.front().isOptional;
        lines << (uses.size() == 1 ? tr("%1 is used by %2.").arg(name, useText(uses.front()))
                                   : tr("%1 is used by %2, and in %3 more.")
                                         .arg(name, useText(uses.front()), QString::number(uses.size() - 1)));
        if (next)
            lines.back() += " " + tr("The game will take %1 of %2 in its place.")
                                      .arg(shown(next->location.fileName()), shown(next->layerName));
    }
    if (count == 0 && atlasLines.empty())
        return true;
    if (count > mostNamed)
        lines << tr("Others in use: %1.").arg(count - mostNamed);
    if (isAnyMissed)
        lines << QString() << tr("Tessera changes no XML or model, so the game would miss what is named there.");
    if (isAnyMissed && isAnyOptional)
        lines.back() += " " + tr("“If present” marks a name that the game builds from another, such as BIG_ before an "
                                 "icon, and does without.");
    const bool isRename = changes.removed.empty();
    return Dialogs::ask(context_.window, (atlasLines + lines).join('\n'),
                        {isRename ? tr("Rename Anyway") : tr("Delete Anyway"), tr("Cancel")}) == 0;
}

} // namespace tessera::ui

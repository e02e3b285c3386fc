#include "ui/mod/use_warning.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/mod/merged_rows.h"

namespace tessera::ui {
namespace {

/// For a loose file, its path in the game.
std::string gamePathOf(const Entry& entry, const Layer& mod) {
    const auto* file = dynamic_cast<const FolderEntry*>(&entry);
    return file ? "./" + mod.gamePathOf(relativeName(file->source, mod.folder)) : entry.name;
}

/// Those whose names no entry has afterwards.
Entries entriesLosingTheirNames(const Changes& changes, const Layer& mod) {
    std::unordered_set<std::string> given;
    for (const EntryPtr& entry : changes.touched())
        given.insert(nameKey(gamePathOf(*entry, mod)));
    Entries losing = changes.removed;
    std::ranges::transform(changes.renamed, std::back_inserter(losing), &Changes::Pair::before);
    std::erase_if(losing, [&](const EntryPtr& entry) { return given.contains(nameKey(gamePathOf(*entry, mod))); });
    return losing;
}

} // namespace

UseWarning::UseWarning(const Context& context, const OpenMods& mods) : context_(context), mods_(mods) {
    connect(&context.documents, &Documents::added, this, [this](Document* document) {
        connect(document, &Document::editProposed, this,
                [this, document](EntryId member, const Changes& changes, bool* allowed) {
                    *allowed = *allowed && isAllowed({document, member}, changes);
                });
    });
}

bool UseWarning::isAllowed(const ArchiveRef& archive, const Changes& changes) const {
    const Mod* mod = mods_.modOf(*archive.document);
    if (!mod || !mod->uses())
        return true;
    constexpr int mostNamed = 6;
    const std::string atlas = withoutSuffix(archive.location().fileName());
    QStringList lines;
    QStringList atlasLines;
    int count = 0;
    bool isAnyOptional = false;
    const Layer& layer = mod->uses()->install().chain().layers.front();
    for (const EntryPtr& entry : entriesLosingTheirNames(changes, layer)) {
        if (const auto whole = entry->isFile() ? mod->uses()->atlasWithFile(gamePathOf(*entry, layer)) : std::nullopt)
            atlasLines
                << tr("The game needs %1 for every sprite of the atlas %2.").arg(shown(entry->name), shown(*whole));
        const std::vector<game::Use> uses = entry->isFile() ? mod->uses()->ofTexture(gamePathOf(*entry, layer))
                                                            : mod->uses()->ofSprite(entry->name, atlas);
        count += uses.empty() ? 0 : 1;
        if (uses.empty() || count > mostNamed)
            continue;
        isAnyOptional |= uses.front().isOptional;
        lines << (uses.size() == 1
                      ? tr("%1 is used by %2.").arg(shown(entry->name), useText(uses.front()))
                      : tr("%1 is used by %2, and in %3 more.")
                            .arg(shown(entry->name), useText(uses.front()), QString::number(uses.size() - 1)));
    }
    if (count == 0 && atlasLines.empty())
        return true;
    if (count > mostNamed)
        lines << tr("Others in use: %1.").arg(count - mostNamed);
    if (count > 0)
        lines << QString() << tr("Tessera changes no XML or model, so the game would miss what is named there.");
    if (isAnyOptional)
        lines.back() += " " + tr("“If present” marks a name that the game builds from another, such as BIG_ before an "
                                 "icon, and does without.");
    const bool isRename = changes.removed.empty() || isConvertingRename(changes);
    return Dialogs::ask(context_.window, (atlasLines + lines).join('\n'),
                        {isRename ? tr("Rename Anyway") : tr("Delete Anyway"), tr("Cancel")}) == 0;
}

} // namespace tessera::ui

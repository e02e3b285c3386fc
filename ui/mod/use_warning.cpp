#include "ui/mod/use_warning.h"

#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/mod/merged_rows.h"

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

} // namespace

UseWarning::UseWarning(const Context& context, const OpenMods& mods) : context_(context), mods_(mods) {
    const auto watch = [this](Document* document, bool areLoose) {
        connect(document, &Document::editProposed, this,
                [=, this](EntryId member, const Changes& changes, bool* allowed) {
                    *allowed = *allowed && isAllowed({document, {member}}, changes, areLoose);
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
    const Layer& layer = mod->uses()->install().chain().layers.front();
    for (const EntryPtr& entry : entriesLosingTheirNames(changes)) {
        const std::string path = areLoose ? "./" + layer.gamePathOf(entry->name) : entry->name;
        const QString name = shown(areLoose ? baseName(entry->name) : entry->name);
        if (const auto whole = entry->isFile() ? mod->uses()->atlasWithFile(path) : std::nullopt)
            atlasLines << tr("The game needs %1 for every sprite of the atlas %2.").arg(name, shown(*whole));
        const std::vector<game::Use> uses =
            entry->isFile() ? mod->uses()->ofTexture(path) : mod->uses()->ofSprite(entry->name, atlas);
        count += uses.empty() ? 0 : 1;
        if (uses.empty() || count > mostNamed)
            continue;
        isAnyOptional |= uses.front().isOptional;
        lines << (uses.size() == 1 ? tr("%1 is used by %2.").arg(name, useText(uses.front()))
                                   : tr("%1 is used by %2, and in %3 more.")
                                         .arg(name, useText(uses.front()), QString::number(uses.size() - 1)));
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
    const bool isRename = changes.removed.empty();
    return Dialogs::ask(context_.window, (atlasLines + lines).join('\n'),
                        {isRename ? tr("Rename Anyway") : tr("Delete Anyway"), tr("Cancel")}) == 0;
}

} // namespace tessera::ui

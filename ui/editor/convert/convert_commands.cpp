#include "ui/editor/convert/convert_commands.h"

#include "core/game/uses/uses.h"
#include "core/store/folder/folder_view.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/convert/convert_dialog.h"
#include "ui/model/selection.h"

namespace tessera::ui {
namespace {

bool isConvertible(const Node& row) {
    if (row.kind == Node::Kind::File)
        return row.isPictureFile();
    return row.entry() && isReplaceable(row) && (row.isPictureFile() || !row.entry()->isFile()) &&
           !row.owningArchive().format().isTrained;
}

bool belongsToOthers(const Node& row) {
    const auto* top = row.top().as<FolderNode>();
    return (row.origin() && !row.origin()->isOwn) || (top && top->mod && top->mod->top().isGame());
}

/// The content of a row, under the id and name that its folder has for it.
EntryPtr entryInFolder(const Entry& named, const EntryPtr& content) {
    auto entry = std::make_shared<FolderEntry>();
    entry->id = named.id;
    entry->name = named.name;
    entry->open = [content] { return content->bytes(); };
    return entry;
}

} // namespace

ConvertCommands::ConvertCommands(const Context& context, Actions& actions) : context_(context) {
    actions.bind(
        Act::Convert, [this] { start(); },
        [&selection = context.selection] {
            return std::ranges::any_of(selection.nodes(), [](const NodePtr& row) {
                return row->isContainer() ? row->kind != Node::Kind::Units && !row->children.empty()
                                          : isConvertible(*row) && !belongsToOthers(*row);
            });
        });
}

void ConvertCommands::start() {
    Nodes rows;
    std::unordered_set<const Node*> seen;
    for (const NodePtr& selected : context_.selection.nodes())
        for (const NodePtr& row : !selected->isContainer()     ? Nodes{selected}
                                  : belongsToOthers(*selected) ? Nodes()
                                                               : shownBelow(*selected, true, false))
            if (row->isShown() && isConvertible(*row) && seen.insert(row.get()).second)
                rows.push_back(row);
    QStringList notes;
    if (const std::size_t count = std::erase_if(rows, [](const NodePtr& row) { return belongsToOthers(*row); });
        count > 0)
        notes << tr("What the game or a parent supplies (%L1 more) is left as it is.").arg(count);
    // In the game's view, each member of the mod's MEGs is a document of its own.
    Nodes members;
    std::ranges::copy_if(rows, std::back_inserter(members), [](const NodePtr& row) {
        return row->kind == Node::Kind::File && !isLoosePicture(*row) && !row->isOpen();
    });
    if (std::ranges::any_of(rows, [](const NodePtr& row) {
            return row->kind == Node::Kind::File && row->location().isMember() &&
                   !row->label.endsWith(u".dds", Qt::CaseInsensitive);
        }))
        notes << tr("To make DDS files of a MEG's members, leave the game's view (F6) and select them in that MEG.");
    if (members.empty())
        ask(rows, notes);
    else
        context_.opener.load(members, [=, this] { ask(rows, notes); });
}

std::vector<ConvertCommands::Batch> ConvertCommands::batchesOf(const Nodes& rows, Problems& warnings) const {
    std::map<const Node*, Nodes> looseByTop;
    std::vector<std::pair<ArchiveRef, Entries>> byArchive;
    for (const NodePtr& row : rows) {
        if (row->parent && isLoosePicture(*row)) {
            looseByTop[&row->top()].push_back(row);
        } else if (row->parent && isReplaceable(*row)) {
            if (byArchive.empty() || byArchive.back().first != row->owningArchive())
                byArchive.emplace_back(row->owningArchive(), Entries());
            byArchive.back().second.push_back(row->subject());
        }
    }
    std::vector<Batch> batches;
    for (const auto& [top, loose] : looseByTop) {
        ChosenEntries chosen = loosePicturesAt(context_.workspace, loose);
        for (std::size_t i = 0; i < loose.size(); ++i)
            chosen.entries[i] = entryInFolder(*chosen.entries[i], loose[i]->content());
        batches.push_back({chosen.target, convertiblesAmong(chosen.entries, chosen.all, folderFormat(), warnings)});
        for (Convertible& picture : batches.back().pictures)
            picture.isForGame = chosen.target.document->mod() != nullptr;
    }
    for (const auto& [archive, entries] : byArchive) {
        // So that it is not closed as a spare picture while the dialog is open.
        archive.document->setWatched();
        batches.push_back(
            {archive.target(), convertiblesAmong(entries, archive.archive()->entries(), archive.format(), warnings)});
        for (Convertible& picture : batches.back().pictures)
            picture.isForGame = archive.archive()->isForGame(picture.name) || archive.document->mod();
    }
    return batches;
}

void ConvertCommands::ask(const Nodes& rows, QStringList notes) {
    Problems warnings;
    const std::vector<Batch> batches = batchesOf(rows, warnings);
    for (const QString& line : shownLines(warnings))
        notes << line + ".";
    std::vector<Convertible> pictures;
    for (const Batch& batch : batches)
        pictures.insert(pictures.end(), batch.pictures.begin(), batch.pictures.end());
    if (pictures.empty())
        return Dialogs::showWarning(context_.window, tr("There is no picture here that can be converted."), notes);
    const TextureRoles known = rows.front()->textureRoles();
    auto* dialog =
        new ConvertDialog(context_.window, context_.jobs, std::move(pictures),
                          known ? known : game::textureRolesAround(rows.front()->top().location().file), notes);
    connect(dialog, &QDialog::accepted, this, [this, dialog, batches] { apply(batches, dialog->results()); });
    dialog->open();
}

void ConvertCommands::apply(const std::vector<Batch>& batches, const std::vector<Converted>& results) const {
    const auto count = std::ranges::count_if(results, &Converted::isChanged);
    const StepSerial serial = Document::nextSerial();
    auto next = results.begin();
    for (const Batch& batch : batches) {
        const std::vector<Converted> own(next, next + std::ssize(batch.pictures));
        next += std::ssize(own);
        if (std::ranges::none_of(own, &Converted::isChanged))
            continue;
        batch.target.edit(
            {.title = count == 1 ? tr("Convert %1") : tr("Convert %L1 pictures").arg(count),
             .change = [own](const Archive& archive,
                             Progress& progress) { return withConverted(archive, own, progress); },
             .then = [this,
                      count](const Changes&) { context_.say(tr("Converted %L1. Save to keep that.").arg(count)); },
             .serial = serial});
    }
}

} // namespace tessera::ui

#include "ui/export/export_commands.h"

#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/export/scratch_folder.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

#include <QClipboard>
#include <QDrag>
#include <QGuiApplication>

namespace tessera::ui {
namespace {

bool hasExchangeView(const Archive& archive) {
    return std::ranges::any_of(archive.entries(), [](const EntryPtr& entry) {
        return std::ranges::count(entry->otherViews(), exchangeView, &View::key) > 0;
    });
}

/// The selection, or the entry on show when only its archive is selected.
Entries entriesToSend(const Selection& selection, const ViewerPanel& viewer) {
    Entries entries = selection.entries();
    if (entries.empty() && viewer.shownEntry())
        entries = {viewer.shownEntry()};
    return entries;
}

} // namespace

ExportCommands::ExportCommands(const Context& context, Actions& actions, ViewerPanel& viewer, ScratchFolder& scratch)
    : context_(context), viewer_(viewer), scratch_(scratch) {
    Selection& selection = context.selection;
    const auto canExport = [&] {
        return selection.document() && !selection.document()->archive()->missingCompanion() &&
               !selection.document()->archive()->entries().empty();
    };
    actions.bind(
        Act::Export, [this] { ask(false); }, canExport);
    actions.bind(
        Act::ExportAll, [this] { ask(true); }, canExport);
    actions.bind(
        Act::Copy,
        [this] {
            withParcel([this](const Parcel& parcel) {
                QGuiApplication::clipboard()->setMimeData(new EntryMime(parcel));
                context_.say(tr("Copied: %1")
                                 .arg(parcel.entries.size() == 1 ? shown(parcel.entries.front()->name)
                                                                 : QString::number(parcel.entries.size())));
            });
        },
        canExport);
    viewer.view().toolHost().dragOut = [this] { startDrag(); };
}

void ExportCommands::ask(bool everything) {
    using Scope = ExportDialog::Scope;
    const Document& document = *context_.selection.document();
    const ArchivePtr archive = document.archive();
    const std::string stem = safeFileName(withoutSuffix(document.name().toStdString()));
    const bool isOnePicture = archive->format().isPicture();
    ExportDialog::Offer offer;
    if (!isOnePicture || !viewer_.showsPicture()) {
        offer.selected = context_.selection.owner() == &document ? context_.selection.entries() : Entries();
        offer.entryCount = archive->entries().size();
    }
    if (TileSourcePtr picture = viewer_.shownPicture()) {
        const EntryPtr entry = viewer_.shownEntry();
        offer.shown = entryOfView({.open = [picture] { return picture; }}, !entry ? stem
                                                                           : entry->isFile()
                                                                               ? withoutSuffix(baseName(entry->name))
                                                                               : entry->exportName());
        offer.visible = viewer_.view().viewport().visible();
        offer.level = viewer_.view().look().level.value_or(0);
    }
    offer.holdsFiles = archive->format().holdsFiles();
    offer.hasExchangeView = hasExchangeView(*archive);
    ExportDialog dialog(context_.window, offer,
                        everything || offer.selected.empty() ? Scope::AllToFolder : Scope::Selected);
    if (dialog.exec() != QDialog::Accepted)
        return;

    const Scope scope = dialog.scope();
    const ExportOptions options = dialog.options();
    const Entries chosen = scope == Scope::Selected ? offer.selected : Entries();
    if (scope == Scope::ShownPicture || chosen.size() == 1)
        return exportOne(scope == Scope::ShownPicture ? offer.shown : chosen.front(), options);
    const auto target = scope == Scope::AllToZip ? Dialogs::fileToSave(context_.window, tr("Export to ZIP"),
                                                                       shown(stem + ".zip"), tr("ZIP (*.zip)"))
                                                 : Dialogs::folder(context_.window, tr("Export into Folder"));
    if (target)
        run(
            [=](bool overwrite, Progress& progress) {
                ExportOptions all = options;
                all.overwrite = overwrite;
                return scope == Scope::AllToZip ? exportToZip(*archive, chosen, *target, all, progress)
                                                : exportToFolder(*archive, chosen, *target, all, progress);
            },
            scope == Scope::AllToZip);
}

void ExportCommands::exportOne(const EntryPtr& entry, const ExportOptions& options) {
    const std::string name(baseName(exportFileNames({entry}, options.codec).front()));
    const auto file = Dialogs::fileToSave(context_.window, tr("Export"), QString::fromStdString(name), {});
    if (!file)
        return;
    run(
        [entry, options, file](bool overwrite, Progress& progress) {
            ExportOptions one = options;
            one.overwrite = overwrite;
            exportToFile(*entry, *file, one, progress);
            return ExportResult{{*file}};
        },
        true);
}

void ExportCommands::run(const Run& work, bool overwrite) {
    context_.jobs.run(
        tr("Exporting"), this, [work, overwrite](Progress& progress) { return work(overwrite, progress); },
        [this](const ExportResult& result) {
            context_.say(result.files.size() == 1 ? tr("Exported %1").arg(shown(toUtf8(result.files.front())))
                                                  : tr("Exported %1 files.").arg(result.files.size()));
            reportFailures(result.failures);
        },
        [this, work](const Error& error) {
            if (error.kind == ErrorKind::Cancelled)
                context_.say(tr("The export was cancelled."));
            else if (error.kind != ErrorKind::Exists)
                Dialogs::tell(context_.window, errorText(error));
            else if (Dialogs::ask(context_.window, tr("%1 exists already, and others may too.").arg(shown(error.file)),
                                  {tr("Overwrite Them"), tr("Cancel")}) == 0)
                run(work, true);
        });
}

void ExportCommands::reportFailures(const std::vector<Error>& failures) {
    QStringList lines;
    std::ranges::transform(failures, std::back_inserter(lines), errorText);
    if (!lines.isEmpty())
        Dialogs::tell(context_.window, tr("These entries could not be exported (%1):").arg(lines.size()), lines);
}

void ExportCommands::withParcel(const std::function<void(const Parcel&)>& use) {
    const Entries entries = entriesToSend(context_.selection, viewer_);
    if (entries.empty() || context_.selection.spansArchives())
        return context_.say(tr("Select entries of one archive first."));
    if (const std::optional<Parcel> ready = std::exchange(waiting_, std::nullopt); ready && ready->entries == entries)
        return use(*ready);
    parcelJob_.replace(context_.jobs.run(
        tr("Preparing files"), this,
        [archive = context_.selection.owner()->archive(), entries, folder = scratch_.nextFolder()](Progress& progress) {
            return makeParcel(archive, entries, folder(), progress);
        },
        [this, use](const Parcel& parcel) {
            if (!parcel.files.isEmpty())
                use(parcel);
            reportFailures(parcel.failures);
        }));
}

void ExportCommands::startDrag() {
    // Loose files of a folder are files already.
    const Nodes& nodes = context_.selection.nodes();
    if (nodes.size() > 1 && std::ranges::all_of(nodes, [](const NodePtr& node) {
            return node->kind == Node::Kind::File && !node->path.empty();
        })) {
        QList<QUrl> files;
        for (const NodePtr& node : nodes)
            files << QUrl::fromLocalFile(fromPath(node->path));
        auto* mime = new QMimeData;
        mime->setUrls(files);
        return dragFiles(mime, {});
    }
    withParcel([this](const Parcel& parcel) {
        if (QGuiApplication::mouseButtons().testFlag(Qt::LeftButton))
            return dragFiles(new EntryMime(parcel), parcel.image);
        waiting_ = parcel;
        context_.say(tr("The files are ready now; drag them again."));
    });
}

void ExportCommands::dragFiles(QMimeData* mime, const QImage& picture) {
    constexpr int side = 64;
    auto* drag = new QDrag(context_.window);
    drag->setMimeData(mime);
    const bool isSmall = std::max(picture.width(), picture.height()) <= side;
    drag->setPixmap(picture.isNull()
                        ? icon("copy").pixmap(32)
                        : QPixmap::fromImage(isSmall ? picture : picture.scaled(side, side, Qt::KeepAspectRatio)));
    drag->setHotSpot({-8, -8});
    drag->exec(Qt::CopyAction);
}

} // namespace tessera::ui

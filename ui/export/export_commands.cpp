#include "ui/export/export_commands.h"

#include "core/archive/atlas.h"
#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/archive/region_names.h"
#include "core/io/responsiveness.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/questions.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/export/scratch_folder.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

#include <QAbstractItemView>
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

QString fileNameFor(const EntryPtr& entry, const ExportOptions& options, bool namesRegion = false) {
    std::string name(baseName(exportFileNames({entry}, options.codec).front()));
    if (namesRegion && options.region && options.level == 0 && !options.texture.changesSize())
        name = regionStem(withoutSuffix(name), options.region->origin()) + suffixOf(name);
    if (entry->isFile() && codecOfSuffix(name) && !options.keepsFiles())
        name = fmt::format("{}.{}", withoutSuffix(name), codecName(options.codec.value_or(Codec::Png)));
    return QString::fromStdString(name);
}

ExportOptions dragOptions() {
    const std::optional<Codec> codec = codecNamed(settings::get(settings::dragFormat).toString().toStdString());
    return {.codec = codec,
            .convertsFiles = codec.has_value(),
            .texture = {.isOpaque = settings::get(settings::dragsOpaque).toBool()}};
}

} // namespace

ExportCommands::ExportCommands(const Context& context, Actions& actions, ViewerPanel& viewer, ScratchFolder& scratch)
    : context_(context), viewer_(viewer), scratch_(scratch) {
    Selection& selection = context.selection;
    const auto canExport = [&] {
        const ArchiveRef open = selection.archive();
        return open ? !missingImageOf(*open.archive()) && !open.archive()->entries().empty()
                    : selection.current() && selection.current()->failure.isEmpty();
    };
    actions.bind(
        Act::Export, [this] { ask(false); }, canExport);
    actions.bind(
        Act::ExportAll, [this] { ask(true); }, canExport);
    actions.bind(
        Act::Copy,
        [this] {
            // In a list, a model's row stands for its file.
            const bool isInList = qobject_cast<QAbstractItemView*>(context_.window->focusWidget()) != nullptr;
            const bool isAboutPicture = context_.selection.nodes().size() <= 1 &&
                                        (!isInList || context_.selection.current()->kind == Node::Kind::Unit);
            const EntryPtr model = isAboutPicture ? shownModel_() : nullptr;
            const EntryPtr part = model ? model : partInView(!isInList);
            copy(part ? Picked(part) : picked());
        },
        canExport);
    viewer.view().toolHost().dragOut = [this] {
        if (const EntryPtr part = partInView(true))
            dragOut(Picked(part));
        else
            startDrag();
    };
}

EntryPtr ExportCommands::partInView(bool isAimedAtView) const {
    // In an atlas, the selected sprites are meant, at whatever level it is seen.
    const bool isAboutEntries = context_.selection.nodes().size() > 1 ||
                                (!viewer_.shownEntry() && !viewer_.view().overlay().selected().empty());
    return isAboutEntries && viewer_.view().region().empty() ? nullptr : viewer_.partInView(isAimedAtView);
}

Picked ExportCommands::picked() const {
    const Selection& selection = context_.selection;
    return Picked(selection.nodes().empty() && selection.current() ? Nodes{selection.current()} : selection.nodes());
}

void ExportCommands::ask(bool everything) {
    using Scope = ExportDialog::Scope;
    const NodePtr current = context_.selection.current();
    const ArchiveRef open = context_.selection.archive();
    const bool isWhole = open && context_.selection.nodes().size() <= 1 && current->isOpen() && current->holdsEntries();
    Picked selected =
        everything && (!open || open.format().isPicture()) && !current->isContainer() && current->parent->parent
            ? Picked({current->parent->shared_from_this()})
            : picked();
    const std::string stem = open ? safeFileName(withoutSuffix(open.name().toStdString())) : "";
    const Snapshot archive = open ? open.document->snapshot(open.member) : nullptr;

    ExportDialog::Offer offer{.selectedCount = selected.count(),
                              .selectedSize = selected.single() ? selected.single()->size : Size(),
                              .holdsFiles = selected.hasFiles(),
                              .isPlainFile = selected.single() && current->isPlainFile() && !current->isModel(),
                              .isWholeArchive = isWhole && !current->holdsHidden(),
                              .mayHoldNormalMaps = !open || open.format().keepsPictureFiles};
    if (current && (current->isPictureFile() || (current->entry() && !current->entry()->isFile())))
        offer.sample = current->content();
    offer.roles = current ? current->textureRoles() : nullptr;
    if (open && !open.format().isPicture()) {
        offer.entryCount = open.archive()->entries().size();
        offer.isContainer = open.format().holdsFiles();
        offer.holdsFiles |= offer.isContainer;
        offer.hasExchangeView = hasExchangeView(*open.archive());
    }
    offer.shown = viewer_.wholeInView();
    if (offer.shown) {
        offer.hasRegion = !viewer_.view().region().empty();
        offer.visible = offer.hasRegion ? viewer_.view().region() : viewer_.view().viewport().visible();
        offer.level = viewer_.view().look().level.value_or(0);
    }
    const EntryPtr model = everything || offer.selectedCount > 1 ? nullptr : shownModel_();
    if (model) {
        offer.shown = model;
        offer.visible = Rect::of(model->size);
        offer.mayHoldNormalMaps = false;
    }
    if (offer.selectedCount == 0 && offer.entryCount == 0)
        return context_.say(tr("There is nothing here to export."));
    const bool showsFrame = viewer_.showsFrame() && context_.selection.nodes().size() == 1;
    const bool isAboutView = model || showsFrame || partInView(false);
    ExportDialog dialog(context_.window, context_.jobs, offer,
                        everything || (isWhole && !isAboutView) ? Scope::AllToFolder
                        : isAboutView                           ? Scope::ShownPicture
                                                                : Scope::Selected);
    if (dialog.exec() != QDialog::Accepted)
        return;

    const Scope scope = dialog.scope();
    ExportOptions options = dialog.options();
    options.intent.sources = selected.sources();
    if (!options.keepsFiles())
        selected = selected.drawn();
    if (scope == Scope::ShownPicture)
        return exportOne(
            fileNameFor(offer.shown, options, !model), [entry = offer.shown](const Path&, Progress&) { return entry; },
            options);
    if (scope == Scope::Selected && selected.single())
        return exportOne(
            fileNameFor(selected.single(), options),
            [selected](const Path& file, Progress& progress) {
                return (codecOfSuffix(toUtf8(file)) ? selected.drawn() : selected).resolveSingle(progress);
            },
            options);
    const auto target = scope == Scope::AllToZip ? Dialogs::fileToWrite(context_.window, tr("Export to ZIP"),
                                                                        shown(stem + ".zip"), tr("ZIP (*.zip)"))
                                                 : Dialogs::folder(context_.window, tr("Export into Folder"));
    if (target)
        run(
            [=](const ExportOptions& chosen, Progress& progress) {
                return scope == Scope::Selected   ? selected.exportTo(*target, chosen, progress)
                       : scope == Scope::AllToZip ? exportToZip(*archive(progress), {}, *target, chosen, progress)
                                                  : exportToFolder(*archive(progress), {}, *target, chosen, progress);
            },
            options, scope == Scope::AllToZip);
}

void ExportCommands::exportPicture(const EntryPtr& picture) {
    exportOne(fileNameFor(picture, {}), [picture](const Path&, Progress&) { return picture; }, {});
}

void ExportCommands::exportOne(const QString& suggestion, const EntryFor& entry, ExportOptions options) {
    if (const auto file = Dialogs::fileToWrite(context_.window, tr("Export"), suggestion, {}))
        run([entry, file](const ExportOptions& chosen,
                          Progress& progress) { return exportToFile(entry(*file, progress), *file, chosen, progress); },
            options, true);
}

void ExportCommands::run(const Run& work, ExportOptions options, bool isOneFile) {
    options.intent.mod = context_.selection.mod();
    options.intent.editedElsewhere = context_.documents.editedFiles();
    context_.jobs.run(
        tr("Exporting"), this, [work, options](Progress& progress) { return work(options, progress); },
        [this](const ExportResult& result) {
            context_.say((result.files.size() == 1 ? tr("Exported %1.").arg(shown(toUtf8(result.files.front())))
                                                   : tr("Exported %L1 files.").arg(result.files.size())) +
                         (result.skipped > 0 ? " " + tr("Skipped: %L1.").arg(result.skipped) : ""));
            context_.warn(shownLines(result.warnings));
            reportFailures(result.failures);
        },
        [this, work, options, isOneFile](const Error& error) {
            if (error.kind == ErrorKind::Cancelled)
                return context_.say(tr("The export was cancelled."));
            if (error.questions.empty())
                return Dialogs::showWarning(context_.window, errorText(error));
            ExportOptions next = options;
            const bool goesOn =
                Questions::ask(context_.window, error.questions, next.intent.answers, tr("Export Anyway"), !isOneFile);
            if (goesOn)
                run(work, next, isOneFile);
        });
}

void ExportCommands::reportFailures(const std::vector<Error>& failures) {
    QStringList lines;
    std::ranges::transform(failures, std::back_inserter(lines), errorText);
    if (!lines.isEmpty())
        Dialogs::showWarning(context_.window, tr("These could not be exported (%1):").arg(lines.size()), lines);
}

EntryMime* ExportCommands::startExport(const Picked& rows, const std::function<void(const Picked&)>& whenPinned) {
    struct Promises {
        std::promise<QList<QUrl>> planned;
        std::promise<ExportedData> exported;
    };
    // Only the worker holds the promises. If it fails or never starts they are broken, so no one waits for ever.
    auto promises = std::make_shared<Promises>();
    std::shared_future<QList<QUrl>> planned = promises->planned.get_future();
    std::shared_future<ExportedData> exported = promises->exported.get_future();
    auto task = [this, rows, whenPinned, promises = std::move(promises), folder = scratch_.nextFolder(),
                 options = dragOptions()](Progress& progress) -> std::function<void()> {
        Promises own = std::move(*promises);
        bool isPlanned = false;
        const auto onPlanned = [&](const QList<QUrl>& files) {
            isPlanned = true;
            own.planned.set_value(files);
        };
        const Picked content = whenPinned ? rows.pinned(progress) : rows;
        ExportedData made = exportData(content, folder(), options, onPlanned, progress);
        if (!isPlanned)
            onPlanned(made.files);
        own.exported.set_value(made);
        return [this, whenPinned, content, failures = std::move(made.failures)] {
            if (whenPinned)
                whenPinned(content);
            reportFailures(failures);
        };
    };
    ProgressPtr work = context_.jobs.start(tr("Preparing files"), this, std::move(task));
    return new EntryMime(rows, std::move(planned), std::move(exported), std::move(work));
}

void ExportCommands::copy(const Picked& rows) {
    const auto mime = std::make_shared<QPointer<EntryMime>>();
    // Only once the files are there, since clipboard managers ask for them at once.
    copying_.reset(*mime = startExport(rows, [this, mime](const Picked& copied) {
                       if (!*mime || *mime != copying_.get())
                           return;
                       copying_->setPicked(copied);
                       context_.say(
                           tr("Copied: %1")
                               .arg(copied.single() ? shown(copied.single()->name) : QString::number(copied.count())));
                       QGuiApplication::clipboard()->setMimeData(copying_.release());
                   }));
}

void ExportCommands::startDrag() {
    if (!context_.selection.nodes().empty() || viewer_.shownEntry())
        dragOut(picked());
}

void ExportCommands::dragOut(const Picked& rows) {
    auto* drag = new QDrag(context_.window);
    EntryMime* mime = startExport(rows);
    mime->setHoverTest(os::isDragHovering);
    drag->setMimeData(mime);
    drag->setPixmap(icon("copy").pixmap(32));
    drag->setHotSpot({-8, -8});
    drag->exec(Qt::CopyAction);
}

} // namespace tessera::ui

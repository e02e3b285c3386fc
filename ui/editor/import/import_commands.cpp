#include "ui/editor/import/import_commands.h"

#include "core/archive/region_names.h"
#include "core/image/texture/texture.h"
#include "core/io/files/folder.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/sink.h"
#include "core/tasks/import_sources.h"
#include "ui/common/actions.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/import/import_sheet.h"
#include "ui/editor/import/paint_dialog.h"
#include "ui/export/entry_mime.h"
#include "ui/export/scratch_folder.h"
#include "ui/export/virtual_files.h"
#include "ui/model/opener.h"
#include "ui/model/selection.h"
#include "ui/viewer/small_picture.h"

#include <QAbstractItemView>
#include <QClipboard>
#include <QGuiApplication>

namespace tessera::ui {
namespace {

/// The file is preferred, since Qt's image may have been premultiplied on the way.
std::function<Import()> pixelsIn(const QMimeData& mime) {
    const QByteArray png = pngIn(mime);
    return [png, image = png.isEmpty() ? qvariant_cast<QImage>(mime.imageData()) : QImage()]() -> Import {
        if (!png.isEmpty())
            return {"pasted.png", memorySource({png.begin(), png.end()})};
        const QImage straight = image.convertToFormat(QImage::Format_RGBA8888);
        Image pixels(checkedSize(straight.width(), straight.height()));
        for (int y = 0; y < pixels.height(); ++y)
            std::memcpy(pixels.row(y), straight.constScanLine(y), std::size_t{4} * pixels.width());
        return {"pasted.png", nullptr, pictureOf(std::move(pixels))};
    };
}

} // namespace

ImportCommands::ImportCommands(const Context& context, Actions& actions, const ScratchFolder& scratch)
    : context_(context), scratch_(scratch) {
    Selection& selection = context.selection;
    const auto canImport = [&] { return takesImports(selection.current().get()); };
    actions.bind(
        Act::Import, [this] { askForFiles(Sheet::WhenNeeded); }, canImport);
    actions.bind(
        Act::ImportWithOptions, [this] { askForFiles(Sheet::Always); }, canImport);
    actions.bind(
        Act::Paste, [this] { paste(); },
        [&, canImport] { return canImport() || !selection.current() || pastesIntoFace(); });
    actions.bind(
        Act::Replace, [this] { replace(); },
        [&] { return selection.nodes().size() == 1 && isReplaceable(*selection.current()); });
}

bool ImportCommands::pastesIntoFace() const {
    const std::optional<SurfaceInView>& surface = context_.selection.surfaceInView();
    // In a list, the first face stands for its whole file.
    const bool isInList = qobject_cast<QAbstractItemView*>(context_.window->focusWidget()) != nullptr;
    return surface && isReplaceable(*context_.selection.current()) &&
           (surface->index > 0 || !isInList || !takesImports(context_.selection.current().get()));
}

void ImportCommands::paste() {
    const QMimeData* mime = QGuiApplication::clipboard()->mimeData();
    const NodePtr current = context_.selection.current();
    if (!mime)
        return;
    if (!current)
        return openPasted(*mime);
    if (!pastesIntoFace() || (takesImports(current.get()) && !isOnePicture(*mime) && !mime->hasImage()))
        return importMime(current, *mime);
    const bool isFirstFace = context_.selection.surfaceInView()->index == 0;
    if (const Gather gather = gatherFrom(*mime))
        replaceWith(entryAt(context_.workspace, *current), [gather, isFirstFace](const Archive& archive,
                                                                                 const Progress& progress) {
            Imports imports = gather(archive, progress);
            if (imports.size() == 1 && !isFirstFace && Texture(imports.front().picture()).surfaces.size() > 1)
                fail(ErrorKind::Refused,
                     "what was copied has several faces or slices, and one is in view; copy one in the viewer");
            // Its name may say which face it was copied from.
            for (Import& each : imports)
                each.fileName = splitSurfaceKey(withoutSuffix(each.fileName)).first + suffixOf(each.fileName);
            return imports;
        });
}

void ImportCommands::openPasted(const QMimeData& mime) {
    if (!fileNamesIn(mime).empty())
        return context_.opener.openDropped(pathsOf(mime).value_or(std::vector<Path>()));
    if (!mime.hasImage() && pngIn(mime).isEmpty())
        return context_.say(tr("There is no image or file to paste."));
    context_.jobs.run(
        {}, this,
        [pasted = pixelsIn(mime), folder = scratch_.nextFolder()](Progress& progress) {
            Path file = folder() / "Clipboard.png";
            PlainFileSink sink(file, false);
            writeImage(*pasted().picture(), Codec::Png, sink, progress);
            sink.finish();
            return file;
        },
        [this](const Path& file) { context_.opener.open(file); });
}

void ImportCommands::askForFiles(Sheet sheet) {
    const ImportTarget target = importTargetAt(context_.workspace, *context_.selection.current());
    const bool takesAnyFile = target.target.format().holdsFiles() && !target.target.scope.folder;
    if (const auto paths =
            Dialogs::filesToOpen(context_.window, tr("Import"), takesAnyFile ? QString() : Dialogs::imageFilter());
        !paths.empty())
        gatherInto(target, gatherFiles(paths), {}, sheet);
}

ImportCommands::Gather ImportCommands::gatherFiles(const std::vector<Path>& paths) {
    return [paths](const Archive&, const Progress& progress) { return importsFrom(paths, progress); };
}

void ImportCommands::replace() {
    const NodePtr row = context_.selection.current();
    const EntryRef entry = entryAt(context_.workspace, *row);
    if (const auto file = Dialogs::fileToOpen(context_.window, tr("Replace %1").arg(row->label),
                                              row->isPlainFile() ? QString() : Dialogs::imageFilter()))
        replaceWith(entry, gatherFiles({*file}));
}

void ImportCommands::replaceWith(const EntryRef& entry, Gather gather) {
    gatherInto({entry.target}, [entry, gather = std::move(gather)](const Archive& target, const Progress& progress) {
        Imports imports = gather(target, progress);
        if (imports.size() != 1)
            fail(ErrorKind::Refused, "one picture replaces another, not {}", imports.size());
        imports.front().replaces = entry.id;
        imports.front().entryName.reset();
        return imports;
    });
}

void ImportCommands::offerToReplace(const NodePtr& row, const QMimeData& mime) {
    const EntryRef entry = entryAt(context_.workspace, *row);
    const ImportTarget beside = takesImports(row.get()) ? importTargetAt(context_.workspace, *row) : ImportTarget();
    const Gather gather = gatherFrom(mime);
    const auto ask = [this, entry, beside, gather, label = row->label,
                      hasName = !fileNamesIn(mime).empty() || qobject_cast<const EntryMime*>(&mime)] {
        QStringList answers{tr("Replace It"), tr("Cancel")};
        if (beside.target && hasName)
            answers.insert(1, tr("Import by Its Own Name"));
        const int answer =
            Dialogs::ask(context_.window, tr("Replace %1 with the dropped picture?").arg(label), answers, 0);
        if (answer == 0)
            replaceWith(entry, gather);
        else if (answer + 1 < answers.size())
            gatherInto(beside, gather);
    };
    // Queued, since the program that dropped it waits until the drop is over.
    if (gather)
        QMetaObject::invokeMethod(this, ask, Qt::QueuedConnection);
}

std::optional<Imports> ImportCommands::holdOpen(const std::vector<Path>& paths) {
    std::optional<Imports> held;
    context_.jobs.runAndWait(tr("Reading files"), [paths, &held](Progress& progress) -> std::function<void()> {
        Imports imports = importsFrom(paths, progress, holdFile);
        progress.throwIfCancelled();
        return [&held, imports = std::move(imports)] { held = imports; };
    });
    return held;
}

std::optional<std::vector<Path>> ImportCommands::pathsOf(const QMimeData& mime) {
    const std::vector<VirtualFile> files = virtualFilesIn(mime);
    std::vector<Path> paths = localFilesIn(mime);
    if (!paths.empty() || files.empty())
        return paths;
    const auto folder = std::make_shared<Path>();
    for (const VirtualFile& file : files) {
        QByteArray content;
        try {
            content = contentOf(file, mime);
        } catch (const Error& error) {
            Dialogs::showWarning(context_.window, errorText(error));
            return std::nullopt;
        }
        bool isWritten = false;
        const auto write = [&isWritten, file, content, folder,
                            newFolder = scratch_.nextFolder()](Progress&) -> std::function<void()> {
            if (folder->empty())
                *folder = newFolder();
            const Path path = *folder / file.path;
            if (isFile(path))
                failIn(toUtf8(file.path), ErrorKind::Refused, "two of the dropped files have this name");
            makeFolders(path.parent_path());
            PlainFileSink sink(path, false);
            sink.write(asBytes({content.data(), static_cast<std::size_t>(content.size())}));
            sink.finish();
            return [&isWritten] { isWritten = true; };
        };
        context_.jobs.runAndWait(tr("Reading files"), write);
        if (!isWritten)
            return std::nullopt;
    }
    for (const Path& top : topmostOf(files))
        paths.push_back(*folder / top);
    return paths;
}

ImportCommands::Gather ImportCommands::gatherFrom(const QMimeData& mime) {
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return [picked = own->picked()](const Archive& target, const Progress&) {
            Progress progress;
            return picked.importsFor(target.format(), progress);
        };
    if (!fileNamesIn(mime).empty()) {
        const auto paths = pathsOf(mime);
        const auto held = paths ? holdOpen(*paths) : std::nullopt;
        return held ? [imports = *held](const Archive&, const Progress&) { return imports; } : Gather();
    }
    if (mime.hasImage() || !pngIn(mime).isEmpty())
        return [pasted = pixelsIn(mime)](const Archive&, const Progress&) { return Imports{pasted()}; };
    context_.say(tr("There is no image or file to paste."));
    return {};
}

void ImportCommands::importMime(const NodePtr& target, const QMimeData& mime, std::optional<Point> at) {
    const ImportTarget into = importTargetAt(context_.workspace, *target);
    const QString suggestion = target->entry()           ? shown(baseName(target->entry()->exportName()))
                               : isLoosePicture(*target) ? target->label
                                                         : QString();
    const bool needsName = !into.target.format().can(Ability::Paint) && !qobject_cast<const EntryMime*>(&mime) &&
                           fileNamesIn(mime).empty();
    const Gather gather = gatherFrom(mime);
    if (!gather || !needsName)
        return gather ? gatherInto(into, gather, at) : void();
    const auto name = Dialogs::askText(context_.window, tr("Paste Image"), tr("Name for the image:"), suggestion);
    if (name && !name->isEmpty())
        gatherInto(into,
                   [gather, name = name->toStdString()](const Archive& archive, const Progress& progress) -> Imports {
                       return {{codecOfSuffix(name) ? name : name + ".tga", nullptr,
                                gather(archive, progress).front().picture()}};
                   });
}

TextureRoles ImportCommands::rolesFor(const EditTarget& target) const {
    const ModLayersPtr& mod = target.document->mod();
    for (const NodePtr& top : context_.tree.root().children)
        if (mod && top->location().file == mod->top().folder)
            return top->textureRoles();
    return {};
}

void ImportCommands::gatherInto(const ImportTarget& into, Gather gather, std::optional<Point> at, Sheet sheet) {
    const EditTarget& target = into.target;
    if (!target)
        return;
    const std::optional<SurfaceInView>& surface = context_.selection.surfaceInView();
    const NodePtr& current = context_.selection.current();
    const EntryRef inView = surface && isReplaceable(*current) ? entryAt(context_.workspace, *current) : EntryRef();
    ImportAim aim{target.scope.folder ? std::vector<Path>() : target.document->files(), into.folder};
    if (inView.target == target)
        aim.surfaceInView = {inView.id, surface->index};
    target.document->prepareEdit(
        tr("Reading files"),
        [=, this, gather = std::move(gather), content = target.content(),
         choices = ImportChoices{.roles = rolesFor(target), .ignored = into.ignored},
         place = target.document->location(),
         stem = withoutSuffix(target.name().toStdString())](Progress& progress) -> std::function<void()> {
            const ArchivePtr archive = content(progress);
            const AimedImports aimed = aimedImports(*archive, gather(*archive, progress), aim);
            const Imports& imports = aimed.imports;
            if (imports.empty())
                fail(ErrorKind::Refused, "there are no {} to add", archive->as<Container>() ? "files" : "images");
            const std::optional<Point> origin =
                imports.size() == 1 && archive->as<Paintable>() && !imports.front().replaces
                    ? originInName(imports.front().fileName, stem)
                    : std::nullopt;
            if (!archive->format().can(Ability::Paint) && !origin) {
                const auto plan =
                    std::make_shared<const ImportPlan>(StoredArchive{archive, place}, imports, choices, progress);
                return [this, target, aimed, plan, sheet] {
                    context_.warn(shownLines(aimed.warnings));
                    if (sheet == Sheet::Always || plan->needsDeciding())
                        showSheet(target, aimed.imports, plan);
                    else
                        importPlainly(target, aimed.imports, plan);
                };
            }

            if (imports.size() != 1)
                fail(ErrorKind::Refused, "paint one image at a time");
            constexpr int sharpestPreview = 2048;
            const TileSourcePtr picture = imports.front().picture();
            return [this, target, at = origin ? origin : at,
                    texture = archive->format().isAtlas() ? archive->views().at(0).open()
                                                          : archive->entries().front()->picture(),
                    decal = PaintDialog::Decal{imports.front(), picture->size(),
                                               smallPicture(picture, sharpestPreview, progress), origin.has_value()}] {
                if (target)
                    (new PaintDialog(context_.window, target, texture, decal, at))->open();
            };
        });
}

void ImportCommands::importPlainly(const EditTarget& target, const Imports& imports, const ImportPlanPtr& plan) {
    target.edit({.title = imports.front().replaces ? tr("Replace %1") : tr("Import %1"),
                 .change = std::bind_front(&ImportPlan::appliedTo, plan),
                 .then = [this](const Changes& changes) { announce(changes); },
                 .onError =
                     [this, target, imports, plan](const Error& error) {
                         if (error.kind != ErrorKind::Cancelled)
                             showSheet(target, imports, plan, error);
                     }});
}

void ImportCommands::showSheet(const EditTarget& target, const Imports& imports, const ImportPlanPtr& plan,
                               std::optional<Error> refusal) {
    if (!target)
        return;
    auto* sheet = new ImportSheet(context_.window, context_.jobs, target, imports, plan, std::move(refusal));
    sheet->offerCloseUp(closeUpFor_(target));
    connect(sheet, &ImportSheet::imported, this, &ImportCommands::announce);
    sheet->open();
}

void ImportCommands::announce(const Changes& changes) const {
    QStringList parts;
    if (!changes.added.empty())
        parts << tr("Added %1.").arg(shown(listText(namesOf(changes.added))));
    if (!changes.replaced.empty())
        parts << tr("Replaced %1.").arg(shown(listText(namesOf(changes.replaced))));
    context_.say(parts.join(' '));
}

} // namespace tessera::ui

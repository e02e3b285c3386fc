#include "ui/mod/missing_pictures.h"

#include "core/archive/counted_files.h"
#include "core/store/folder/folder_view.h"
#include "core/tasks/mod_repair.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/export/entry_mime.h"
#include "ui/model/selection.h"

#include <QFileInfo>

namespace tessera::ui {
namespace {

bool holdsSeveral(const QMimeData& mime) {
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return !own->picked().single();
    const std::vector<Path> paths = localFilesIn(mime);
    return paths.size() > 1 || (paths.size() == 1 && QFileInfo(fromPath(paths.front())).isDir());
}

} // namespace

MissingPictures::MissingPictures(const Context& context, OpenMods& mods, ProblemsPanel& problems,
                                 ImportCommands& imports)
    : context_(context), mods_(mods), imports_(imports) {
    connect(&problems.list(), &ProblemList::pictureWanted, this, &MissingPictures::choosePicture);
    connect(&problems.list(), &ProblemList::suggestionWanted, this, &MissingPictures::takeSuggestion);
    connect(&problems.list(), &ProblemList::picturesDropped, this, &MissingPictures::takeDrop);
}

void MissingPictures::choosePicture(const MissingPicture& missing) {
    const QPointer<Mod> mod = mods_.current();
    const auto file =
        Dialogs::fileToOpen(context_.window, tr("The Picture for %1").arg(shown(missing.name)), Dialogs::imageFilter());
    if (file && mod)
        fillOne(*mod, missing, ImportCommands::gatherFiles({*file}));
}

void MissingPictures::takeSuggestion(const MissingPicture& missing) {
    Mod& mod = *mods_.current();
    fillOne(mod, missing, [missing, install = mod.install()](const Archive& target, const Progress&) {
        return Imports{
            suggestedFor(missing, *install, target.format().isAtlas() ? target.shared_from_this() : nullptr)};
    });
}

void MissingPictures::takeDrop(const std::optional<MissingPicture>& missing, const QMimeData& mime) {
    const QPointer<Mod> mod = mods_.current();
    const Gather gather = imports_.gatherFrom(mime);
    if (!gather || !mod)
        return;
    if (missing && !holdsSeveral(mime))
        fillOne(*mod, *missing, gather);
    else
        fillAll(*mod, gather);
}

void MissingPictures::fillOne(Mod& mod, const MissingPicture& missing, Gather picture) {
    importInto(mod, missing.atlas,
               [missing, picture = std::move(picture)](const Archive& target, const Progress& progress) {
                   Imports imports = picture(target, progress);
                   keepOnlyPictures(imports);
                   if (imports.size() != 1)
                       fail(ErrorKind::Refused, "{} needs one picture, and got {}", missing.name, imports.size());
                   return Imports{filling(missing, std::move(imports.front()))};
               });
}

void MissingPictures::fillAll(Mod& mod, Gather pictures) {
    std::vector<MissingPicture> missing;
    for (const Problem& problem : mod.problems())
        if (problem.missing && !problem.missing->lacksSuffix)
            missing.push_back(*problem.missing);
    context_.jobs.run(
        tr("Reading files"), &mod,
        [missing, pictures = std::move(pictures)](Progress& progress) {
            Imports imports = pictures(FolderView({}, {}), progress);
            keepOnlyPictures(imports);
            return fillingsFrom(imports, missing);
        },
        [this, &mod](const Fillings& fillings) {
            for (const auto& [atlas, imports] : fillings.byAtlas)
                importInto(mod, atlas, [found = imports](const Archive&, const Progress&) { return found; });
            if (fillings.byAtlas.empty())
                context_.say(tr("None of those pictures has the name of a missing one."));
            if (!fillings.warnings.empty())
                Dialogs::tell(context_.window, tr("Some names were not filled:"), shownLines(fillings.warnings));
        });
}

void MissingPictures::importInto(Mod& mod, const std::string& atlas, Gather gather) {
    if (atlas.empty() && !takesImports(mod.top().get()))
        return Dialogs::tell(context_.window,
                             tr("This is the game itself, which is never written to. Open a mod to add textures."));
    if (atlas.empty())
        return imports_.gatherInto({textureFolderOf(context_.workspace, *mod.top())}, std::move(gather));
    mod.withAtlas(withoutSuffix(atlas), [this, gather = std::move(gather)](const ArchiveRef& open) {
        context_.selection.set(context_.workspace.nodeOf(open, context_.selection.current().get()));
        imports_.gatherInto({open.target()}, gather);
    });
}

} // namespace tessera::ui

#include "ui/mod/missing_pictures.h"

#include "core/archive/counted_files.h"
#include "core/store/folder/folder_view.h"
#include "core/tasks/mod_repair.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/export/entry_mime.h"
#include "ui/export/virtual_files.h"
#include "ui/model/selection.h"
#include "ui/viewer/small_picture.h"

#include <QFileInfo>

namespace tessera::ui {
namespace {

bool holdsSeveral(const QMimeData& mime) {
    if (const auto* own = qobject_cast<const EntryMime*>(&mime))
        return !own->picked().single();
    const std::vector<Path> paths = localFilesIn(mime);
    return virtualFilesIn(mime).size() > 1 || paths.size() > 1 ||
           (paths.size() == 1 && QFileInfo(fromPath(paths.front())).isDir());
}

} // namespace

MissingPictures::MissingPictures(const Context& context, OpenMods& mods, ProblemsPanel& problems,
                                 ImportCommands& imports)
    : context_(context), mods_(mods), problems_(problems), imports_(imports), showing_(context.jobs) {
    connect(&problems.list(), &ProblemList::pictureWanted, this, &MissingPictures::choosePicture);
    connect(&problems.list(), &ProblemList::suggestionsWanted, this, &MissingPictures::takeSuggestions);
    connect(&problems, &ProblemsPanel::cameIntoView, this, &MissingPictures::showSuggestions);
    connect(&mods, &OpenMods::changed, this, &MissingPictures::showSuggestions);
    connect(&problems.list(), &ProblemList::picturesDropped, this, &MissingPictures::takeDrop);
}

void MissingPictures::choosePicture(const MissingPicture& missing) {
    const QPointer<Mod> mod = mods_.current();
    const auto file =
        Dialogs::fileToOpen(context_.window, tr("The Picture for %1").arg(shown(missing.name)), Dialogs::imageFilter());
    if (file && mod)
        fillOne(*mod, missing, ImportCommands::gatherFiles({*file}));
}

void MissingPictures::takeSuggestions(const std::vector<MissingPicture>& missing) {
    Mod& mod = *mods_.current();
    std::map<std::string, std::vector<MissingPicture>> byAtlas;
    for (const MissingPicture& each : missing)
        byAtlas[each.atlas].push_back(each);
    for (const auto& [atlas, wanted] : byAtlas)
        importInto(mod, atlas,
                   [all = wanted, uses = mod.uses(), atlases = mod.openAtlases()](const Archive&, const Progress&) {
                       Suggestions suggestions(uses->install(), atlases);
                       Imports imports;
                       for (const MissingPicture& each : all)
                           imports.push_back(suggestions.pictureFor(each));
                       return imports;
                   });
}

void MissingPictures::showSuggestions() {
    const Mod* mod = mods_.current();
    if (!problems_.isVisible() || !mod || !mod->uses())
        return showing_.cancel();
    const double ratio = problems_.devicePixelRatioF();
    showing_.run(
        {},
        [ratio, uses = mod->uses(), atlases = mod->openAtlases(), problems = mod->problems()](Progress& progress) {
            Suggestions suggestions(uses->install(), atlases);
            std::map<QString, QImage> images;
            for (const Problem& problem : problems) {
                try {
                    if (problem.missing && problem.missing->hasSuggestion())
                        images[shown(problem.missing->name)] =
                            smallPicture(suggestions.pictureFor(*problem.missing).picture(),
                                         qRound(ProblemsModel::suggestionSide * ratio), progress);
                } catch (const Error&) {
                    // Taking the suggestion says what is wrong with its picture.
                    progress.throwIfCancelled();
                }
            }
            return images;
        },
        [this, ratio](const std::map<QString, QImage>& images) {
            QHash<QString, QPixmap> pictures;
            for (const auto& [name, image] : images)
                (pictures[name] = QPixmap::fromImage(image)).setDevicePixelRatio(ratio);
            problems_.list().setSuggestedPictures(std::move(pictures));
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
                Dialogs::showWarning(context_.window, tr("Some names were not filled:"), shownLines(fillings.warnings));
        });
}

void MissingPictures::importInto(Mod& mod, const std::string& atlas, Gather gather) {
    if (atlas.empty() && !takesImports(mod.top().get()))
        return Dialogs::showWarning(
            context_.window, tr("This is the game itself, which is never written to. Open a mod to add textures."));
    if (atlas.empty())
        return imports_.gatherInto({textureFolderOf(context_.workspace, *mod.top())}, std::move(gather));
    mod.withAtlas(withoutSuffix(atlas), [this, gather = std::move(gather)](const ArchiveRef& open) {
        context_.selection.set(context_.workspace.nodeOf(open, context_.selection.current().get()));
        imports_.gatherInto({open.target()}, gather);
    });
}

} // namespace tessera::ui

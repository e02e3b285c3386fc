#include "ui/editor/import/external_editor.h"

#include "core/archive/format.h"
#include "core/game/uses/uses.h"
#include "core/write/write_plan.h"
#include "ui/common/dialogs.h"
#include "ui/common/questions.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/export/scratch_folder.h"
#include "ui/model/edit_targets.h"
#include "ui/model/picked.h"
#include "ui/model/selection.h"

#include <QDesktopServices>
#include <QProcess>
#include <QSysInfo>
#include <QUrl>

namespace tessera::ui {
namespace {

bool hasSuffixAmong(const std::string& name, std::initializer_list<std::string_view> suffixes) {
    return std::ranges::count(suffixes, suffixOf(name)) > 0;
}

/// Text that the system might run, if it were left to choose the program.
bool isScript(const std::string& name) {
    return hasSuffixAmong(name, {".lua", ".fx", ".fxh", ".ini", ".cfg", ".mtr", ".def", ".script"});
}

bool isTextFile(const std::string& name) {
    return hasSuffixAmong(name, {".xml", ".txt", ".json", ".md", ".csv", ".log"}) || isScript(name);
}

QString editorFor(const std::string& name) {
    const QString chosen = settings::get(isTextFile(name) ? settings::textEditor : settings::editor).toString();
    return chosen.isEmpty() && isScript(name) && QSysInfo::kernelType() == "winnt" ? "notepad.exe" : chosen;
}

} // namespace

bool ExternalEditor::canEdit(const Entry& entry) {
    return !entry.isFile() || codecOfSuffix(entry.name) || isTextFile(entry.name);
}

ExternalEditor::ExternalEditor(const Context& context, ScratchFolder& scratch) : context_(context), scratch_(scratch) {
    context.disk.watch(
        this, [this] { return lookAtFiles(); }, DiskWatcher::shortPause);
}

void ExternalEditor::start(const NodePtr& node, bool isOfAlpha) {
    const EntryRef edited = entryAt(context_.workspace, *node, true);
    edited.target.document->setWatched();
    const auto& surface = context_.selection.surfaceInView();
    const RepaintChoices choices{codecNamed(settings::get(settings::paintFormat, "png").toString().toStdString()),
                                 surface && node == context_.selection.current() ? surface->view.key : "", isOfAlpha,
                                 node->textureRoles()
                                     ? node->textureRoles()
                                     : game::textureRolesAround(edited.target.document->location().file)};
    context_.jobs.run(
        tr("Exporting"), this,
        [picked = Picked({node}), choices, folder = scratch_.nextFolder()](Progress& progress) {
            const Repaint repaint(picked.resolveSingle(progress), folder(), choices, progress);
            return std::pair(repaint, os::stampOf(repaint.file()).value_or(os::FileStamp()));
        },
        [this, edited](const std::pair<Repaint, os::FileStamp>& written) {
            const auto& [repaint, stamp] = written;
            watches_.push_back({edited, repaint, stamp, stamp});
            launch(repaint.file(),
                   repaint.hidesMask()
                       ? tr("Each time you save it there, it is imported here. Its mask is kept; Shift+F4 edits that.")
                       : tr("Each time you save it there, it is imported here."));
        });
}

void ExternalEditor::startInPlace(const Path& file, const ModLayersPtr& mod, Answers answers) {
    context_.jobs.run(
        {}, this,
        [=](Progress&) {
            WritePlan plan({.answers = answers, .mod = mod}, file);
            plan.addExport(file);
            plan.requireAnswers();
            return isInside(file, ScratchFolder::root());
        },
        [this, file](bool isTemporary) {
            launch(file, isTemporary ? tr("This is a temporary copy. Save it elsewhere to keep your changes.")
                                     : tr("What you save there is saved to the file itself."));
        },
        [=, this](const Error& error) mutable {
            if (error.questions.empty())
                return Dialogs::showWarning(context_.window, errorText(error));
            const bool goesOn = Questions::ask(context_.window, error.questions, answers, tr("Edit Anyway"));
            if (goesOn)
                startInPlace(file, mod, answers);
        });
}

void ExternalEditor::launch(const Path& file, const QString& promise) {
    const QString editor = editorFor(toUtf8(file));
    const bool hasStarted =
        !editor.isEmpty() ? QProcess::startDetached(editor, {fromPath(file)})
                          : !isScript(toUtf8(file)) && QDesktopServices::openUrl(QUrl::fromLocalFile(fromPath(file)));
    if (hasStarted)
        context_.say(promise);
    else
        Dialogs::showWarning(
            context_.window,
            tr("No editor could be started. Choose one in Edit > Preferences, or open this file yourself.") + " " +
                promise,
            {fromPath(file)});
}

Task ExternalEditor::lookAtFiles() {
    if (watches_.empty())
        return {};
    return [this, watches = watches_](Progress&) -> std::function<void()> {
        std::map<Path, os::FileStamp> stamps;
        for (const Watch& watch : watches)
            if (const auto stamp = os::stampOf(watch.repaint.file()))
                stamps[watch.repaint.file()] = *stamp;
        return [this, stamps] {
            for (Watch& watch : watches_)
                if (const auto now = stamps.find(watch.repaint.file()); now != stamps.end())
                    follow(watch, now->second);
        };
    };
}

void ExternalEditor::follow(Watch& watch, const os::FileStamp& now) {
    const bool hasSettled = now == watch.seen;
    watch.seen = now;
    if (!hasSettled || now == watch.taken)
        return;
    watch.taken = now;
    reimport(watch);
}

void ExternalEditor::reimport(const Watch& watch) {
    const QString name = shown(toUtf8(watch.repaint.file().filename()));
    const auto explain = [this, file = fromPath(watch.repaint.file())](const QString& why) {
        Dialogs::showWarning(context_.window, tr("What you saved in the editor was not imported: %1").arg(why), {file});
    };
    if (!watch.entry)
        return explain(tr("its archive was closed."));
    watch.entry.target.edit(
        {.title = tr("Edit %1 in another program"),
         .change = [repaint = watch.repaint,
                    entry = watch.entry.id](const Archive& archive,
                                            Progress& progress) { return repaint.appliedTo(archive, entry, progress); },
         .then = [this, name](const Changes&) { context_.say(tr("Imported %1 from the editor.").arg(name)); },
         .onError = [explain](const Error& error) { explain(shown(error.what())); }});
}

} // namespace tessera::ui

#include "tests/ui/driver.h"

#include "core/image/codecs/image_file.h"
#include "ui/browser/thumbnail_view.h"
#include "ui/common/settings.h"
#include "ui/saving/draft_keeper.h"

#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QSettings>
#include <QStandardPaths>
#include <QStatusBar>
#include <QTest>
#include <QToolBar>

namespace tessera::test {
namespace {

Path draftFolder() {
    Path folder = ui::toPath(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation)) / "drafts";
    makeFolders(folder);
    return folder;
}

std::string textIn(const QWidget& parent) {
    std::string text;
    for (const QLabel* label : parent.findChildren<QLabel*>())
        text += label->isVisible() ? label->text().remove(QChar(0x200B)).toStdString() + "\n" : "";
    return text;
}

} // namespace

void waitUntil(const std::function<bool()>& condition) {
#ifdef __SANITIZE_THREAD__
    // Under ThreadSanitizer, reading a large atlas takes minutes.
    constexpr int patience = 600'000;
#else
    constexpr int patience = 30'000;
#endif
    const bool happened = QTest::qWaitFor(condition, patience);
    const QWidget* dialog = QApplication::activeModalWidget();
    INFO((dialog ? dialog->windowTitle().toStdString() + " is open: " + textIn(*dialog) : "no dialog is open"));
    REQUIRE(happened);
}

Driver::Driver() {
    window.resize(1200, 700);
    window.show();
    QObject::connect(&answerTimer_, &QTimer::timeout, [this] {
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        if (!dialog || !answers_.empty())
            sinceAnswered_.start();
        // A question that no one answers would hold up the whole run for ever.
        if (dialog && sinceAnswered_.hasExpired(60'000)) {
            FAIL_CHECK("no answer for " << dialog->windowTitle().toStdString() << ": " << textIn(*dialog));
            dialog->reject();
        }
        if (!dialog || answers_.empty())
            return;
        // Every dialog of ours fits a screen of 1366x768 at 150%, which is 910x512, with its frame and the task bar.
        if (!qobject_cast<QFileDialog*>(dialog) && !qobject_cast<QMessageBox*>(dialog) &&
            (dialog->minimumWidth() > 894 || dialog->minimumHeight() > 450))
            FAIL_CHECK(dialog->windowTitle().toStdString()
                       << " needs " << dialog->minimumWidth() << "x" << dialog->minimumHeight());
        // Queued, since an answer may open the next dialog, and a timer never fires inside its own slot.
        QTimer::singleShot(0, dialog, [this, dialog, next = std::move(answers_.front())] {
            if (!next(*dialog))
                answers_.push_front(next);
        });
        answers_.pop_front();
    });
    sinceAnswered_.start();
    answerTimer_.start(20);
}

Driver::~Driver() {
    held_.clear();
    window.context().jobs.setRunner({});
    QSettings().clear();
}

void Driver::holdJobs(Held held) {
    holding_ = held;
    context().disk.stopPolling();
    context().jobs.setRunner([this](ui::Jobs::Step step) {
        if (holding_ == Held::All || (holding_ == Held::Titled && !step.title.isEmpty()))
            return held_.push_back(std::move(step));
        step.work();
        QMetaObject::invokeMethod(&context().jobs, step.report, Qt::QueuedConnection);
    });
}

void Driver::stepJob(std::size_t index) {
    if (held_[index].work)
        return std::exchange(held_[index].work, nullptr)();
    const ui::Jobs::Step step = std::move(held_[index]);
    held_.erase(held_.begin() + static_cast<std::ptrdiff_t>(index));
    step.report();
}

void Driver::releaseJobs() {
    holding_ = Held::None;
    while (!held_.empty())
        stepJob(0);
    do
        flushEvents();
    while (!context().jobs.running().empty() && !QApplication::activeModalWidget());
}

void Driver::flushEvents() {
    for (int round = 0; round < 8; ++round)
        QCoreApplication::sendPostedEvents(nullptr, QEvent::MetaCall);
}

void Driver::start(ui::Act act) {
    REQUIRE(window.commands()[act]->isEnabled());
    window.commands()[act]->trigger();
}

ui::NodePtr Driver::node(const QString& top, const QString& label) const {
    ui::NodePtr found;
    context().tree.root().forEach([&](ui::Node& each) {
        if (!found && each.label == label && each.top().label == top)
            found = each.shared_from_this();
    });
    return found;
}

void Driver::select(const QString& top, const QString& label) {
    REQUIRE(node(top, label));
    context().selection.set(node(top, label));
    settle();
}

void Driver::openMod(const Path& mod) {
    willPick(mod);
    willPress("Open");
    trigger(ui::Act::OpenMod);
}

void Driver::click(const QString& button) {
    for (QAbstractButton* each : window.findChildren<QAbstractButton*>()) {
        if (each->text().remove('&') == button && each->isVisible() && !qobject_cast<QToolBar*>(each->parent())) {
            each->click();
            return settle();
        }
    }
    FAIL("no button " << button.toStdString());
}

void Driver::lookAtDisk() {
    context().disk.lookNow();
    settle();
}

DraftFiles draftsOf(Driver& ui) {
    ui.window.drafts().writeDue();
    waitUntil([&] { return !ui.window.drafts().isWriting(); });
    DraftFiles left = snapshot(draftFolder());
    std::erase_if(left, [](const auto& file) { return file.first.ends_with("/lock"); });
    return left;
}

void restartWith(std::unique_ptr<Driver>& ui, const DraftFiles& drafts, const std::function<void()>& meanwhile) {
    ui.reset();
    for (const auto& [name, bytes] : drafts)
        writeFile(draftFolder() / name, bytes);
    if (meanwhile)
        meanwhile();
    const bool isOffered = std::ranges::any_of(drafts, [](const auto& file) {
        return file.first.ends_with("/draft.json") && peekAtDraft((draftFolder() / file.first).parent_path());
    });
    ui = std::make_unique<Driver>();
    if (isOffered)
        ui->willPress("Restore");
    ui->settle();
    waitUntil([&] { return !ui->window.drafts().isWriting(); });
}

void crashAndRestore(std::unique_ptr<Driver>& ui) {
    const bool hasEdits = ui->window.isWindowModified();
    const DraftFiles drafts = draftsOf(*ui);
    REQUIRE(drafts.empty() != hasEdits);
    restartWith(ui, drafts);
}

void Driver::settle() {
    int quietRounds = 0;
    waitUntil([&] {
        const bool quiet = answers_.empty() && window.context().jobs.running().empty() &&
                           (!view().isVisible() || view().isComplete()) &&
                           gallery().thumbnailView().thumbnails().isIdle();
        quietRounds = quiet ? quietRounds + 1 : 0;
        return quietRounds > 2;
    });
}

void Driver::open(const Path& path) {
    window.context().opener.open(path);
    settle();
}

void Driver::trigger(ui::Act act) {
    start(act);
    settle();
}

ui::NodePtr Driver::node(const QString& label) const {
    ui::NodePtr found;
    window.context().tree.root().forEach(
        [&](ui::Node& each) { found = !found && each.label == label ? each.shared_from_this() : found; });
    return found;
}

void Driver::select(const QString& label) {
    REQUIRE(node(label));
    window.context().selection.set(node(label));
    settle();
}

void Driver::selectAll(const QStringList& labels) {
    ui::Nodes nodes;
    for (const QString& label : labels)
        REQUIRE(nodes.emplace_back(node(label)));
    window.context().selection.set(nodes, nodes.front());
    settle();
}

void Driver::filter(const QString& text) {
    widget<QLineEdit>("Filter").setText(text);
    settle();
}

void Driver::willPressEnter() {
    answer([this](QDialog& dialog) {
        lastDialogText = textIn(dialog);
        QTest::keyClick(dialog.focusWidget() ? dialog.focusWidget() : &dialog, Qt::Key_Return);
        return true;
    });
}

void Driver::willPress(const QString& button) {
    answer([this, button](QDialog& dialog) {
        lastDialogText = textIn(dialog);
        if (mentions(lastDialogText, "Working…"))
            return false;
        for (QAbstractButton* each : dialog.findChildren<QAbstractButton*>()) {
            if (each->text().remove('&') == button && each->isEnabled()) {
                each->click();
                return true;
            }
        }
        return false;
    });
}

void Driver::willType(const QString& text) {
    answer([text](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(text);
        dialog.accept();
        return true;
    });
}

QPoint Driver::widgetPoint(Point pixel) const {
    return view().viewport().toDevice(QPointF(pixel.x + 0.49, pixel.y + 0.49)).toPoint();
}

void Driver::drag(Point from, Point to, Qt::KeyboardModifiers modifiers) {
    QTest::mousePress(&view(), Qt::LeftButton, modifiers, widgetPoint(from));
    QMouseEvent move(QEvent::MouseMove, widgetPoint(to), view().mapToGlobal(widgetPoint(to)), Qt::NoButton,
                     Qt::LeftButton, modifiers);
    QApplication::sendEvent(&view(), &move);
    QTest::mouseRelease(&view(), Qt::LeftButton, modifiers, widgetPoint(to));
    settle();
}

void Driver::press(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    QTest::keyClick(&view(), key, modifiers);
    settle();
}

void Driver::key(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    window.activateWindow();
    waitUntil([&] { return window.isActiveWindow(); });
    QTest::keyClick(window.windowHandle(), key, modifiers);
    settle();
}

void Driver::willKeyIn(const QString& text) {
    answer([text](QDialog& dialog) {
        QWidget* field = dialog.focusWidget();
        if (!field)
            return false;
        QTest::keyClicks(field, text);
        QTest::keyClick(field, Qt::Key_Return);
        return true;
    });
}

QPoint Driver::thumbnailPoint(const QString& label) const {
    const ui::ThumbnailView& list = gallery().thumbnailView();
    return list.viewport()->mapTo(&window,
                                  list.visualRect(list.model()->index(gallery().rowOf(*node(label)), 0)).center());
}

bool Driver::dropOn(QWidget& target, QPoint at, const std::vector<Path>& paths, Qt::DropActions offered) {
    QMimeData mime;
    QList<QUrl> urls;
    for (const Path& path : paths)
        urls << QUrl::fromLocalFile(ui::fromPath(path));
    mime.setUrls(urls);
    return dropDataOn(target, at, mime, offered);
}

bool Driver::dropDataOn(QWidget& target, QPoint at, const QMimeData& mime, Qt::DropActions offered) {
    QDragEnterEvent enter(at, offered, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(&target, &enter);
    QDropEvent event(at, offered, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(&target, &event);
    return event.isAccepted();
}

void Driver::drop(const std::vector<Path>& paths, Point pixel) {
    dropOn(window,
           view().isVisible() ? view().mapTo(&window, widgetPoint(pixel))
                              : gallery().mapTo(&window, gallery().rect().bottomRight() - QPoint(2, 2)),
           paths);
    settle();
}

std::string Driver::galleryNames() const {
    std::string names;
    for (const ui::NodePtr& each : gallery().nodes())
        names += (names.empty() ? "" : " ") + each->label.toStdString();
    return names;
}

std::string Driver::statusText() const {
    return window.statusBar()->currentMessage().toStdString();
}

std::string Driver::selectedNames() const {
    std::string names;
    for (const EntryPtr& entry : window.context().selection.entries())
        names += (names.empty() ? "" : " ") + entry->name;
    return names;
}

std::string Driver::visibleText() const {
    return textIn(window);
}

Path editExternally(Driver& ui) {
    const std::string script =
        fmt::format("#!/bin/sh\nprintf %s \"$1\" > {0}.part; mv {0}.part {0}\n", toUtf8(ui.folder / "given"));
    writeFile(ui.folder / "editor", asBytes(script));
    std::filesystem::permissions(ui.folder / "editor", std::filesystem::perms::owner_all);
    ui::settings::set(ui::settings::editor, ui::fromPath(ui.folder / "editor"));
    ui.trigger(ui::Act::EditExternally);
    waitUntil([&] { return std::filesystem::exists(ui.folder / "given"); });
    return tessera::toPath(asText(readFile(ui.folder / "given")));
}

Path writeSmallAtlas(const Path& path) {
    saveNew(*packed(".mtd",
                    {importOfImage("a.png", noiseImage({10, 10}, 1)), importOfImage("b.png", noiseImage({10, 10}, 2))},
                    {{"size", "64x32"}}),
            path);
    return path;
}

Path writeSmallMeg(const TempFolder& folder) {
    writeSmallAtlas(folder / "src/in.mtd");
    saveNew(*packed(".meg", {{"data/in.mtd", openFile(folder / "src/in.mtd")},
                             {"data/in.tga", openFile(folder / "src/in.tga")},
                             {"a.txt", memorySource({'h', 0xE9})},
                             {"a.bin", memorySource({0, 0, 0xFF})}}),
            folder / "mod/a.meg");
    return folder / "mod/a.meg";
}

Path writePicture(const Path& path, const Image& image, const Options& options) {
    saveNew(*packed(suffixOf(toUtf8(path)), {importOfImage("picture.png", image)}, options), path);
    return path;
}

Path writePng(const Path& path, const Image& image) {
    writeFile(path, encodeImage(*pictureOf(image), Codec::Png));
    return path;
}

} // namespace tessera::test

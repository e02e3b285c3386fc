#include "tests/ui/driver.h"

#include "core/image/codecs/image_file.h"

#include <QAction>
#include <QApplication>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QPushButton>
#include <QTest>

namespace tessera::test {
namespace {

std::string textIn(const QWidget& parent) {
    std::string text;
    for (const QLabel* label : parent.findChildren<QLabel*>())
        text += label->isVisible() ? label->text().remove(QChar(0x200B)).toStdString() + "\n" : "";
    return text;
}

} // namespace

void waitUntil(const std::function<bool()>& condition) {
    const bool happened = QTest::qWaitFor(condition, 20'000);
    const QWidget* dialog = QApplication::activeModalWidget();
    INFO((dialog ? dialog->windowTitle().toStdString() + " is open: " + textIn(*dialog) : "no dialog is open"));
    REQUIRE(happened);
}

Driver::Driver() {
    window.resize(1200, 700);
    window.show();
    QObject::connect(&answerTimer_, &QTimer::timeout, [this] {
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        if (!dialog || answers_.empty())
            return;
        // Queued, since an answer may open the next dialog, and a timer never fires inside its own slot.
        QTimer::singleShot(0, dialog, [this, dialog, next = std::move(answers_.front())] {
            if (!next(*dialog))
                answers_.push_front(next);
        });
        answers_.pop_front();
    });
    answerTimer_.start(20);
}

void Driver::settle() {
    int quietRounds = 0;
    waitUntil([&] {
        const bool quiet =
            answers_.empty() && window.context().jobs.running().empty() && (!view().isVisible() || view().isComplete());
        quietRounds = quiet ? quietRounds + 1 : 0;
        return quietRounds > 2;
    });
}

void Driver::open(const Path& path) {
    window.context().workspace.open(path);
    settle();
}

void Driver::trigger(ui::Act act) {
    REQUIRE(window.commands()[act]->isEnabled());
    window.commands()[act]->trigger();
    settle();
}

ui::NodePtr Driver::node(const QString& label) const {
    ui::NodePtr found;
    window.context().workspace.root().forEach(
        [&](ui::Node& each) { found = !found && each.label == label ? each.shared_from_this() : found; });
    return found;
}

void Driver::select(const QString& label) {
    REQUIRE(node(label));
    window.context().selection.set(node(label));
    settle();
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

void Driver::drop(const std::vector<Path>& paths, Point pixel) {
    QMimeData mime;
    QList<QUrl> urls;
    for (const Path& path : paths)
        urls << QUrl::fromLocalFile(ui::fromPath(path));
    mime.setUrls(urls);
    const QPoint at = view().mapTo(&window, widgetPoint(pixel));
    QDragEnterEvent enter(at, Qt::CopyAction, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &enter);
    QDropEvent event(at, Qt::CopyAction, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(&window, &event);
    settle();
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

Path writeSmallAtlas(const Path& path) {
    saveNew(*packed(".mtd",
                    {importOfImage("a.png", noiseImage({10, 10}, 1)), importOfImage("b.png", noiseImage({10, 10}, 2))},
                    {{"size", "64x32"}}),
            path);
    return path;
}

Path writePng(const Path& path, const Image& image) {
    writeFile(path, encodeImage(*pictureOf(image), Codec::Png));
    return path;
}

} // namespace tessera::test

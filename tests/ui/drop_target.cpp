// The second program of the drag tests: a window that prints the paths dropped on it, and exits. With an argument, it
// prints the text of the clipboard instead.
#include <QApplication>
#include <QClipboard>
#include <QDropEvent>
#include <QMimeData>
#include <QWidget>

#include <cstdio>

namespace {

class Target final : public QWidget {
protected:
    void dragEnterEvent(QDragEnterEvent* event) override {
        event->acceptProposedAction();
        std::puts("entered");
        std::fflush(stdout);
    }

    void dropEvent(QDropEvent* event) override {
        for (const QUrl& url : event->mimeData()->urls())
            std::puts(qUtf8Printable(url.toLocalFile()));
        event->acceptProposedAction();
        // Not at once: Qt still needs the window to answer the drop.
        QMetaObject::invokeMethod(this, &QWidget::close, Qt::QueuedConnection);
    }
};

} // namespace

int main(int argc, char** argv) {
    QApplication application(argc, argv);
    if (argc > 1) {
        std::puts(qUtf8Printable(QApplication::clipboard()->text()));
        return 0;
    }
    Target target;
    target.setWindowTitle("drop-target");
    target.setAcceptDrops(true);
    target.setGeometry(1500, 100, 300, 300);
    target.show();
    return QApplication::exec();
}

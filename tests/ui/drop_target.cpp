// The second program of the drag tests: a window that prints the paths dropped on it, and exits.
#include <QApplication>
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
    Target target;
    target.setWindowTitle("drop-target");
    target.setAcceptDrops(true);
    target.setGeometry(1500, 100, 300, 300);
    target.show();
    return QApplication::exec();
}

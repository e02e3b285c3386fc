#include "ui/window/manual_window.h"

#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/window/help.h"

#include <QFileInfo>
#include <QHBoxLayout>
#include <QPointer>
#include <QPushButton>
#include <QScreen>
#include <QTextBrowser>

namespace tessera::ui {
namespace {

constexpr int pictureWidth = 800;

QString contentsPage() {
    return settings::dataFolder() + "/manual/docs/README.html";
}

class ManualPages final : public QTextBrowser {
public:
    /// Qt's rich text cannot fit a picture to the page by itself.
    QVariant loadResource(int type, const QUrl& name) override {
        QVariant resource = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource)
            return resource;
        const QImage whole = QImage::fromData(resource.toByteArray());
        QImage fitted = whole.scaledToWidth(qRound(std::min(whole.width(), pictureWidth) * devicePixelRatioF()),
                                            Qt::SmoothTransformation);
        fitted.setDevicePixelRatio(devicePixelRatioF());
        return fitted;
    }
};

} // namespace

void ManualWindow::showFor(QWidget* owner, const QMenuBar& menus) {
    if (!QFileInfo::exists(contentsPage()))
        return Dialogs::showWarning(owner, tr("The manual is not installed. It should be here:"), {contentsPage()});
    // It has no parent, since a child window would always cover the window that it describes.
    static QPointer<ManualWindow> window;
    if (!window) {
        window = new ManualWindow(menus);
        connect(owner, &QObject::destroyed, [] { delete window; });
    }
    window->show();
    window->raise();
    window->activateWindow();
}

ManualWindow::ManualWindow(const QMenuBar& menus) : QDialog(nullptr, Qt::Window) {
    setAttribute(Qt::WA_QuitOnClose, false);
    setWindowTitle(tr("Tessera Manual"));
    Dialogs::resize(*this, {pictureWidth + 80, 660});
    move(screen()->availableGeometry().center() - rect().center());
    auto* pages = new ManualPages;
    pages->setAccessibleName(windowTitle());
    pages->setOpenExternalLinks(true);
    pages->document()->setDocumentMargin(16);

    auto* buttons = new QHBoxLayout;
    const auto addButton = [buttons](const QString& text, const std::function<void()>& run) {
        auto* button = new QPushButton(text);
        button->setAutoDefault(false);
        connect(button, &QPushButton::clicked, button, run);
        buttons->addWidget(button);
        return button;
    };
    QPushButton* back = addButton(tr("&Back"), [pages] { pages->backward(); });
    back->setEnabled(false);
    connect(pages, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
    addButton(tr("&Contents"), [pages] { pages->home(); });
    buttons->addStretch();
    addButton(tr("&Keyboard and Mouse"), [this, &menus] { Help::showShortcuts(this, menus); });
    addButton(tr("Open in a &Web Browser"),
              [this, pages] { Dialogs::openElsewhere(this, pages->source().toLocalFile()); });

    auto* layout = new QVBoxLayout(this);
    layout->addLayout(buttons);
    layout->addWidget(pages);
    pages->setSource(QUrl::fromLocalFile(contentsPage()));
    pages->setFocus();
}

} // namespace tessera::ui

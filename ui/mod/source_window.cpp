#include "ui/mod/source_window.h"

#include "core/store/mount.h"
#include "ui/common/text.h"
#include "ui/viewer/text_view.h"

#include <QVBoxLayout>

namespace tessera::ui {

SourceWindow::SourceWindow(QWidget* parent, Jobs& jobs) : QDialog(parent), reading_(jobs), text_(new TextView) {
    resize(860, 520);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(text_);
}

void SourceWindow::showLine(const Mention& mention) {
    reading_.run(
        {}, [path = tessera::toPath(mention.path)](Progress&) { return textContentOf(*readAt(locate(path))); },
        [this, mention](TextContent content) {
            setWindowTitle(shown(mention.path).replace("[*]", "[*][*]"));
            text_->setContent(std::move(content));
            show();
            raise();
            text_->goToLine(mention.line);
        });
}

} // namespace tessera::ui

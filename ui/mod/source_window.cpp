#include "ui/mod/source_window.h"

#include "core/store/mount.h"
#include "ui/common/text.h"
#include "ui/viewer/text_view.h"

#include <QVBoxLayout>

namespace tessera::ui {

SourceWindow::SourceWindow(QWidget* parent, Jobs& jobs) : QDialog(parent), jobs_(jobs), text_(new TextView) {
    resize(860, 520);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(text_);
}

void SourceWindow::showLine(const Mention& mention) {
    jobs_.run(
        {}, this, [path = tessera::toPath(mention.path)](Progress&) { return textContentOf(*readAt(locate(path))); },
        [this, mention, request = ++lastRequest_](TextContent content) {
            if (request != lastRequest_)
                return;
            setWindowTitle(shown(mention.path).replace("[*]", "[*][*]"));
            text_->setContent(std::move(content));
            show();
            raise();
            text_->goToLine(mention.line);
        });
}

} // namespace tessera::ui

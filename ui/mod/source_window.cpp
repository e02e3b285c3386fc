#include "ui/mod/source_window.h"

#include "core/store/mount.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/viewer/text_view.h"

#include <QDialogButtonBox>
#include <QPushButton>
#include <QVBoxLayout>

namespace tessera::ui {

SourceWindow::SourceWindow(QWidget* parent, Jobs& jobs)
    : QDialog(parent), reading_(jobs), text_(new TextView), editButton_(new QPushButton(tr("Open in My &Editor"))) {
    Dialogs::resize(*this, {860, 500});
    auto* layout = new QVBoxLayout(this);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    buttons->addButton(editButton_, QDialogButtonBox::AcceptRole);
    // Enter belongs to the search field.
    for (QAbstractButton* button : buttons->buttons())
        static_cast<QPushButton*>(button)->setAutoDefault(false);
    layout->addWidget(text_);
    layout->addWidget(buttons);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        accept();
        edit_();
    });
}

void SourceWindow::showLine(const Mention& mention, std::function<void()> edit) {
    reading_.run(
        {}, [path = tessera::toPath(mention.path)](Progress&) { return textContentOf(*readAt(locate(path))); },
        [this, mention, edit = std::move(edit)](TextContent content) {
            edit_ = edit;
            editButton_->setVisible(edit != nullptr);
            setWindowTitle(shown(mention.path).replace("[*]", "[*][*]"));
            text_->setContent(std::move(content));
            show();
            raise();
            text_->goToLine(mention.line);
        });
}

} // namespace tessera::ui

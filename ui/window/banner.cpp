#include "ui/window/banner.h"

#include "core/archive/atlas.h"
#include "ui/common/actions.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QTimer>
#include <QToolButton>

namespace tessera::ui {

Banner::Banner(const Context& context, const Actions& actions)
    : context_(context), text_(plainLabel()), dismiss_(nullptr) {
    setAutoFillBackground(true);
    QPalette colours;
    colours.setColor(QPalette::Window, QColor(0xFFE9A8));
    colours.setColor(QPalette::WindowText, QColor(0x3B2F00));
    setPalette(colours);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(8, 4, 4, 4);
    layout->addWidget(text_, 1);
    for (const Act act : {Act::LocateImage, Act::Reload, Act::SaveAs}) {
        auto* button = new QToolButton;
        button->setDefaultAction(actions[act]);
        button->setToolButtonStyle(Qt::ToolButtonTextOnly);
        layout->addWidget(button);
        buttons_ << button;
    }
    auto* dismiss = new QToolButton;
    dismiss->setText(tr("Dismiss"));
    connect(dismiss, &QToolButton::clicked, this, [this] {
        cautions_.clear();
        refresh();
    });
    layout->addWidget(dismiss_ = dismiss, 0, Qt::AlignTop);
    hide();
    connect(&context.selection, &Selection::changed, this, &Banner::refresh);
    connect(&context.workspace, &Workspace::documentAdded, this, [this](Document* document) {
        connect(document, &Document::stateChanged, this, &Banner::refresh);
        connect(document, &Document::cautioned, this, &Banner::showCautions);
    });
    auto* timer = new QTimer(this);
    connect(timer, &QTimer::timeout, this, [this] {
        if (Document* document = context_.selection.document())
            document->lookForOutsideChange();
    });
    timer->start(1500);
}

void Banner::showCautions(const QStringList& lines) {
    constexpr int mostShown = 4;
    if (lines.isEmpty())
        return;
    QStringList sentences;
    for (const QString& line : lines.mid(0, mostShown))
        sentences << line + (line.endsWith('.') ? "" : ".");
    cautions_ = tr("Note: %1").arg(sentences.join('\n')) +
                (lines.size() > mostShown ? " " + tr("And %1 more.").arg(lines.size() - mostShown) : "");
    text_->setToolTip(plainToolTip(lines.join('\n')));
    refresh();
}

void Banner::refresh() {
    const Document* document = context_.selection.document();
    const std::optional<Location> changed = document ? document->outsideChange() : std::nullopt;
    const ArchiveRef open = context_.selection.archive();
    const std::optional<std::string> missing = open ? missingImageOf(*open.archive()) : std::nullopt;
    if (changed)
        text_->setText(
            tr("Another program changed or removed %1. Reload it, or save what you see here under another name.")
                .arg(shown(changed->fileName())));
    else if (missing)
        text_->setText(tr("%1 was not found beside %2. Where is the atlas image?").arg(shown(*missing), open.name()));
    else
        text_->setText(cautions_);
    for (QWidget* button : buttons_)
        button->setVisible(button == buttons_.front() ? missing && !changed : changed.has_value());
    dismiss_->setVisible(!changed && !missing);
    setVisible(changed || missing || !cautions_.isEmpty());
}

} // namespace tessera::ui

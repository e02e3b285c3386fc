#include "ui/window/banner.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "ui/common/actions.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"
#include "ui/saving/save_flow.h"

#include <QAccessibleWidget>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace tessera::ui {

namespace {

QAccessibleInterface* asAlert(const QString& /*className*/, QObject* object) {
    auto* banner = qobject_cast<Banner*>(object);
    return banner ? new QAccessibleWidget(banner, QAccessible::AlertMessage) : nullptr;
}

} // namespace

Banner::Banner(const Context& context, const Actions& actions, SaveFlow& saving)
    : context_(context), text_(plainLabel()) {
    QAccessible::installFactory(asAlert);
    setAutoFillBackground(true);
    QPalette colours;
    colours.setColor(QPalette::Window, QColor(0xFFE9A8));
    colours.setColor(QPalette::WindowText, QColor(0x3B2F00));
    setPalette(colours);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(8, 4, 4, 4);
    layout->addWidget(text_, 1);
    const auto addButton = [&](const QString& text, const std::function<void()>& run, const QString& tip = {}) {
        auto* button = new QToolButton;
        button->setText(text);
        button->setToolTip(tip);
        connect(button, &QToolButton::clicked, this, run);
        layout->addWidget(button);
        return button;
    };
    const auto addAction = [&](Act act) {
        return addButton(actions[act]->text().remove('&'), [action = actions[act]] { action->trigger(); });
    };
    locate_ = addAction(Act::LocateImage);
    merge_ = addButton(
        tr("Merge"), [&] { saving.merge(*context.selection.document()); }, tr("Keeps its changes and yours"));
    overwrite_ = addButton(
        tr("Overwrite"), [&] { saving.overwrite(*context.selection.document()); },
        tr("Saves what you see here, and keeps the other version beside it"));
    saveAs_ = addAction(Act::SaveAs);
    reload_ = addAction(Act::Reload);
    dismiss_ = addButton(tr("Dismiss"), [this] {
        warnings_.clear();
        refresh();
    });
    layout->setAlignment(dismiss_, Qt::AlignTop);
    hide();

    connect(&context.selection, &Selection::picked, this, &Banner::followSelection);
    connect(&context.selection, &Selection::contentChanged, this, &Banner::followSelection);
    connect(&context.documents, &Documents::statusChanged, this, &Banner::refresh);
    connect(&context.documents, &Documents::added, this, [this](Document* document) {
        connect(document, &Document::warned, this, [this](const QStringList& lines) {
            showWarnings(lines);
            areOfEdit_ = true;
        });
        // The next edit may have mended or removed what they are about.
        connect(document, &Document::edited, this, [this] {
            if (areOfEdit_)
                leaveSubject();
        });
        connect(document, &Document::stepped, this, &Banner::leaveSubject);
        // What still holds of them, the save says again.
        connect(document, &Document::saved, this, [this] { warnings_.clear(); });
    });
}

void Banner::showWarnings(const QStringList& lines) {
    constexpr int mostShown = 4;
    if (lines.isEmpty())
        return;
    areOfEdit_ = false;
    QStringList sentences;
    for (const QString& line : lines.mid(0, mostShown))
        sentences << line + (line.endsWith('.') ? "" : ".");
    warnings_ = tr("Note: %1").arg(sentences.join('\n')) +
                (lines.size() > mostShown ? " " + tr("And %1 more.").arg(lines.size() - mostShown) : "");
    text_->setToolTip(plainToolTip(lines.join('\n')));
    refresh();
}

void Banner::followSelection() {
    const Node* subject = context_.selection.current().get();
    while (subject && subject->parent && !subject->isTopLevel() && !subject->holdsEntries())
        subject = subject->parent;
    const bool isOther = subject != subject_.lock().get() || (!subject && !warnings_.isEmpty());
    subject_ = subject ? subject->weak_from_this() : std::weak_ptr<const Node>();
    if (isOther)
        leaveSubject();
    else
        refresh();
}

void Banner::leaveSubject() {
    warnings_.clear();
    refresh();
    Q_EMIT subjectLeft();
}

void Banner::refresh() {
    const FileDocument* document = context_.selection.document();
    const std::optional<Location> changed = document ? document->outsideChange() : std::nullopt;
    const ArchiveRef open = context_.selection.archive();
    const std::optional<std::string> missing = open ? missingImageOf(*open.archive()) : std::nullopt;
    const bool isRemoved = changed && SaveFlow::isRemoved(*document);
    if (isRemoved)
        text_->setText(tr("%1 was removed. What you see here is still your version.").arg(document->name()));
    else if (changed)
        text_->setText(tr("Another program changed or removed %1. What you see here is still your version.")
                           .arg(shown(changed->fileName())));
    else if (missing)
        text_->setText(tr("%1 was not found beside %2. Where is the atlas image?").arg(shown(*missing), open.name()));
    else
        text_->setText(warnings_);
    const bool canSave = changed && document->archive()->format().can(Ability::Save);
    locate_->setVisible(missing && !changed);
    merge_->setVisible(changed && SaveFlow::canMerge(*document));
    overwrite_->setVisible(canSave && !document->isPristine());
    overwrite_->setText(isRemoved ? tr("Save It Again") : tr("Overwrite"));
    saveAs_->setVisible(canSave);
    reload_->setVisible(changed && !isRemoved);
    dismiss_->setVisible(!changed && !missing);
    setVisible(changed || missing || !warnings_.isEmpty());
    if (accessibleName() != text_->text()) {
        setAccessibleName(text_->text());
        if (QAccessibleEvent alert(this, QAccessible::Alert); isVisible())
            QAccessible::updateAccessibility(&alert);
    }
}

} // namespace tessera::ui

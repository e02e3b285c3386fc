#include "ui/viewer/viewer_panel.h"

#include "core/archive/format.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QFontDatabase>
#include <QLabel>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QStackedWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace tessera::ui {

ViewerPanel::ViewerPanel(const Context& context)
    : context_(context), toolBar_(new QToolBar(tr("Viewer"))), views_(new QComboBox), levels_(new QComboBox),
      pages_(new QStackedWidget), view_(new TileView), text_(new QPlainTextEdit), message_(plainLabel()) {
    for (const auto& [box, name] : {std::pair{views_, tr("View")}, {levels_, tr("Level")}}) {
        box->setAccessibleName(name);
        box->setToolTip(name);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(11);
        box->view()->setMinimumWidth(230);
        toolBar_->addWidget(box);
    }
    toolBar_->setIconSize({16, 16});
    text_->setAccessibleName(tr("File content"));
    text_->setReadOnly(true);
    text_->setAcceptDrops(false);
    text_->setLineWrapMode(QPlainTextEdit::NoWrap);
    text_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    message_->setAlignment(Qt::AlignCenter);
    message_->setMargin(24);
    message_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    message_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    for (QWidget* page : std::initializer_list<QWidget*>{message_, view_, text_})
        pages_->addWidget(page);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(toolBar_);
    layout->addWidget(pages_);

    view_->toolHost().select = [this](const Overlay::Indices& indices) {
        EntryIds ids;
        for (const std::size_t i : indices)
            ids.push_back(view_->overlay().places().entries[i]->id);
        if (shown_.document)
            context_.selection.selectEntries(*shown_.document, ids, this);
    };
    connect(&context.selection, &Selection::changed, this, &ViewerPanel::follow);
    connect(&context.workspace, &Workspace::documentAdded, this, [this](Document* document) {
        connect(document, &Document::problemsChanged, this, &ViewerPanel::markOverlay);
    });
    connect(&view_->tiles(), &TileLoader::failed, this, [this](const Error& error) { context_.say(errorText(error)); });
    connect(views_, &QComboBox::activated, this, [this](int index) {
        preferred_[&asked_.archive->format()] = choices_[index].view.key;
        follow(nullptr);
    });
    connect(levels_, &QComboBox::activated, this, [this] { stepLevel(0); });
}

bool ViewerPanel::showsPicture() const {
    return pages_->currentWidget() == view_;
}

std::optional<Point> ViewerPanel::entryPixelAt(const QPoint& windowPosition) const {
    const QPoint inView = view_->mapFrom(context_.window, windowPosition);
    if (!showsPicture() || shown_.viewKey != "entry" || !view_->rect().contains(inView))
        return std::nullopt;
    return view_->viewport().pixelAt(view_->toDevice(inView));
}

void ViewerPanel::follow(const QObject* source) {
    const NodePtr& node = context_.selection.current();
    Document* document = context_.selection.document();
    if (!node || !document || !node->failure.isEmpty() || node->isUnopened()) {
        const bool isEmptyFolder = node && node->kind == Node::Kind::Folder && node->children.empty();
        return showMessage(!node                      ? QString()
                           : !node->failure.isEmpty() ? node->failure
                           : node->isOpening          ? tr("Opening %1…").arg(node->label)
                           : node->canOpen            ? tr("Click %1 to open it.").arg(node->label)
                           : isEmptyFolder            ? tr("There are no archives or images in this folder.")
                                                      : tr("Pick an archive or image on the left."));
    }
    const ArchivePtr archive = document->archive();
    EntryPtr entry = node->document ? nullptr : node->entry;
    if (!entry && !archive->entries().empty() && !archive->format().holdsFiles() && archive->views().empty())
        entry = archive->entries().front();
    choices_ = viewChoices(*archive, entry);
    if (choices_.empty() || archive->missingCompanion())
        return showMessage(archive->missingCompanion()
                               ? tr("The entries are listed, but there are no pixels without the atlas image.")
                           : archive->entries().empty() ? tr("This archive is empty.")
                                                        : tr("Pick a file on the left."));

    const auto preferred = std::ranges::find(choices_, preferred_[&archive->format()],
                                             [](const ViewChoice& each) { return each.view.key; });
    const ViewChoice& chosen = preferred != choices_.end() ? *preferred : choices_.front();
    views_->clear();
    for (const ViewChoice& each : choices_)
        views_->addItem(translated(each.view.label));
    views_->setCurrentIndex(static_cast<int>(&chosen - choices_.data()));
    views_->setEnabled(choices_.size() > 1);

    const Subject subject{document, archive, chosen.isWhole ? nullptr : entry, chosen.view.key,
                          chosen.isWhole ? nullptr : node};
    const bool reveal = source != this && source != &context_.workspace;
    revealOnDisplay_ |= reveal;
    if (subject.viewKey != asked_.viewKey || subject.entry != asked_.entry ||
        (chosen.isWhole && subject.archive != asked_.archive))
        return load(subject, chosen);
    markOverlay();
    if (shown_.archive == archive && std::exchange(revealOnDisplay_, false))
        revealCurrent();
}

void ViewerPanel::load(const Subject& subject, const ViewChoice& choice) {
    asked_ = subject;
    const std::uint64_t request = ++lastRequest_;
    context_.jobs.run(
        {}, this,
        [archive = subject.archive, entry = subject.entry, choice](Progress&) {
            return makePreview(*archive, entry, choice);
        },
        [this, request](const Preview& preview) {
            if (request != lastRequest_)
                return;
            const Subject before = std::exchange(shown_, asked_);
            const bool sameSize = preview.picture && preview.picture->size() == view_->viewport().picture();
            display(preview, showsPicture() && before.document == shown_.document && before.node == shown_.node &&
                                 (sameSize || before.viewKey == shown_.viewKey));
        },
        [this, request](const Error& error) {
            if (request == lastRequest_)
                showMessage(errorText(error));
        });
}

void ViewerPanel::display(const Preview& preview, bool isSameSubject) {
    isEditable_ = preview.isEditable;
    picture_ = preview.picture;
    text_->setPlainText(preview.text.value_or(QString()));
    pages_->setCurrentWidget(preview.picture ? static_cast<QWidget*>(view_) : text_);
    if (!isSameSubject) {
        Look look = view_->look();
        look.level.reset();
        view_->setLook(look);
    }
    view_->setSource(preview.picture, isSameSubject);
    view_->overlay().setPlaces(preview.places);
    listLevels();
    markOverlay();
    if (std::exchange(revealOnDisplay_, false))
        revealCurrent();
    Q_EMIT subjectChanged();
}

void ViewerPanel::showMessage(const QString& message) {
    ++lastRequest_;
    asked_ = shown_ = {};
    picture_ = nullptr;
    message_->setText(message);
    pages_->setCurrentWidget(message_);
    view_->setSource(nullptr, false);
    view_->overlay().setPlaces(nullptr);
    choices_.clear();
    views_->clear();
    views_->setEnabled(false);
    listLevels();
    Q_EMIT subjectChanged();
}

void ViewerPanel::markOverlay() {
    if (!shown_.document || view_->overlay().empty())
        return;
    EntryIds faulty;
    for (const Problem& problem : shown_.document->problems())
        if (problem.entry && problem.severity == Severity::Error)
            faulty.push_back(problem.entry->id);
    view_->overlay().setFaulty(faulty);
    view_->overlay().setSelected(context_.selection.editableIds());
    view_->update();
}

void ViewerPanel::revealCurrent() {
    if (const Overlay& overlay = view_->overlay(); overlay.selected().size() == 1)
        view_->bringIntoView(overlay.rect(overlay.selected().front()));
}

void ViewerPanel::listLevels() {
    const TileSourcePtr& source = view_->tiles().source();
    levels_->clear();
    levels_->addItem(tr("Level: auto"));
    for (int level = 0; source && level < source->levelCount(); ++level)
        levels_->addItem(
            tr("%1: %2 × %3").arg(level).arg(source->bounds(level).width).arg(source->bounds(level).height));
    levels_->setCurrentIndex(std::min(view_->look().level.value_or(-1) + 1, levels_->count() - 1));
    levels_->setEnabled(source != nullptr);
}

void ViewerPanel::stepView() {
    if (views_->count() > 1)
        Q_EMIT views_->activated((views_->currentIndex() + 1) % views_->count());
}

void ViewerPanel::stepLevel(int step) {
    levels_->setCurrentIndex(std::clamp(levels_->currentIndex() + step, 0, levels_->count() - 1));
    Look look = view_->look();
    look.level = levels_->currentIndex() > 0 ? std::optional(levels_->currentIndex() - 1) : std::nullopt;
    view_->setLook(look);
    // The view cannot show a fine level from far away, so it comes closer.
    if (look.level && view_->level() != *look.level)
        view_->changeViewport(
            [&](Viewport& viewport) { viewport.zoomTo(1.0 / (1 << *look.level), viewport.centre()); });
}

std::optional<Point> ViewerPanel::askForPixel(const QString& title, const QString& label) {
    const Size size = view_->viewport().picture();
    const auto answer =
        Dialogs::askText(this, title, tr("%1 (up to %2, %3):").arg(label).arg(size.width - 1).arg(size.height - 1), {});
    if (!answer)
        return std::nullopt;
    const QRegularExpressionMatch match = QRegularExpression(R"(^(\d{1,9})[ ,;x]+(\d{1,9})$)").match(*answer);
    const Point pixel{match.captured(1).toInt(), match.captured(2).toInt()};
    if (match.hasMatch() && Rect::of(size).contains(pixel))
        return pixel;
    Dialogs::tell(this, tr("\"%1\" is not a pixel of this picture. Give two numbers, such as 120, 48.").arg(*answer));
    return std::nullopt;
}

void ViewerPanel::goToPixel() {
    const std::optional<Point> pixel = askForPixel(tr("Go to Pixel"), tr("X, Y"));
    if (!pixel)
        return;
    view_->changeViewport([&](Viewport& viewport) {
        viewport.zoomTo(std::max(viewport.scale(), 64 * view_->devicePixelRatioF()), viewport.centre());
        viewport.centreOn({pixel->x + 0.5, pixel->y + 0.5});
    });
}

} // namespace tessera::ui

#include "ui/viewer/viewer_panel.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/store/folder_scan.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/model/node_kinds.h"
#include "ui/model/selection.h"
#include "ui/viewer/comparison_bar.h"
#include "ui/viewer/frame_bar.h"
#include "ui/viewer/histogram_bar.h"
#include "ui/viewer/text_view.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <QRegularExpression>
#include <QSplitter>
#include <QStackedWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace tessera::ui {

ViewerPanel::ViewerPanel(const Context& context)
    : context_(context), toolBar_(new QToolBar(tr("Viewer"))), views_(new QComboBox), levels_(new QComboBox),
      pages_(new QStackedWidget), view_(new TileView), text_(new TextView), message_(plainLabel()),
      exposure_(new QDoubleSpinBox), note_(plainLabel()), alphaSwitch_(new QPushButton), sides_(new QSplitter),
      comparisonBar_(new ComparisonBar(context.jobs, *view_)), histogram_(new HistogramBar(context.jobs, *view_)),
      frameBar_(new FrameBar(context)), loading_(context.jobs) {
    for (const auto& [box, name] : {std::pair{views_, tr("View")}, {levels_, tr("Level")}}) {
        box->setAccessibleName(name);
        box->setToolTip(name);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(box == views_ ? 13 : 11);
        box->view()->setMinimumWidth(230);
        toolBar_->addWidget(box);
    }
    toolBar_->setIconSize({16, 16});
    exposure_->setAccessibleName(tr("Exposure"));
    exposure_->setToolTip(tr("Exposure, in stops"));
    exposure_->setRange(-16, 16);
    exposure_->setSingleStep(0.5);
    exposure_->setDecimals(1);
    exposure_->setSuffix(tr(" EV"));

    connect(exposure_, &QDoubleSpinBox::valueChanged, this, [this](double stops) {
        Look look = view_->look();
        look.exposure = static_cast<float>(stops);
        view_->setLook(look);
    });
    message_->setFocusPolicy(Qt::ClickFocus);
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
    layout->addWidget(sides_, 1);
    auto* middle = new QWidget;
    auto* column = new QVBoxLayout(middle);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(pages_, 1);
    for (QWidget* bar : std::initializer_list<QWidget*>{frameBar_, makeNoteBar(), comparisonBar_, histogram_}) {
        column->addWidget(bar);
        bar->hide();
    }
    sides_->addWidget(middle);
    sides_->setChildrenCollapsible(false);
    connect(this, &ViewerPanel::subjectChanged, this, [this] {
        showHistogram(showsHistogram_);
        frameBar_->follow(isActive_ && !isComparing_ ? context_.selection.current() : nullptr);
    });
    connect(pages_, &QStackedWidget::currentChanged, this, [this] { setFocusProxy(pages_->currentWidget()); });
    setFocusProxy(message_);

    view_->toolHost().select = [this](const Overlay::Indices& indices) {
        EntryIds ids;
        for (const std::size_t i : indices)
            ids.push_back(view_->overlay().places().entries[i]->id);
        if (shown_.source)
            context_.selection.selectEntries(shown_.source, ids, this);
    };
    connect(&context.selection, &Selection::picked, this, [this](const QObject* source) {
        if (!context_.selection.followsEdit())
            endComparison();
        // What an edit selects is not worth the loss of the whole view.
        const bool keepsFit = context_.selection.followsEdit() && view_->viewport().isFitted();
        follow(source != this && !keepsFit);
    });
    connect(&context.selection, &Selection::contentChanged, this, [this] { follow(false); });
    connect(&context.documents, &Documents::problemsChanged, this, &ViewerPanel::markOverlay);
    connect(&view_->tiles(), &TileLoader::failed, this, [this](const Error& error) { context_.say(errorText(error)); });
    connect(views_, &QComboBox::activated, this, [this](int index) {
        preferred_[&asked_.archive->format()] = choices_[index].view.key;
        follow(true);
    });
    connect(levels_, &QComboBox::activated, this, [this] { stepLevel(0); });
}

QWidget* ViewerPanel::makeNoteBar() {
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(6, 3, 4, 3);
    row->addWidget(note_, 1);
    row->addWidget(alphaSwitch_);
    row->addWidget(exposure_);
    bar->hide();
    connect(alphaSwitch_, &QPushButton::clicked, this, [this] {
        shown_.node->showsMask = !shown_.node->showsMask;
        showPicture(true);
    });
    return bar;
}

void ViewerPanel::setActive(bool active) {
    if (isActive_ == active)
        return;
    isActive_ = active;
    if (!active)
        endComparison();
    if (active)
        follow(leftAt_.lock() != context_.selection.current());
    else
        leftAt_ = context_.selection.current();
    Q_EMIT subjectChanged();
}

TextView* ViewerPanel::shownText() const {
    return isActive_ && pages_->currentWidget() == text_ ? text_ : nullptr;
}

bool ViewerPanel::showsPicture() const {
    return isActive_ && pages_->currentWidget() == view_;
}

std::optional<Point> ViewerPanel::entryPixelAt(const QPoint& windowPosition) const {
    const QPoint inView = view_->mapFrom(context_.window, windowPosition);
    if (!showsPicture() || shown_.viewKey != "entry" || !view_->rect().contains(inView))
        return std::nullopt;
    return view_->viewport().pixelAt(view_->toDevice(inView));
}

NodePtr ViewerPanel::spriteAt(const QPoint& screenPosition) const {
    const QPoint inView = view_->mapFromGlobal(screenPosition);
    if (!showsPicture() || !view_->rect().contains(inView))
        return nullptr;
    const Overlay::Indices under = view_->overlay().at(view_->viewport().pixelAt(view_->toDevice(inView)));
    const NodePtr holder = context_.workspace.nodeOf(shown_.source, context_.selection.current().get());
    if (under.empty() || !holder)
        return nullptr;
    for (EntryNode* row : holder->as<OpenableNode>()->entryRows)
        if (row->shownEntry->id == view_->overlay().places().entries[under.front()]->id)
            return row->shared_from_this();
    return nullptr;
}

void ViewerPanel::markDropTarget(EntryId sprite) {
    const Overlay& overlay = view_->overlay();
    const auto found = overlay.places().indexOfId.find(sprite);
    view_->setDropTarget(found == overlay.places().indexOfId.end() ? Rect() : overlay.rect(found->second));
}

void ViewerPanel::follow(bool reveal) {
    if (isComparing_)
        return;
    context_.selection.setSurfaceInView({});
    const NodePtr& node = context_.selection.current();
    const ArchiveRef open = context_.selection.archive();
    // The picture stays behind the gallery, so that coming back finds the same place.
    if (!isActive_ && open == asked_.source && (!asked_.node || asked_.node == node))
        return;
    if (isActive_ && node && !node->entry() && node->isPlainFile())
        return showPlainFile(node);
    if (!isActive_ || !node || !open || !node->failure.isEmpty() || node->isUnopened())
        return showMessage(!node || !isActive_        ? QString()
                           : !node->failure.isEmpty() ? node->failure
                           : node->isOpening()        ? tr("Opening %1…").arg(node->label)
                           : !node->canOpen()         ? tr("Select a picture.")
                                                      : tr("Click %1 to open it.").arg(node->label));
    if (node->entry() && isTooDeepToOpen(*node->entry(), node->owningArchive().location()))
        return showMessage(
            tr("%1 lies too deep inside other archives to open here. Drag it out first.").arg(node->label));
    const ArchivePtr archive = open.archive();
    EntryPtr entry = node->isOpen() ? nullptr : node->entry();
    if (!entry && !archive->entries().empty() && !archive->format().holdsFiles() && archive->views().empty())
        entry = archive->entries().front();
    choices_ =
        viewChoices(*archive, entry, entry && entry == foundViews_.first ? foundViews_.second : std::vector<View>());
    for (View& view : moreViews_ ? moreViews_(*node, entry) : std::vector<View>())
        choices_.push_back({std::move(view)});
    if (missingImageOf(*archive))
        return showMessage(tr("The entries are listed, but there are no pixels without the atlas image."));
    if (choices_.empty())
        return showMessage(archive->entries().empty() ? tr("This archive is empty.") : QString());

    const auto preferred = std::ranges::find(choices_, preferred_[&archive->format()],
                                             [](const ViewChoice& each) { return each.view.key; });
    const auto taken = preferred != choices_.end() ? preferred : choices_.begin();
    const ViewChoice& chosen = *taken;
    listViews(chosen.view.key);
    if (chosen.view.isSurface) {
        const auto earlier =
            std::count_if(choices_.begin(), taken, [](const ViewChoice& each) { return each.view.isSurface; });
        context_.selection.setSurfaceInView(SurfaceInView{static_cast<int>(earlier), chosen.view});
    }
    const Subject subject{open, archive, chosen.isWhole ? nullptr : entry, chosen.view.key,
                          chosen.isWhole ? nullptr : node};

    revealOnDisplay_ |= reveal;
    if (subject.viewKey != asked_.viewKey || subject.entry != asked_.entry ||
        (chosen.isWhole && subject.archive != asked_.archive))
        return load(subject, chosen);
    markOverlay();
    if (shown_.node && alphaUse() == AlphaUse::Mask && view_->look().ignoresAlpha == shown_.node->showsMask)
        showPicture(true);
    if (shown_.archive == archive && revealOnDisplay_) {
        revealOnDisplay_ = false;
        revealCurrent();
    }
}

void ViewerPanel::showPlainFile(const NodePtr& node) {
    const EntryPtr file = node->content();
    if (asked_.entry == file)
        return;
    showMessage({});
    asked_ = {ArchiveRef(), nullptr, file, "entry", node};
    startLoading([file](Progress&) { return Preview{.text = textContentOf(*file->bytes())}; });
}

void ViewerPanel::listViews(const std::string& chosen) {
    views_->clear();
    for (const ViewChoice& each : choices_) {
        views_->addItem(translated(each.view.label));
        if (each.view.key == chosen)
            views_->setCurrentIndex(views_->count() - 1);
    }
    views_->setEnabled(choices_.size() > 1);
    views_->setToolTip(views_->isEnabled() ? tr("View") : tr("This has only one view"));
}

void ViewerPanel::load(const Subject& subject, const ViewChoice& choice) {
    asked_ = subject;
    // A member shows the edits of the archive that it belongs to, such as an atlas's image.
    startLoading([snapshot = subject.source.document->snapshot(subject.source.member), entry = subject.entry,
                  choice](Progress& progress) {
        const ArchivePtr archive = snapshot(progress);
        if (!entry || !archive->format().holdsFiles() || choice.view.key != "entry")
            return makePreview(*archive, entry, choice, progress);
        const EntryPtr member = archive->entries()[archive->indexOf(entry->id)];
        return makePreview(*archive, member, viewChoices(*archive, member).front(), progress);
    });
}

void ViewerPanel::startLoading(const std::function<Preview(Progress&)>& work) {
    loading_.run(
        {}, work,
        [this](const Preview& preview) {
            const Subject before = std::exchange(shown_, asked_);
            const bool sameSize = preview.picture && preview.picture->size() == view_->viewport().picture();
            // One frame stays up until the next is drawn, so that an animation does not flicker.
            const bool isNextFrame = sameSize && frameBar_->holds(before.node) && frameBar_->holds(shown_.node);
            display(preview, pages_->currentWidget() == view_ && (before.node == shown_.node || isNextFrame) &&
                                 (shown_.node || before.source == shown_.source) &&
                                 (sameSize || before.viewKey == shown_.viewKey));
        },
        [this](const Error& error) {
            // A view that cannot be shown must not keep the user from the others.
            const Format* format = asked_.archive ? &asked_.archive->format() : nullptr;
            const bool wasChosen =
                format && preferred_[format] == asked_.viewKey && choices_.front().view.key != asked_.viewKey;
            if (!wasChosen)
                return showMessage(errorText(error));
            preferred_.erase(format);
            context_.say(sentence(errorText(error)));
            follow(false);
        });
}

void ViewerPanel::display(const Preview& preview, bool isSameSubject) {
    const Overlay& overlay = view_->overlay();
    const auto selectedPlace = [&] {
        return overlay.selected().empty() ? Rect() : overlay.rect(overlay.selected().front());
    };
    const Rect placeBefore = selectedPlace();
    const bool hadFocus = isAncestorOf(QApplication::focusWidget());
    isEditable_ = preview.isEditable;
    picture_ = preview.picture;
    guessedAlpha_ = preview.alphaUse;
    text_->setContent(preview.text);
    pages_->setCurrentWidget(preview.picture ? static_cast<QWidget*>(view_) : text_);
    if (hadFocus && !isSameSubject)
        setFocus();
    if (!preview.foundViews.empty() &&
        std::exchange(foundViews_, {shown_.entry, preview.foundViews}).first != shown_.entry)
        QMetaObject::invokeMethod(
            this, [this] { follow(false); }, Qt::QueuedConnection);
    showPicture(isSameSubject);
    view_->overlay().setPlaces(preview.places);
    listLevels();
    markOverlay();
    if (revealOnDisplay_) {
        revealOnDisplay_ = false;
        revealCurrent();
    } else {
        const Rect place = selectedPlace();
        if (!place.empty() && place != placeBefore && !view_->viewport().visible().contains(place))
            view_->bringIntoView(place);
    }
    Q_EMIT subjectChanged();
}

AlphaUse ViewerPanel::alphaUse() const {
    return alphaUseFor(shown_.node ? shown_.node->textureRole() : TextureRole::Unknown, guessedAlpha_);
}

void ViewerPanel::followRole() {
    if (picture_ && shown_.node && guessedAlpha_ != AlphaUse::Opaque)
        showPicture(true);
}

void ViewerPanel::showPicture(bool isSameSubject) {
    const bool isMask = picture_ && alphaUse() == AlphaUse::Mask;
    const bool isFloat = picture_ && picture_->precision() == Precision::Float;
    Look look = view_->look();
    if (picture_ && !isSameSubject && picture_->size() != view_->viewport().picture())
        look.level.reset();
    look.exposure = isFloat ? static_cast<float>(exposure_->value()) : 0;
    look.ignoresAlpha = isMask && !shown_.node->showsMask;
    view_->setLook(look);
    view_->setSource(picture_, isSameSubject);
    histogram_->setPicture(picture_);
    exposure_->setVisible(isFloat);
    const bool isInvisible = picture_ && alphaUse() == AlphaUse::Invisible;
    const TextureRole role = isMask ? shown_.node->textureRole() : TextureRole::Unknown;
    const QString meaning = role == TextureRole::TeamColoured ? tr("Its shader takes alpha as team colour")
                            : role == TextureRole::Unknown    ? tr("Alpha is a mask here")
                                                              : tr("Its shader does not take alpha as transparency");
    note_->setText(!isMask && !isInvisible ? tr("This picture has a high range. Exposure changes only what you see.")
                   : isInvisible ? tr("This picture is wholly transparent, as a sprite is that is meant not to show.")
                   : look.ignoresAlpha ? tr("%1, so the colour under it is shown.").arg(meaning)
                                       : tr("%1, and it is shown as transparency.").arg(meaning));
    alphaSwitch_->setText(look.ignoresAlpha ? tr("Show as Transparency") : tr("Show the Colour"));
    alphaSwitch_->setVisible(isMask);
    note_->parentWidget()->setVisible(isMask || isInvisible || isFloat);
}

void ViewerPanel::showMessage(const QString& message) {
    loading_.cancel();
    asked_ = shown_ = {};
    picture_ = nullptr;
    message_->setText(message);
    pages_->setCurrentWidget(message_);
    foundViews_ = {};
    text_->setContent({});
    showPicture(false);
    view_->overlay().setPlaces(nullptr);
    choices_.clear();
    views_->clear();
    views_->setEnabled(false);
    listLevels();
    Q_EMIT subjectChanged();
}

void ViewerPanel::markOverlay() {
    if (!shown_.source || view_->overlay().empty())
        return view_->setAccessibleDescription(shown_.node ? shown_.node->label : QString());
    EntryIds faulty;
    for (const Problem& problem : shown_.source.document->problems(shown_.source.member))
        if (problem.entry && problem.severity == Severity::Error)
            faulty.push_back(problem.entry->id);
    view_->overlay().setFaulty(faulty);
    const EntryIds selected = context_.selection.editableIds();
    view_->overlay().setSelected(selected);
    const NodePtr& current = context_.selection.current();
    const EntryPtr sprite = selected.size() == 1 && current ? current->entry() : nullptr;
    view_->setAccessibleDescription(sprite
                                        ? tr("%1, %2, at %3, %4")
                                              .arg(shown(sprite->name), sizeText(sprite->size),
                                                   QString::number(sprite->rect().x), QString::number(sprite->rect().y))
                                        : tr("Selected sprites: %L1").arg(selected.size()));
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

void ViewerPanel::toggleView(const std::string& key) {
    if (const ArchiveRef open = context_.selection.archive())
        preferred_[&open.format()] = isActive_ && asked_.viewKey == key ? "" : key;
    follow(true);
}

void ViewerPanel::stepView() {
    if (views_->count() > 1)
        Q_EMIT views_->activated((views_->currentIndex() + 1) % views_->count());
}

void ViewerPanel::stepLevel(int step) {
    // The first step starts from the level that the zoom has chosen.
    const int from = levels_->currentIndex() == 0 && step != 0 ? view_->level() + 1 : levels_->currentIndex();
    levels_->setCurrentIndex(std::clamp(from + step, 0, levels_->count() - 1));
    Look look = view_->look();
    look.level = levels_->currentIndex() > 0 ? std::optional(levels_->currentIndex() - 1) : std::nullopt;
    view_->setLook(look);
    // The view cannot show a fine level from far away, so it comes closer.
    if (look.level && view_->level() != *look.level)
        view_->changeViewport(
            [&](Viewport& viewport) { viewport.zoomTo(1.0 / (1 << *look.level), viewport.centre()); });
}

void ViewerPanel::goToPixel() {
    const Size size = view_->viewport().picture();
    const auto answer = Dialogs::askText(this, tr("Go to Pixel"),
                                         tr("X, Y (up to %1, %2):").arg(size.width - 1).arg(size.height - 1), {});
    if (!answer)
        return;
    const QRegularExpressionMatch match = QRegularExpression(R"(^(\d{1,9})[ ,;x]+(\d{1,9})$)").match(*answer);
    const Point pixel{match.captured(1).toInt(), match.captured(2).toInt()};
    if (!match.hasMatch() || !Rect::of(size).contains(pixel))
        return Dialogs::showWarning(
            this, tr("\"%1\" is not a pixel of this picture. Give two numbers, such as 120, 48.").arg(*answer));
    view_->changeViewport([&](Viewport& viewport) {
        viewport.zoomTo(std::max(viewport.scale(), 64 * view_->devicePixelRatioF()), viewport.centre());
        viewport.centreOn({pixel.x + 0.5, pixel.y + 0.5});
    });
    view_->markPixel(pixel);
}

void ViewerPanel::showHistogram(bool isShown) {
    showsHistogram_ = isShown;
    // It stays while the next picture opens, so that the view keeps its size and its range.
    histogram_->setVisible(isShown && pages_->currentWidget() != text_);
}

} // namespace tessera::ui

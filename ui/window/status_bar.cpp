#include "ui/window/status_bar.h"

#include "ui/common/actions.h"
#include "ui/common/text.h"
#include "ui/editor/problems/problems_model.h"
#include "ui/viewer/viewer_panel.h"

#include <QAction>
#include <QLabel>
#include <QProgressBar>
#include <QTimer>
#include <QToolButton>

namespace tessera::ui {
namespace {

const Jobs::Job* newestTitled(const Jobs& jobs) {
    const auto found = std::find_if(jobs.running().rbegin(), jobs.running().rend(), [](const Jobs::Job& job) {
        return !job.title.isEmpty() && !job.progress->cancelled();
    });
    return found == jobs.running().rend() ? nullptr : &*found;
}

} // namespace

StatusBar::StatusBar(Jobs& jobs, Actions& actions, ViewerPanel& viewer)
    : jobs_(jobs), work_(plainLabel()), bar_(new QProgressBar), cancel_(new QToolButton), problems_(new QToolButton) {
    setSizeGripEnabled(false);
    work_->setWordWrap(false);
    work_->setMaximumWidth(280);
    bar_->setAccessibleName(tr("Progress"));
    bar_->setFixedSize(120, fontMetrics().height());
    cancel_->setText(tr("Cancel"));
    cancel_->setFixedHeight(fontMetrics().height() + 4);
    setMinimumHeight(fontMetrics().height() + 10);
    for (QWidget* part : std::initializer_list<QWidget*>{work_, bar_, cancel_})
        addPermanentWidget(part);
    actions.bind(Act::CancelWork, [&jobs] {
        if (const Jobs::Job* job = newestTitled(jobs))
            job->progress->cancel();
    });
    connect(cancel_, &QToolButton::clicked, actions[Act::CancelWork], &QAction::trigger);
    auto* ticker = new QTimer(this);
    connect(ticker, &QTimer::timeout, this, &StatusBar::showWork);
    ticker->start(100);
    showWork();

    QLabel* region = addField(tr("Region"), tr("Region %1 at %2, %3").arg("00000 × 00000", "00000", "00000"));
    region->hide();
    QLabel* position = addField(tr("Position"), "00000, 00000");
    QLabel* value = addField(tr("Value"), {});
    position->hide();
    value->hide();
    QLabel* zoom = addField(tr("Zoom and level"), tr("%1%, level %2").arg("00000", "00"));
    problems_->setAccessibleName(tr("Count of problems"));
    problems_->setToolTip(tr("Show or hide Problems (F8)"));
    problems_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    problems_->setAutoRaise(true);
    problems_->setFixedHeight(fontMetrics().height() + 6);
    addPermanentWidget(problems_);
    problems_->hide();
    connect(problems_, &QToolButton::clicked, this, &StatusBar::problemsClicked);

    TileView& view = viewer.view();
    connect(&view, &TileView::pointed, this, [position, value, &view] {
        const std::optional<Point> pixel = view.pointedPixel();
        const QString text = pixel ? view.valueTexts().value(0) : QString();
        // They leave their room to messages while they are empty.
        position->setVisible(pixel.has_value());
        value->setVisible(pixel && !view.hasTwo());
        position->setText(pixel ? QString("%1, %2").arg(pixel->x).arg(pixel->y) : QString());
        value->setText(text);
        // It only grows while the pointer is there, so that it does not jitter.
        const int needed = value->fontMetrics().horizontalAdvance(text) + 12;
        value->setFixedWidth(pixel ? std::max(needed, value->width()) : 0);
    });
    connect(&view, &TileView::regionChanged, this, [region, &view] {
        const Rect& area = view.region();
        region->setVisible(!area.empty());
        region->setText(tr("Region %1 at %2, %3").arg(sizeText(area.size())).arg(area.x).arg(area.y));
    });
    connect(&viewer, &ViewerPanel::subjectChanged, zoom, [=, &viewer] {
        zoom->setVisible(viewer.showsPicture());
        for (QLabel* field : {region, position, value})
            field->setVisible(field->isVisible() && viewer.showsPicture());
    });
    connect(&view, &TileView::viewportChanged, this, [zoom, &view] {
        const double percent = 100 * view.viewport().scale();
        zoom->setText(view.tiles().source() ? tr("%1%, level %2")
                                                  .arg(percent, 0, 'f',
                                                       percent < 1    ? 2
                                                       : percent < 10 ? 1
                                                                      : 0)
                                                  .arg(view.level())
                                            : QString());
    });
}

void StatusBar::showProblemCounts(const std::map<Severity, int>& counts) {
    problems_->setText(problemCountsText(counts));
    problems_->setIcon(counts.empty() ? QIcon() : iconOf(counts.rbegin()->first));
    problems_->setVisible(!counts.empty());
}

QLabel* StatusBar::addField(const QString& name, const QString& widest) {
    auto* label = new QLabel;
    label->setAccessibleDescription(name);
    // Fixed, so that new text causes no new layout.
    label->setFixedSize(fontMetrics().horizontalAdvance(widest) + 12, fontMetrics().height());
    label->setAlignment(Qt::AlignCenter);
    addPermanentWidget(label);
    return label;
}

void StatusBar::showWork() {
    const Jobs::Job* job = newestTitled(jobs_);
    // Work that is over in a moment does not flicker past.
    busyTicks_ = job ? busyTicks_ + 1 : 0;
    for (QWidget* part : std::initializer_list<QWidget*>{work_, bar_, cancel_})
        part->setVisible(busyTicks_ > 2);
    if (!job)
        return;
    const double fraction = job->progress->fraction();
    work_->setText(job->title);
    bar_->setMaximum(fraction < 0 ? 0 : 1000);
    bar_->setValue(static_cast<int>(1000 * std::max(0.0, fraction)));
}

} // namespace tessera::ui

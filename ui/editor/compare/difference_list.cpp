#include "ui/editor/compare/difference_list.h"

#include "ui/common/dialogs.h"
#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/editor/widgets/entry_pair.h"
#include "ui/viewer/small_picture.h"
#include "ui/viewer/viewer_panel.h"

#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QPushButton>
#include <QScrollBar>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

constexpr int thumbnailSide = 40;

/// The differences of a picture, as those of its file in `folder`.
std::vector<Difference> aimedAt(EntryId file, const Archive& folder, std::vector<Difference> differences) {
    for (Difference& difference : differences) {
        difference.before = folder.entries()[folder.indexOf(file)];
        if (difference.kind != Difference::Kind::Changed)
            fail(ErrorKind::Refused, "{} is one picture, and takes only another version of itself",
                 difference.before->name);
    }
    return differences;
}

QString wordsFor(const Difference& difference) {
    switch (difference.kind) {
    case Difference::Kind::Added:
        return DifferenceList::tr("only in the other");
    case Difference::Kind::Removed:
        return DifferenceList::tr("only here");
    case Difference::Kind::Renamed:
        return DifferenceList::tr("named %1 here").arg(shown(difference.before->name));
    default:
        return difference.aspects.empty()
                   ? DifferenceList::tr("the same")
                   : DifferenceList::tr("differs: %1").arg(shownLines(difference.aspects).join(", "));
    }
}

bool hasMask(const EntryPtr& entry, const TileSourcePtr& picture, const TextureRoles& roles, const Progress& progress) {
    return picture && !entry->position &&
           alphaUseFor(roleOf(roles, entry->name), alphaUseOf(*picture, progress)) == AlphaUse::Mask;
}

QImage thumbnailOf(const Difference& difference, const TextureRoles& roles, const Progress& progress) {
    const EntryPtr& entry = difference.after ? difference.after : difference.before;
    const TileSourcePtr picture = picturesToCompare(entry, nullptr, difference.surface)[0];
    if (!picture)
        return {};
    const QImage small = smallPicture(hasMask(entry, picture, roles, progress) ? withoutAlpha(picture) : picture,
                                      thumbnailSide, progress);
    QImage square(thumbnailSide, thumbnailSide, QImage::Format_ARGB32_Premultiplied);
    square.fill(Qt::transparent);
    QPainter(&square).drawImage((thumbnailSide - small.width()) / 2, (thumbnailSide - small.height()) / 2, small);
    return square;
}

} // namespace

void DifferenceList::showIn(ViewerPanel& viewer, const Context& context, Comparison comparison) {
    auto* list = new DifferenceList(viewer, context, std::move(comparison));
    viewer.beginComparison(list);
    list->list_->setCurrentRow(0);
    list->list_->setFocus();
    // Two pictures that were selected need no list.
    if (list->comparison_.places[0].isEmpty()) {
        list->hide();
        context.say(tr("Esc ends the comparison."));
    }
    connect(&viewer, &ViewerPanel::comparingChanged, list, [list] { list->opening_.cancel(); });
    QMetaObject::invokeMethod(list, &DifferenceList::fetchThumbnails, Qt::QueuedConnection);
}

DifferenceList::DifferenceList(ViewerPanel& viewer, const Context& context, Comparison comparison)
    : viewer_(viewer), say_(context.say), comparison_(std::move(comparison)), list_(new QListWidget),
      hasThumbnail_(comparison_.differences.size()), opening_(context.jobs) {
    list_->setAccessibleName(tr("Differences"));
    list_->setUniformItemSizes(true);
    list_->setIconSize({thumbnailSide, thumbnailSide});
    list_->setTextElideMode(Qt::ElideMiddle);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    std::array<int, 4> counts{};
    const QIcon plain = icon("file");
    for (const Difference& difference : comparison_.differences) {
        ++counts[static_cast<std::size_t>(difference.kind)];
        auto* item =
            new QListWidgetItem(plain, shown(baseName(difference.name())) + "\n" + wordsFor(difference), list_);
        item->setToolTip(plainToolTip(shown(difference.name()) + "\n" + wordsFor(difference)));
    }
    QString heading;
    for (std::size_t side = 0; side < 2; ++side)
        if (!comparison_.places[side].isEmpty())
            heading += comparison_.names[side] + ": " + wrappable(comparison_.places[side]) + "\n";
    if (!comparison_.places[0].isEmpty())
        heading += tr("%1 only in the other, %2 only here, %3 named otherwise, %4 different.")
                       .arg(counts[0])
                       .arg(counts[1])
                       .arg(counts[2])
                       .arg(counts[3]);
    auto* taking = new QPushButton(tr("Take from the Other"));
    taking->setToolTip(tr("Makes the selected entries here as they are there. One that is only here is deleted."));
    auto* closing = new QPushButton(tr("Stop Comparing"));
    closing->setToolTip(tr("Esc"));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 2, 4);
    layout->addWidget(plainLabel(heading.trimmed()));
    layout->addWidget(list_, 1);
    layout->addWidget(taking);
    layout->addWidget(closing);
    taking->setVisible(comparison_.target && comparison_.target.format().canReplace());
    // What was compared is no longer what the sides hold.
    for (const Document* document : context.documents.all()) {
        connect(document, &Document::saved, this, [this] { viewer_.endComparison(); });
        connect(document, &Document::stepped, this, [this] { viewer_.endComparison(); });
        connect(document, &Document::edited, this, [this] {
            if (!isTaking_)
                viewer_.endComparison();
        });
    }
    connect(taking, &QPushButton::clicked, this, &DifferenceList::take);
    connect(closing, &QPushButton::clicked, &viewer, &ViewerPanel::endComparison);
    connect(list_, &QListWidget::currentRowChanged, this, &DifferenceList::showRow);
    connect(list_->verticalScrollBar(), &QScrollBar::valueChanged, this, &DifferenceList::fetchThumbnails);
}

void DifferenceList::showRow(int row) {
    if (row < 0)
        return;
    opening_.run(
        {},
        [difference = comparison_.differences[row], names = comparison_.names,
         roles = comparison_.roles](Progress& progress) {
            OpenedPair opened(difference.before, difference.after, names, difference.surface);
            const bool isMask = hasMask(difference.before, opened.pictures.pictures[0], roles, progress) ||
                                hasMask(difference.after, opened.pictures.pictures[1], roles, progress);
            return std::pair(std::move(opened), isMask);
        },
        [this](const std::pair<OpenedPair, bool>& result) {
            if (!result.first.lines)
                return showPictures(result.first.pictures, result.second);
            if (!text_)
                text_ = new TextDifference;
            text_->showLines(*result.first.lines);
            viewer_.showPage(text_);
        },
        [this](const Error& error) {
            viewer_.compare({}, false);
            say_(errorText(error));
        });
}

void DifferenceList::showPictures(const PicturesToCompare& pictures, bool alphaIsMask) {
    viewer_.compare(pictures, alphaIsMask);
    if (isHidden())
        viewer_.view().setFocus();
}

void DifferenceList::markTaken(const std::vector<int>& rows) {
    for (const int row : rows) {
        Difference& difference = comparison_.differences[row];
        list_->item(row)->setText(shown(baseName(difference.name())) + "\n" + tr("taken"));
        list_->item(row)->setFlags(Qt::ItemIsEnabled);
        if (difference.after)
            difference.before = difference.after;
    }
    showRow(list_->currentRow());
}

void DifferenceList::fetchThumbnails() {
    constexpr int rowsAtOnce = 40;
    const int first = std::max(0, list_->indexAt({4, 4}).row());
    std::vector<Scheduler::Request> requests;
    for (int row = first; row < std::min(first + rowsAtOnce, list_->count()); ++row) {
        if (hasThumbnail_[row])
            continue;
        const auto keep = [this, row](const QImage& image) {
            hasThumbnail_[row] = true;
            if (!image.isNull())
                list_->item(row)->setIcon(QPixmap::fromImage(image));
        };
        requests.push_back({static_cast<std::uint64_t>(row),
                            [keep, difference = comparison_.differences[row],
                             roles = comparison_.roles](Progress& progress) -> std::function<void()> {
                                return [keep, image = thumbnailOf(difference, roles, progress)] { keep(image); };
                            },
                            [keep](const Error&) { keep({}); }});
    }
    thumbnails_.setWanted(std::move(requests));
}

void DifferenceList::take() {
    std::vector<Difference> taken;
    std::vector<int> rows;
    for (const QModelIndex& index : list_->selectionModel()->selectedRows()) {
        taken.push_back(comparison_.differences[index.row()]);
        rows.push_back(index.row());
    }
    if (taken.empty())
        return;
    isTaking_ = true;
    const QPointer self(this);
    const auto change = [taken, file = comparison_.file](const Archive& archive, Progress& progress) {
        return withDifferencesTaken(archive, file == 0 ? taken : aimedAt(file, archive, taken), progress);
    };
    const auto finish = [self, rows](const Changes&) {
        if (self && std::exchange(self->isTaking_, false) && self->isVisible())
            self->markTaken(rows);
    };
    comparison_.target.edit({.title = tr("Take %1"), .change = change, .then = finish});
}

} // namespace tessera::ui

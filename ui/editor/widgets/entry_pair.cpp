#include "ui/editor/widgets/entry_pair.h"

#include "core/tasks/compare.h"
#include "ui/common/text.h"
#include "ui/viewer/tile_view.h"

#include <QVBoxLayout>

namespace tessera::ui {

OpenedPair::OpenedPair(const EntryPtr& first, const EntryPtr& second, const std::array<QString, 2>& names, int surface)
    : pictures{picturesToCompare(first, second, surface), names} {
    for (std::size_t side = 0; side < 2; ++side)
        if (const auto* file = dynamic_cast<const ImageFile*>(pictures.pictures[side].get());
            file && file->surfaceCount() > std::max(1, surface))
            pictures.names[side] += ", " + shown(file->surfaceName(surface));
    if (first || second)
        lines = TextDifference::between(first, second);
}

EntryPair::EntryPair(Jobs& jobs, const QString& firstName, const QString& secondName)
    : names_{firstName, secondName}, view_(new TileView), bar_(new ComparisonBar(jobs, *view_)), opening_(jobs) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(view_, 1);
    layout->addWidget(bar_);
}

void EntryPair::showEntries(const EntryPtr& first, const EntryPtr& second) {
    opening_.run(
        {}, [first, second, names = names_](Progress&) { return OpenedPair(first, second, names, 0); },
        [this](const OpenedPair& opened) { bar_->compare(opened.pictures); });
}

} // namespace tessera::ui

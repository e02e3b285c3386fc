#include "ui/viewer/overlay.h"

namespace tessera::ui {

Places::Places(const Archive& archive, const View& view) : entries(archive.entries()), hasRings(view.editable) {
    std::vector<Rect> all;
    indexOfId.reserve(entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
        all.push_back(view.placeOf(i));
        indexOfId.emplace(entries[i]->id, i);
    }
    if (hasRings)
        footprints = footprintsOf(all);
    rects = RectIndex(std::move(all));
}

void Overlay::setPlaces(std::shared_ptr<const Places> places) {
    places_ = places ? std::move(places) : std::make_shared<Places>();
    marks_.assign(places_->entries.size(), 0);
    selected_.clear();
}

Overlay::Indices Overlay::mark(const EntryIds& ids, Mark mark) {
    for (std::uint8_t& marks : marks_)
        marks &= ~mark;
    Indices indices;
    for (const EntryId id : ids) {
        if (const auto found = places_->indexOfId.find(id); found != places_->indexOfId.end()) {
            marks_[found->second] |= mark;
            indices.push_back(found->second);
        }
    }
    return indices;
}

void Overlay::setSelected(const EntryIds& ids) {
    selected_ = mark(ids, Selected);
}

Overlay::Indices Overlay::at(Point pixel) const {
    Indices found = places_->rects.touching(Rect::at(pixel, {1, 1}));
    std::ranges::stable_sort(found, {}, [&](std::size_t i) { return rect(i).size().area(); });
    return found;
}

bool Overlay::canMoveBy(Point by, Size atlas) const {
    return std::ranges::all_of(selected_, [&](std::size_t i) {
        const Rect footprint = footprintOf(rect(i).moved(by));
        return Rect::of(atlas).contains(footprint) &&
               !places_->footprints.firstTouching(footprint, [&](std::size_t other) { return !isSelected(other); });
    });
}

Outlines Overlay::outlines(const Viewport& viewport, bool selectedOnly, int lineWidth) const {
    Outlines lines(viewport.device());
    const Rect near = viewport.visible().grown(2);
    const bool rings = places_->hasRings && viewport.scale() >= 4 * lineWidth;
    // Around anything smaller, the lines would hide more than they show.
    const double smallest = 8 * lineWidth / viewport.scale();
    Indices marked;
    for (std::size_t i = 0; i < marks_.size(); ++i) {
        // Faults may lie outside the picture.
        if (marks_[i] != 0)
            marked.push_back(i);
        if (selectedOnly || std::max(rect(i).width, rect(i).height) < smallest || !near.intersects(rect(i)))
            continue;
        if (rings)
            lines.add(viewport.toDevice(rect(i).grown(1)).adjusted(1, 1, -1, -1), 1, colours::ring);
        lines.add(viewport.toDevice(rect(i)), 1, colours::outline);
    }
    // A dark edge, since yellow alone is lost on a light backdrop.
    for (const std::size_t i : selected_)
        lines.add(viewport.toDevice(rect(i)), 4 * lineWidth, colours::halo);
    for (const Mark mark : {Faulty, Selected})
        for (const std::size_t i : marked)
            if ((marks_[i] & mark) != 0)
                lines.add(viewport.toDevice(rect(i)),
                          (mark == Selected && marks_[i] & Faulty ? 1
                           : mark == Selected                     ? 3
                                                                  : 2) *
                              lineWidth,
                          mark == Faulty ? colours::fault : colours::selected);
    return lines;
}

} // namespace tessera::ui

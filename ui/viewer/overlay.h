#pragma once

#include "core/archive/archive.h"
#include "core/atlas/placement.h"
#include "ui/viewer/outlines.h"
#include "ui/viewer/viewport.h"

#include <unordered_map>

namespace tessera::ui {

/// Where an archive's entries lie in a view of it. Made on a worker; then it never changes.
struct Places {
    Places() = default;
    Places(const Archive& archive, const View& view);

    Entries entries;
    RectIndex rects;
    /// Empty unless the entries have rings.
    RectIndex footprints;
    std::unordered_map<EntryId, std::size_t> indexOfId;
    bool hasRings = false;
};

/// The rectangles over a picture, with which of them are selected or at fault.
class Overlay {
public:
    using Indices = std::vector<std::size_t>;

    void setPlaces(std::shared_ptr<const Places> places);
    const Places& places() const { return *places_; }
    const Rect& rect(std::size_t index) const { return places_->rects.rects()[index]; }
    bool empty() const { return places_->entries.empty(); }

    void setSelected(const EntryIds& ids);
    void setFaulty(const EntryIds& ids) { mark(ids, Faulty); }
    const Indices& selected() const { return selected_; }
    bool isSelected(std::size_t index) const { return (marks_[index] & Selected) != 0; }

    /// The rectangles under a pixel, the smallest first.
    Indices at(Point pixel) const;
    /// Whether the selected sprites could lie that far from where they are.
    bool canMoveBy(Point by, Size atlas) const;

    Outlines outlines(const Viewport& viewport, bool selectedOnly, int lineWidth) const;

private:
    enum Mark : std::uint8_t { Selected = 1, Faulty = 2 };
    Indices mark(const EntryIds& ids, Mark mark);

    std::shared_ptr<const Places> places_ = std::make_shared<Places>();
    std::vector<std::uint8_t> marks_;
    Indices selected_;
};

namespace colours {
constexpr QRgb outline = 0xFF58C4DC;
constexpr QRgb ring = 0xFF8E6FD8;
constexpr QRgb selected = 0xFFFFC53D;
constexpr QRgb halo = 0xFF1A1A1E;
constexpr QRgb fault = 0xFFFF3B3B;
} // namespace colours

} // namespace tessera::ui

#include "ui/viewer/value_reader.h"

#include <set>

namespace tessera::ui {

void ValueReader::setPicture(TileSourcePtr picture) {
    picture_ = std::move(picture);
    values_.clear();
    asked_.clear();
    ++request_;
    scheduler_.setWanted({});
}

void ValueReader::setLevel(int level) {
    if (std::exchange(level_, level) != level)
        setPicture(TileSourcePtr(picture_));
}

Point ValueReader::inLevel(Point pixel) const {
    const Size full = picture_->size(), own = full.atLevel(level());
    return {static_cast<int>(std::int64_t{pixel.x} * own.width / full.width),
            static_cast<int>(std::int64_t{pixel.y} * own.height / full.height)};
}

const StoredValue* ValueReader::find(Point pixel) const {
    const auto found = picture_ && picture_->bounds().contains(pixel) ? values_.find(inLevel(pixel)) : values_.end();
    return found == values_.end() ? nullptr : &found->second;
}

void ValueReader::want(const std::vector<Rect>& areas) {
    constexpr std::size_t mostKept = 20'000;
    if (values_.size() > mostKept)
        values_.clear();
    std::set<Point> missing;
    for (const Rect& area : picture_ ? areas : std::vector<Rect>())
        forEachCell(area.intersection(picture_->bounds()), {1, 1}, [&](int x, int y, const Rect&) {
            if (!find({x, y}))
                missing.insert(inLevel({x, y}));
        });
    // The first value of a PNG takes as long as decoding it, so one request runs to its end before the next starts.
    if (missing.empty() || !asked_.empty())
        return;
    asked_.assign(missing.begin(), missing.end());
    const auto take = [this, request = ++request_](const std::vector<StoredValue>& values) {
        if (request != request_)
            return;
        for (std::size_t i = 0; i < asked_.size(); ++i)
            values_[asked_[i]] = i < values.size() ? values[i] : StoredValue();
        asked_.clear();
        Q_EMIT arrived();
    };
    const auto read = [take, picture = picture_, level = level(),
                       places = asked_](Progress& progress) -> std::function<void()> {
        std::vector<StoredValue> values;
        values.reserve(places.size());
        for (const Point place : places)
            values.push_back(storedValueAt(*picture, level, place, progress));
        return [take, values = std::move(values)] { take(values); };
    };
    // The tiles say what is wrong with the picture.
    scheduler_.setWanted({{request_, read, [take](const Error&) { take({}); }}});
}

} // namespace tessera::ui

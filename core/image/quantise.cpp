#include "core/image/quantise.h"

#include <array>

namespace tessera {
namespace {

constexpr std::array channels{&Rgba::r, &Rgba::g, &Rgba::b};
constexpr int refinements = 3;

struct Sum {
    std::array<std::uint64_t, 3> total{};
    std::uint64_t count = 0;

    void add(const ColourCount& item) {
        for (std::size_t c = 0; c < 3; ++c)
            total[c] += item.colour.*channels[c] * item.count;
        count += item.count;
    }
    Rgba mean() const {
        const auto average = [&](std::size_t c) { return (total[c] + count / 2) / std::max<std::uint64_t>(count, 1); };
        return rgba(average(0), average(1), average(2));
    }
};

struct Box {
    explicit Box(std::span<ColourCount> colours) : members(colours) {
        Sum sum;
        for (const ColourCount& item : members)
            sum.add(item);
        mean = sum.mean();
        for (const auto channel : channels) {
            std::uint64_t squares = 0;
            for (const ColourCount& item : members) {
                const std::int64_t off = item.colour.*channel - mean.*channel;
                squares += off * off * item.count;
            }
            if (squares > spread) {
                spread = squares;
                widest = channel;
            }
        }
    }

    std::span<ColourCount> members;
    Rgba mean{};
    std::uint8_t Rgba::*widest = &Rgba::r;
    std::uint64_t spread = 0;
};

} // namespace

std::vector<Rgba> choosePalette(std::vector<ColourCount> colours, std::size_t size) {
    if (colours.empty())
        return {};
    std::vector<Box> boxes{Box(colours)};
    while (boxes.size() < size) {
        Box& box = *std::ranges::max_element(boxes, {}, &Box::spread);
        if (box.spread == 0)
            break;
        const auto all = box.members;
        const int highest =
            std::ranges::max(all, {}, [&](const ColourCount& item) { return item.colour.*box.widest; }).colour.*
            box.widest;
        const int cut = std::min<int>(box.mean.*box.widest, highest - 1);
        const auto upper = std::stable_partition(
            all.begin(), all.end(), [&](const ColourCount& item) { return item.colour.*box.widest <= cut; });
        box = Box({all.begin(), upper});
        boxes.emplace_back(std::span(upper, all.end()));
    }
    std::vector<Rgba> palette(boxes.size());
    std::ranges::transform(boxes, palette.begin(), &Box::mean);
    for (int round = 0; round < refinements; ++round) {
        std::vector<Sum> sums(palette.size());
        for (const ColourCount& item : colours)
            sums[nearestColour(palette, item.colour)].add(item);
        for (std::size_t i = 0; i < palette.size(); ++i)
            if (sums[i].count > 0)
                palette[i] = sums[i].mean();
    }
    return palette;
}

std::size_t nearestColour(std::span<const Rgba> palette, Rgba colour, std::size_t first) {
    std::size_t best = first;
    int bestDistance = INT32_MAX;
    for (std::size_t i = first; i < palette.size(); ++i) {
        const int r = palette[i].r - colour.r;
        const int g = palette[i].g - colour.g;
        const int b = palette[i].b - colour.b;
        if (const int distance = r * r + g * g + b * b; distance < bestDistance) {
            bestDistance = distance;
            best = i;
        }
    }
    return best;
}

} // namespace tessera

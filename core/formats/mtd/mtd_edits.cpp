#include "core/atlas/packer.h"
#include "core/formats/mtd/mtd_archive.h"
#include "core/image/texture/losses.h"
#include "core/io/error.h"
#include "core/io/limits.h"

#include <charconv>

namespace tessera::mtd {
namespace {

const Record& recordOf(const EntryPtr& entry) {
    return static_cast<const Sprite&>(*entry).record;
}

std::string_view rawNameOf(const EntryPtr& entry) {
    return recordOf(entry).rawName();
}

std::uint32_t crcOf(const EntryPtr& entry) {
    return recordOf(entry).crc();
}

const Sprite* spriteBehind(const Import& import) {
    return dynamic_cast<const Sprite*>(import.original.get());
}

/// A sprite of one colour is meant to be blank.
bool hidesItsPicture(const Image& image) {
    const auto pixels = image.pixels();
    return std::ranges::all_of(pixels, [](Rgba pixel) { return pixel.a == 0; }) &&
           std::ranges::any_of(pixels, [&](Rgba pixel) { return pixel != pixels.front(); });
}

int sideFrom(std::string_view text, std::string_view wanted) {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        fail(ErrorKind::Usage, "{}", wanted);
    return value;
}

AtlasShape shapeFrom(const Options& options) {
    const std::string size = foldCase(optionOr(options, "size", ""));
    if (!size.empty() && isSet(options, "width"))
        fail(ErrorKind::Usage, "give either a size or a width, not both");
    if (isSet(options, "width"))
        return {sideFrom(optionOr(options, "width", ""), "the width must be a number")};
    if (size.empty())
        return {};
    constexpr std::string_view wanted = "the size must look like 2048x1024";
    const std::size_t cross = size.find('x');
    return {sideFrom(size.substr(0, cross), wanted),
            sideFrom(cross == std::string::npos ? "" : size.substr(cross + 1), wanted)};
}

template <typename Placements>
std::vector<Size> sizesOf(const Placements& placements) {
    std::vector<Size> sizes;
    sizes.reserve(placements.size());
    for (const auto& [index, image] : placements)
        sizes.push_back(image.size());
    return sizes;
}

template <typename Placements>
std::vector<bool> marksOf(const Placements& placements, std::size_t count) {
    std::vector<bool> marks(count);
    for (const auto& [index, image] : placements)
        marks[index] = true;
    return marks;
}

} // namespace

std::vector<Rect> MtdArchive::rects() const {
    std::vector<Rect> all;
    all.reserve(entries_.size());
    for (const EntryPtr& entry : entries_)
        all.push_back(entry->rect());
    return all;
}

const Canvas& MtdArchive::requireCanvas() const {
    requirePixels(*this);
    return *canvas_;
}

std::string MtdArchive::storedName(const std::string& name) const {
    if (name.empty())
        fail(ErrorKind::Refused, "an entry needs a name");
    if (!isPrintableAscii(name))
        fail(ErrorKind::Refused,
             "the name \"{}\" has characters outside printable ASCII, which the game cannot look up", name);
    std::string upper = upperAscii(name);
    Record().setName(upper, layout_);
    return upper;
}

std::string MtdArchive::entryNameFor(const std::string& fileName) const {
    return storedName(withoutSuffix(baseName(fileName)) + ".TGA");
}

void MtdArchive::requireRoom(const Rect& rect, const std::string& name, const RectIndex& footprints,
                             std::size_t self) const {
    const Size atlas = requireCanvas().size();
    if (rect.empty())
        fail(ErrorKind::Refused, "{} would have no pixels", name);
    const std::optional<Obstacle> obstacle = obstacleFor(rect, atlas, footprints, self);
    if (obstacle && obstacle->sprite)
        fail(ErrorKind::Refused, "{} or its ring would overlap {}", name, entries_[*obstacle->sprite]->name);
    if (obstacle)
        fail(ErrorKind::Refused, "{} or its ring would leave the {}x{} atlas", name, atlas.width, atlas.height);
}

Sprite& MtdArchive::change(std::size_t index) {
    const auto changed = std::make_shared<Sprite>(sprite(index));
    changed->canvas = canvas_;
    entries_[index] = changed;
    return *changed;
}

Sprite& MtdArchive::appendSprite(const std::string& name) {
    const auto added = std::make_shared<Sprite>();
    added->setName(name, layout_);
    added->canvas = canvas_;
    entries_.push_back(added);
    return *added;
}

std::shared_ptr<Canvas> MtdArchive::startPainting(Size size) {
    auto canvas = std::make_shared<Canvas>(requireCanvas(), size);
    canvas_ = canvas;
    if (!std::exchange(imageChanged_, true) && imageFile_ && imageFile_->isLossy())
        addLosses(warningsOf(
            {fmt::format("the atlas is {}, so the blocks that changed lose some quality", imageFile_->encoding())}));
    return canvas;
}

void MtdArchive::takeAsBase(TileSourcePtr picture, std::vector<Rect> sprites) {
    inspector_ = std::make_shared<SpriteInspector>(std::move(sprites));
    const auto inspect = [inspector = inspector_](const Image& band, int top) { inspector->inspect(band, top); };
    canvas_ =
        std::make_shared<Canvas>(std::make_shared<Survey>(std::move(picture), Survey::Options{.inspector = inspect}));
}

void MtdArchive::repaintInPlace(const Placements& placements) {
    if (placements.empty())
        return;
    const auto canvas = startPainting(requireCanvas().size());
    const RectIndex footprints = footprintsOf(rects());
    for (const auto& [index, image] : placements)
        paintSprite(*canvas, image, change(index).rect().origin(), footprints, index);
}

void MtdArchive::relocate(const Placements& placements, const Progress& progress) {
    if (placements.empty())
        return;
    const RectIndex others = footprintsOf(rects(), marksOf(placements, entries_.size()));
    std::vector<Rect> occupied = others.rects();
    std::erase_if(occupied, [](const Rect& rect) { return rect.empty(); });
    const AtlasLayout layout = placeSprites(sizesOf(placements), std::move(occupied), requireCanvas().size(), progress);
    for (std::size_t i = 0; i < entries_.size(); ++i)
        if (const Rect rect = sprite(i).rect();
            !others.rects()[i].empty() && !canvas_->bounds().contains(rect) && Rect::of(layout.size).contains(rect))
            addLosses(warningsOf({fmt::format(
                "the image has grown under {}, which reached outside it; replace or remove that", sprite(i).name)}));
    const auto canvas = startPainting(layout.size);
    for (const auto& [index, image] : placements)
        eraseSprite(*canvas, sprite(index).rect(), others);
    auto position = layout.positions.begin();
    for (const auto& [index, image] : placements) {
        paintSprite(*canvas, image, *position);
        change(index).setRect(Rect::at(*position++, image.size()));
    }
    if (const SurveyPtr survey = canvas->survey(); survey && !survey->canServe(canvas->size()))
        takeAsBase(canvas, rects());
}

void MtdArchive::layOut(Placements placements, const Options& options, const Progress& progress) {
    const AtlasLayout layout = packSprites(sizesOf(placements), shapeFrom(options), progress);
    canvas_ = std::make_shared<Canvas>(layout.size);
    const auto canvas = startPainting(layout.size);
    auto position = layout.positions.begin();
    for (auto& [index, image] : placements) {
        progress.throwIfCancelled();
        paintSprite(*canvas, image, *position);
        change(index).setRect(Rect::at(*position++, image.size()));
        // The canvas's next tiles take this memory.
        image = Image();
    }
    takeAsBase(canvas, rects());
}

std::vector<Image> MtdArchive::loadSprites(const Imports& imports, Progress& progress) {
    std::vector<TileSourcePtr> pictures(imports.size());
    std::vector<Size> sizes(imports.size());
    parallelFor(imports.size(), [&](std::size_t i) {
        progress.throwIfCancelled();
        pictures[i] = inFile(imports[i].origin(), [&] { return imports[i].picture(); });
        sizes[i] = pictures[i]->size();
    });
    requireRoomAtTheLimit(sizes, progress);

    std::vector<Image> images(imports.size());
    LossLog losses;
    progress.begin(imports.size());
    parallelFor(imports.size(), [&](std::size_t i) {
        images[i] = inFile(imports[i].origin(), [&] { return std::exchange(pictures[i], nullptr)->readAll(progress); });
        if (!spriteBehind(imports[i]) && hidesItsPicture(images[i]))
            losses.add(
                std::string(baseName(imports[i].fileName)),
                {warningOf("its alpha is 0 everywhere, so the game shows nothing of it; drop the alpha to show it",
                           Remedy{Remedy::Kind::SetOption, "opaque"})});
        progress.advance();
    });
    addLosses(losses.problems());
    return images;
}

void MtdArchive::takeSettings(std::size_t index, const Settings& settings) {
    change(index).setSettings(settings);
    if (layout_ == Layout::Classic && settings.contains("trim"))
        addLosses(warningsOf({"the classic layout has no place for the trim of " + sprite(index).name}));
}

void MtdArchive::detectOrder(std::size_t count) {
    const auto known = std::span(entries_).first(count);
    order_ = std::ranges::is_sorted(known, {}, rawNameOf) ? Order::ByName
             : std::ranges::is_sorted(known, {}, crcOf)   ? Order::ByCrc
                                                          : Order::AsFound;
}

void MtdArchive::restoreOrder() {
    if (order_ == Order::ByName)
        std::ranges::stable_sort(entries_, {}, rawNameOf);
    else if (order_ == Order::ByCrc)
        std::ranges::stable_sort(entries_, {}, crcOf);
}

ArchivePtr MtdArchive::add(const Imports& imports, const Options&, Progress& progress) const {
    const Rect bounds = requireCanvas().bounds();
    const auto next = copy();
    std::vector<Image> images = next->loadSprites(imports, progress);
    const RectIndex pixels(rects());
    Placements inPlace;
    Placements elsewhere;
    std::vector<std::size_t> targets;
    for (std::size_t i = 0; i < imports.size(); ++i) {
        if (!imports[i].replaces) {
            // A sprite of another atlas keeps even a name that could not be typed.
            const std::string& name = *imports[i].entryName;
            const bool isExact = spriteBehind(imports[i]) && imports[i].original->name == name;
            inFile(imports[i].origin(), [&] { next->appendSprite(isExact ? name : storedName(name)); });
            targets.push_back(next->entries_.size() - 1);
            elsewhere.emplace_back(targets.back(), std::move(images[i]));
            continue;
        }
        const std::size_t index = targets.emplace_back(indexOf(*imports[i].replaces));
        if (sprite(index).record.flag == 0 && !images[i].isOpaque())
            next->change(index).record.flag = 1;
        const Rect old = sprite(index).rect();
        const bool stays = old.size() == images[i].size() && bounds.contains(old) && pixels.touching(old).size() == 1;
        (stays ? inPlace : elsewhere).emplace_back(index, std::move(images[i]));
    }
    next->repaintInPlace(inPlace);
    next->relocate(elsewhere, progress);
    for (std::size_t i = 0; i < imports.size(); ++i)
        if (const Sprite* original = spriteBehind(imports[i]))
            next->takeSettings(targets[i], original->settings());
    next->restoreOrder();
    return next;
}

ArchivePtr MtdArchive::without(const EntryIds& ids, Progress&) const {
    const auto next = copy();
    next->entries_ = entriesWithout(ids);
    if (canvas_) {
        const std::vector<bool> gone = marked(ids);
        const RectIndex others = footprintsOf(rects(), gone);
        const auto canvas = next->startPainting(canvas_->size());
        for (std::size_t i = 0; i < gone.size(); ++i)
            if (gone[i])
                eraseSprite(*canvas, sprite(i).rect(), others);
    }
    return next;
}

ArchivePtr MtdArchive::withNames(const NewNames& names) const {
    const auto next = copy();
    for (const auto& [id, name] : names)
        next->change(indexOf(id)).setName(name, layout_);
    next->restoreOrder();
    return next;
}

ArchivePtr MtdArchive::withProperty(const EntryIds& ids, const std::string& key, const Property::Value& value,
                                    Progress& progress) const {
    const bool* flag = std::get_if<bool>(&value);
    if (key != "alpha" || !flag)
        return Archive::withProperty(ids, key, value, progress);
    const auto next = copy();
    const std::vector<bool> chosen = marked(ids);
    for (std::size_t i = 0; i < chosen.size(); ++i)
        if (chosen[i] && (sprite(i).record.flag != 0) != *flag)
            next->change(i).record.flag = *flag ? 1 : 0;
    return next;
}

ArchivePtr MtdArchive::painted(const Import& import, Point at, Progress& progress) const {
    const Rect bounds = requireCanvas().bounds();
    const Image picture = import.load(progress);
    const Rect area = Rect::at(at, picture.size()).intersection(bounds);
    if (area.empty())
        fail(ErrorKind::Refused, "{} at {},{} lies outside the {}x{} atlas", import.origin(), at.x, at.y, bounds.width,
             bounds.height);
    const auto next = copy();
    const auto canvas = next->startPainting(bounds.size());
    canvas->paint(picture.cropped(area.moved(-at)), area.origin());
    Placements reached;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const Rect rect = sprite(i).rect();
        if (rect.empty() || !Rect{rect.x - 1, rect.y - 1, rect.width + 2, rect.height + 2}.intersects(area))
            continue;
        Image pixels = canvas->read(0, rect, progress);
        if (sprite(i).record.flag == 0 && !pixels.isOpaque())
            next->change(i).record.flag = 1;
        if (bounds.contains(rect))
            reached.emplace_back(i, std::move(pixels));
        else
            next->change(i);
    }
    next->repaintInPlace(reached);
    return next;
}

ArchivePtr MtdArchive::withPatches(const Patches& patches) const {
    if (std::max(patches.size.width, patches.size.height) > limits::atlasSide && patches.size != requireCanvas().size())
        fail(ErrorKind::OverLimit, "an atlas grows to at most {} pixels a side", limits::atlasSide);
    const auto next = copy();
    const auto canvas = next->startPainting(patches.size);
    for (const Patches::Patch& patch : patches.all)
        canvas->paint(patch.pixels, patch.at);
    for (std::size_t i = 0; i < entries_.size(); ++i)
        next->change(i);
    return next;
}

ArchivePtr MtdArchive::withSettings(const std::map<EntryId, Settings>& settings) const {
    const auto next = copy();
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const auto wanted = settings.find(entries_[i]->id);
        if (wanted == settings.end())
            continue;
        next->takeSettings(i, wanted->second);
        Sprite& changed = next->change(i);
        if (const auto name = wanted->second.find("name"); name != wanted->second.end() && name->second != changed.name)
            changed.setName(name->second, layout_);
    }
    next->restoreOrder();
    return next;
}

ArchivePtr MtdArchive::moved(const EntryIds& ids, Point by, Progress& progress) const {
    const std::vector<bool> chosen = marked(ids);
    const RectIndex others = footprintsOf(rects(), chosen);
    const RectIndex all = footprintsOf(rects());
    Placements placements;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
        if (!chosen[i])
            continue;
        const Sprite& mover = sprite(i);
        requireRoom(mover.rect().moved(by), mover.name, others, i);
        if (const auto other =
                all.firstTouching(footprintOf(mover.rect()), [&](std::size_t j) { return j != i && chosen[j]; }))
            fail(ErrorKind::Refused, "{} and {} overlap, so they must be moved one at a time", mover.name,
                 sprite(*other).name);
        placements.emplace_back(i, inEntry(mover.name, [&] { return mover.picture()->readAll(progress); }));
    }
    const auto next = copy();
    const auto canvas = next->startPainting(requireCanvas().size());
    for (const auto& [index, image] : placements)
        eraseSprite(*canvas, sprite(index).rect(), others);
    for (const auto& [index, image] : placements) {
        const Rect to = sprite(index).rect().moved(by);
        paintSprite(*canvas, image, to.origin());
        next->change(index).setRect(to);
    }
    return next;
}

ArchivePtr MtdArchive::withRect(EntryId id, const Rect& rect) const {
    const std::size_t index = indexOf(id);
    requireRoom(rect, sprite(index).name, footprintsOf(rects()), index);
    const auto next = copy();
    next->change(index).setRect(rect);
    return next;
}

ArchivePtr MtdArchive::withNewRect(const std::string& name, const Rect& rect) const {
    const std::string stored = storedName(name);
    requireFreeName(stored);
    requireRoom(rect, stored, footprintsOf(rects()), SIZE_MAX);
    const auto next = copy();
    next->appendSprite(stored).setRect(rect);
    next->restoreOrder();
    return next;
}

ArchivePtr MtdArchive::repacked(const Options& options, Progress& progress) const {
    requireCanvas();
    Placements placements;
    for (std::size_t i = 0; i < entries_.size(); ++i)
        if (!sprite(i).size.empty())
            placements.emplace_back(i, Image());
    progress.begin(placements.size());
    parallelFor(placements.size(), [&](std::size_t i) {
        const Sprite& each = sprite(placements[i].first);
        placements[i].second = inEntry(each.name, [&] { return each.picture()->readAll(progress); });
        progress.advance();
    });
    const auto next = copy();
    next->layOut(std::move(placements), options, progress);
    return next;
}

} // namespace tessera::mtd

#include "core/game/bar/bar_scene.h"

#include "core/game/bar/bar_pictures.h"
#include "core/game/readers/tag_rules.h"
#include "core/image/triangles.h"

#include <cmath>

namespace tessera::game {

namespace {

/// The size of a unit slot in the stock game.
constexpr double plainSlotSide = 50;

/// Collects what is drawn in canvas units, and turns it into pixels once its bounds are known.
class SceneBuilder {
public:
    SceneBuilder(const Artwork& artwork, const Staging& staging, const Progress& progress)
        : staging_(staging), pictures_(artwork, staging.sprites, progress),
          pixelsPerUnit_(std::min(staging.screen.width / canvasWidth, staging.screen.height / canvasHeight)) {}

    BarScene drawShell(const Shell& shell) {
        std::vector<const PlacedComponent*> slots = unitSlotsOf(shell);
        if (!staging_.feature && staging_.sprites.size() > slots.size())
            scene_.warnings.push_back(fmt::format("{} has {} unit slots, so only {} of the {} icons are shown",
                                                  shell.name(), slots.size(), slots.size(), staging_.sprites.size()));
        slots.resize(staging_.feature ? 0 : std::min(slots.size(), staging_.sprites.size()));

        std::vector<const PlacedComponent*> shown;
        for (const PlacedComponent& placed : shell.placed) {
            scene_.anchors.push_back({placed.component->name, placed.bone.place, isShown(placed, slots)});
            if (scene_.anchors.back().isShown)
                shown.push_back(&placed);
        }
        std::ranges::stable_sort(shown, {}, [](const PlacedComponent* placed) { return placed->component->layer; });
        const auto drawLayers = [&](bool isUnderArt) {
            for (const PlacedComponent* placed : shown)
                if ((placed->component->layer < 2) == isUnderArt)
                    drawComponent(*placed, slots);
        };
        drawLayers(true);
        drawArt(*shell.model);
        drawLayers(false);
        return inFile(shell.file->location.text(), [&] { return finish(!shell.isBar()); });
    }

    BarScene drawPlainSlots(Error shellFault) {
        constexpr double gap = 8;
        scene_.shellFault = std::move(shellFault);
        const auto plate = std::make_shared<const Image>(Size{1, 1}, Rgba{28, 34, 46, 255});
        const double screenWidth = staging_.screen.width / pixelsPerUnit_;
        // The slots run from left to right, in rows from the bottom up, and make way for larger icons.
        Spot corner{gap, gap};
        double rowHeight = 0;
        std::size_t count = 0;
        for (const EntryPtr& sprite : staging_.sprites) {
            const std::shared_ptr<const Image> image = pictures_.sprite(sprite->name);
            const double width = std::max<double>(plainSlotSide, image ? image->width() : 0);
            const double height = std::max<double>(plainSlotSide, image ? image->height() : 0);
            if (corner.x > gap && corner.x + width > screenWidth)
                corner = {gap, corner.y + std::exchange(rowHeight, 0) + gap};
            if (corner.y > gap && (corner.y + height) * pixelsPerUnit_ > staging_.screen.height)
                break;
            const Spot centre = corner + Spot{width / 2, height / 2};
            const Box slot = Box::around(centre, plainSlotSide, plainSlotSide);
            addRectangle(slot, {plate});
            addPiece({}, {centre, slot}, {{{sprite->name}}});
            corner.x += width + gap;
            rowHeight = std::max(rowHeight, height);
            ++count;
        }
        if (count < staging_.sprites.size())
            scene_.warnings.push_back(
                fmt::format("only {} of the {} icons fit on the screen", count, staging_.sprites.size()));
        return finish(false);
    }

private:
    using Slots = std::vector<const PlacedComponent*>;

    bool isShown(const PlacedComponent& placed, const Slots& filled) const {
        const Component& component = *placed.component;
        const auto isPartOf = [&](const PlacedComponent* slot) {
            return slot == &placed || isBarOfSlot(component, *slot->component);
        };
        return placed.belongsHere && (showsWithoutSelection(component) || std::ranges::any_of(filled, isPartOf) ||
                                      (staging_.feature && staging_.feature->component == component.name));
    }

    void drawComponent(const PlacedComponent& placed, const Slots& filled) {
        const Component& component = *placed.component;
        const auto slot = std::ranges::find(filled, &placed);
        // A unit's icon stands alone on the bone. The slot's own sprites are for its marks.
        addPiece(component.name, placed.bone,
                 slot == filled.end()
                     ? layersOf(component, staging_)
                     : std::vector<SpriteLayer>{
                           {.sprite = {staging_.sprites[slot - filled.begin()]->name}, .scale = component.scale}});
    }

    /// The featured sprite, or else the icon. The other sprites of a button are mostly shared with its neighbours.
    std::size_t mainLayerOf(const std::string& component, const std::vector<SpriteLayer>& layers) const {
        const bool isFeatured = staging_.feature && staging_.feature->component == component;
        const auto found = std::ranges::find_if(layers, [&](const SpriteLayer& layer) {
            return isFeatured ? pictures_.isStaged(layer.sprite.name)
                              : upperAscii(layer.sprite.tag).starts_with("ICON_");
        });
        return found == layers.end() ? 0 : found - layers.begin();
    }

    void addPiece(const std::string& component, const ShellModel::Bone& bone, const std::vector<SpriteLayer>& layers) {
        if (layers.empty())
            return;
        BarScene::Piece piece{.component = component, .main = mainLayerOf(component, layers)};
        std::vector<std::optional<Box>> boxes;
        for (const SpriteLayer& layer : layers) {
            piece.sprites.push_back(layer.sprite);
            boxes.emplace_back();
            if (const std::shared_ptr<const Image> image = pictures_.sprite(layer.sprite.name)) {
                boxes.back() = layer.boxAt(bone.place, image->size());
                addRectangle(*boxes.back(), {.texture = image, .isAdditive = layer.isAdditive});
            }
        }
        piece.isStaged = pictures_.isStaged(piece.sprites[piece.main].name);
        // Where the sprite is missing, there must still be something to point at.
        pieceBoxes_.push_back(boxes[piece.main].value_or(bone.slot.value_or(Box::around(bone.place, 24, 24))));
        scene_.pieces.push_back(std::move(piece));
    }

    void addRectangle(const Box& box, TriangleList::Paint paint) {
        list_.addRectangle(box.least.x, box.most.y, box.most.x, box.least.y, std::move(paint));
    }

    void drawArt(const ShellModel& model) {
        const std::vector<int> variants = model.variants();
        const int variant = variants.empty() || std::ranges::count(variants, staging_.variant) > 0 ? staging_.variant
                                                                                                   : variants.front();
        const std::size_t firstPaint = list_.paints.size();
        for (const ShellModel::Part& part : model.parts) {
            const bool isDrawn =
                part.variant.value_or(variant) == variant && !part.texture.empty() && !namesNoPicture(part.texture);
            list_.paints.push_back(
                {isDrawn ? pictures_.texture(part.texture) : nullptr, true, part.isAdditive, part.tint});
        }
        for (const ShellModel::Triangle& triangle : model.triangles)
            if (list_.paints[firstPaint + triangle.part].texture)
                list_.triangles.push_back({triangle.corners(), firstPaint + triangle.part});
    }

    Box boundsOfAll() const {
        std::vector<Box> boxes = pieceBoxes_;
        for (const TriangleList::Triangle& triangle : list_.triangles)
            for (const TriangleList::Corner& corner : triangle.corners)
                boxes.push_back({{corner.x, corner.y}, {corner.x, corner.y}});
        Box all = boxes.empty() ? Box() : boxes.front();
        for (const Box& box : boxes)
            all = all.united(box);
        return all;
    }

    BarScene finish(bool isCutToBounds) {
        Size size = staging_.screen;
        Spot origin;
        if (isCutToBounds) {
            const Box all = boundsOfAll();
            const auto pixels = [&](double units) {
                return static_cast<int>(
                    std::clamp<double>(std::ceil(units * pixelsPerUnit_), 1, Staging::mostScreenSide));
            };
            origin = all.least;
            size = {pixels(all.width()), pixels(all.height())};
        }
        const auto toPixels = [&](Spot spot) {
            return TriangleList::Corner{(spot.x - origin.x) * pixelsPerUnit_,
                                        size.height - (spot.y - origin.y) * pixelsPerUnit_, 0, 0};
        };
        const auto include = [&](const Rect& area) {
            if (!area.empty())
                scene_.drawnArea = scene_.drawnArea.empty() ? area : scene_.drawnArea.united(area);
        };
        for (TriangleList::Triangle& triangle : list_.triangles) {
            for (TriangleList::Corner& corner : triangle.corners) {
                const TriangleList::Corner moved = toPixels({corner.x, corner.y});
                corner = {moved.x, moved.y, corner.u, corner.v};
            }
            include(boundsOf(triangle, Rect::of(size)));
        }
        std::vector<std::string> offScreen;
        for (std::size_t i = 0; i < pieceBoxes_.size(); ++i) {
            const Box& box = pieceBoxes_[i];
            scene_.pieces[i].area =
                boundsOf({{toPixels(box.least), toPixels(box.most), toPixels(box.most)}}, Rect::of(size));
            include(scene_.pieces[i].area);
            if (scene_.pieces[i].isStaged && scene_.pieces[i].area.empty())
                offScreen.push_back(scene_.pieces[i].component);
        }
        if (!offScreen.empty())
            scene_.warnings.push_back("these components lie off the screen: " + listText(offScreen));
        scene_.picture = pictureOf(std::move(list_), size);
        std::ranges::copy(pictures_.warnings(), std::back_inserter(scene_.warnings));
        return std::move(scene_);
    }

    const Staging& staging_;
    BarPictures pictures_;
    double pixelsPerUnit_;
    TriangleList list_;
    /// For each of the scene's pieces.
    std::vector<Box> pieceBoxes_;
    BarScene scene_;
};

} // namespace

BarScene stageBar(const CommandBar& bar, const Artwork& artwork, const Staging& staging, const Progress& progress) {
    requireScreenWithinLimits(staging.screen);
    SceneBuilder builder(artwork, staging, progress);
    const std::optional<Error> fault = bar.faultOf(staging.shell);
    BarScene scene = fault ? builder.drawPlainSlots(*fault) : builder.drawShell(*bar.shellNamed(staging.shell));
    scene.warnings.insert(scene.warnings.begin(), bar.warnings().begin(), bar.warnings().end());
    return scene;
}

} // namespace tessera::game

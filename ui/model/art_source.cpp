#include "ui/model/art_source.h"

#include "ui/model/node_kinds.h"

namespace tessera::ui {

const AssetFinder& ArtSource::finder() const {
    isInUse_ = true;
    return *finder_.get([this] { return std::make_unique<const AssetFinder>(inputs_.install, inputs_.edited()); });
}

TileSourcePtr ArtSource::sprite(const std::string& name) const {
    if (!inputs_.install || name.empty())
        return nullptr;
    return artwork_.get([this] { return game::artworkOf(*inputs_.install, {inputs_.atlas}); }).sprite(name);
}

std::optional<ModelSubject> ModelSubject::of(const Node& node) {
    if (!node.parent || !node.isModel() || !node.top().art)
        return std::nullopt;
    const std::shared_ptr<const ArtSource>& art = node.top().art;
    if (const auto* row = node.as<UnitNode>())
        return art->inputs().install ? std::optional(ModelSubject{art, row->unit()}) : std::nullopt;
    const Location file = node.location();
    return ModelSubject{art, game::Unit{.name = file.fileName(), .assembly = game::Assembly{file.fileName()}}, file};
}

game::TexturedFigure ModelSubject::load(const game::Levels& levels, int textureSide, const Progress& progress,
                                        game::FigurePtr known) const {
    const game::Assets found = assets();
    if (!known || !known->isCurrent(found))
        known = game::assemble(unit.assembly, levels, found, progress);
    return {std::move(known), found, textureSide, *art->inputs().textures, progress};
}

Image ModelSubject::thumbnail(int side, const Progress& progress) const {
    const game::TexturedFigure loaded = load({}, 2 * side - 1, progress);
    if (!loaded.showsAnything())
        return {};
    Image image({side, side});
    render::Shot shot =
        loaded.shot(loaded.fittedCamera(game::TexturedFigure::usualAngles, image.size(), {.fill = 0.96F}), image.size(),
                    unit.colour);
    shot.samples = 2;
    render::draw(shot, {}, image, progress);
    return image;
}

EntryPtr ModelSubject::drawing() const {
    const auto entry = std::make_shared<SimpleEntry>();
    entry->name = name();
    entry->size = {1024, 1024};
    entry->openPicture = [subject = *this, size = entry->size] {
        const game::TexturedFigure loaded = subject.load({}, game::textureSideFor(size), Progress::none());
        if (!loaded.showsAnything())
            failIn(subject.unit.name, ErrorKind::Refused, "it has nothing to draw");
        return render::pictureOf(
            loaded.shot(loaded.fittedCamera(game::TexturedFigure::usualAngles, size), size, subject.unit.colour));
    };
    return entry;
}

} // namespace tessera::ui

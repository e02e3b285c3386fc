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

ModelThumbnailPtr ModelSubject::thumbnail(int side, const Progress& progress, const ModelThumbnailPtr& known) const {
    const auto areCurrent = [](const std::vector<game::Figure::Source>& sources, const game::Assets::Search& search) {
        return std::ranges::all_of(sources, [&](const game::Figure::Source& each) { return each.isCurrent(search); });
    };
    if (known && known->pixels.width() == side && areCurrent(known->models, assets().model) &&
        areCurrent(known->textures, assets().texture))
        return known;
    const game::TexturedFigure loaded = load({}, 2 * side - 1, progress);
    const auto made = std::make_shared<ModelThumbnail>();
    made->models = loaded.figure->sources;
    for (std::size_t i = 0; i < loaded.textures.size(); ++i)
        made->textures.push_back(
            {loaded.figure->textures[i].name, loaded.textures[i].file ? loaded.textures[i].file->version : ""});
    if (!loaded.showsAnything())
        return made;
    const Size size{side, side};
    render::Shot shot =
        loaded.shot(loaded.fittedCamera(game::TexturedFigure::usualAngles, size, {.fill = 0.96F}), size, unit.colour);
    shot.samples = 2;
    made->pixels = Image(size);
    render::draw(shot, made->pixels, progress);
    return made;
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

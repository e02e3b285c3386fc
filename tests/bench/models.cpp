// The benchmark's jobs for models. tests/bench/models.py calls it, and reads the JSON that it prints.
#include "core/game/models/units.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"
#include "core/io/streams/json.h"
#include "core/tasks/gather.h"
#include "tests/bench/llvmpipe_peer.h"
#include "tests/bench/timing.h"
#include "ui/model/art_source.h"
#include "ui/viewer/preview.h"
#include "ui/viewer/small_picture.h"

#include <iostream>

using namespace tessera;

namespace {

std::shared_ptr<const ui::ArtSource> artOf(game::InstallPtr install, const std::shared_ptr<game::TextureCache>& cache) {
    return std::make_shared<const ui::ArtSource>(
        ui::ArtSource::Inputs{std::move(install), nullptr, [] { return UnsavedArchives(); }, cache});
}

ui::ModelSubject unitOf(const Path& mod, const std::string& name) {
    const auto install = std::make_shared<const game::Install>(game::findChain(mod));
    const game::Units units(*install, game::findLoadedXml(*install, Progress::none()).files);
    return {artOf(install, std::make_shared<game::TextureCache>()),
            *std::ranges::find(units.all(), name, &game::Unit::name)};
}

/// Copies of the unit in a grid, until there are that many triangles. Both renderers take turns at each angle.
Json orbit(const ui::ModelSubject& subject, std::size_t leastTriangles) {
    constexpr Size size{1280, 720};
    const game::TexturedFigure one = subject.load({}, render::MipTexture::largestSide, Progress::none());
    const std::size_t copies = (leastTriangles + one.figure->triangles - 1) / one.figure->triangles;
    const render::Bounds bounds = render::boundsOf(*one.figure->scene).value();
    render::Scene fleet{one.figure->scene->materials};
    for (std::size_t copy = 0; copy < copies; ++copy) {
        for (render::Part part : one.figure->scene->parts) {
            part.world[3] += glm::vec4((bounds.most - bounds.least) * glm::vec3(copy % 6, copy / 6, 0), 0);
            fleet.parts.push_back(part);
        }
    }
    render::Shot shot = one.shot({}, size, subject.unit.colour);
    shot.scene = std::make_shared<const render::Scene>(fleet);
    bench::LlvmpipePeer peer(shot);
    Image ours(size);
    Json result{{"triangles", copies * one.figure->triangles}};
    for (int azimuth = 0; azimuth < 360; azimuth += 3) {
        shot.camera = render::fittedCamera(fleet, {static_cast<double>(azimuth), 30}, size);
        const Image* theirs = nullptr;
        result["ours"].push_back(secondsFor([&] { render::draw(shot, ours, Progress::none()); }));
        result["peer"].push_back(secondsFor([&] { theirs = &peer.draw(shot); }));
        double difference = 0;
        double covered = 0;
        for (std::size_t i = 0; i < ours.pixels().size(); ++i) {
            const Rgba a = ours.pixels()[i], b = theirs->pixels()[i];
            covered += a.a > 0 || b.a > 0 ? 3 : 0;
            difference += std::abs(a.r - b.r) + std::abs(a.g - b.g) + std::abs(a.b - b.b);
        }
        result["difference"].push_back(difference / covered);
    }
    return result;
}

/// What the window does after an edit: it takes the figure that it has to a new source of art.
Json redraw(ui::ModelSubject subject) {
    const game::FigurePtr figure = subject.load({}, render::MipTexture::largestSide, Progress::none()).figure;
    // Only a file that is read joins an install's sources.
    const auto install = std::make_shared<const game::Install>(subject.art->inputs().install->chain());
    subject.art = artOf(install, std::make_shared<game::TextureCache>());
    Json result{{"seconds", secondsFor([&] {
                     const game::TexturedFigure loaded =
                         subject.load({}, render::MipTexture::largestSide, Progress::none(), figure);
                     render::pictureOf(loaded.shot(loaded.fittedCamera({35, 30}, {640, 360}), {640, 360}, glm::vec3(1)))
                         ->readAll();
                 })}};
    for (const Path& file : install->sources())
        result["read"].push_back(toUtf8(file));
    return result;
}

/// As the gallery makes them.
Json thumbnails(const Path& folder, const std::string& suffix) {
    constexpr int side = 112;
    std::vector<Path> files = listFiles(folder, Progress::none());
    std::erase_if(files, [&](const Path& file) { return suffixOf(toUtf8(file)) != suffix; });
    const auto art = artOf(nullptr, std::make_shared<game::TextureCache>());
    std::atomic<int> made = 0;
    const auto make = [&](std::size_t i) {
        const std::string name = toUtf8(files[i].filename());
        if (suffix == ".alo") {
            const ui::ModelSubject model{art, game::Unit{.assembly = game::Assembly{name}}, Location{files[i]}};
            made += ui::premultipliedImage(model.thumbnail(side, Progress::none())->pixels).isNull() ? 0 : 1;
            return;
        }
        const EntryPtr entry = entryOfFile(files[i]);
        const TileSourcePtr picture = entry->picture();
        const bool isMask = ui::alphaUseIn(*entry, *picture, Progress::none()) == AlphaUse::Mask;
        made += ui::smallPicture(isMask ? withoutAlpha(picture) : picture, side, Progress::none()).isNull() ? 0 : 1;
    };
    const double seconds = secondsFor([&] { parallelFor(files.size(), make); });
    return {{"seconds", seconds}, {"made", made.load()}};
}

} // namespace

int main(int argc, char** argv) {
    try {
        const std::vector<std::string> words = os::startProgram(argc, argv);
        const Json result = words.at(0) == "orbit" ? orbit(unitOf(words.at(1), words.at(2)), std::stoul(words.at(3)))
                            : words[0] == "redraw" ? redraw(unitOf(words.at(1), words.at(2)))
                                                   : thumbnails(words.at(1), words.at(2));
        std::cout << result.dump() << "\n";
        return 0;
    } catch (...) {
        std::cerr << describe(currentError()) << "\n";
        return 1;
    }
}

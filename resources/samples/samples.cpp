#include "resources/samples/samples.h"

#include "core/archive/pack_source.h"
#include "core/image/codecs/image_file.h"
#include "core/io/streams/file_source.h"
#include "core/store/stored_archive.h"
#include "core/tasks/pack.h"
#include "core/tasks/save.h"
#include "resources/samples/art.h"
#include "resources/samples/game_sample.h"
#include "resources/samples/ntc_writer.h"

#include <fmt/format.h>

namespace tessera::samples {
namespace {

Import named(const std::string& name, Image image) {
    return {name + ".png", nullptr, pictureOf(std::move(image))};
}

void pack(const Path& target, Imports files, const Options& options = {}) {
    Progress progress;
    saveSample(writableFormatFor(target).pack({"samples", std::move(files)}, options, progress), target);
}

void writeFile(const Path& path, ByteView bytes) {
    PlainFileSink file(path, true);
    file.write(bytes);
    file.finish();
}

Imports commandBar(int scale) {
    constexpr std::array planets{"ARDEN", "BOREAS", "CINDER", "DELTA", "EMBER", "FJORD",  "GALE",
                                 "HALO",  "IRIS",   "JADE",   "KELP",  "LUMEN", "MIRAGE", "NOVA"};
    constexpr std::array ships{"SCOUT",   "FIGHTER", "BOMBER",    "CORVETTE", "FRIGATE",
                               "CRUISER", "CARRIER", "TRANSPORT", "GUNSHIP",  "FLAGSHIP"};
    constexpr std::array factions{"BLUE", "RED", "GOLD", "GREEN"};
    Imports sprites;
    for (int i = 0; i < std::ssize(planets) / scale; ++i)
        sprites.push_back(named(fmt::format("I_PLANET_{}", planets[i]), planet((i < 4 ? 168 : 112) / scale, i)));
    for (int i = 0; i < 40 / scale; ++i)
        sprites.push_back(named(fmt::format("I_BUTTON_{}_{}", factions[i % 4], ships[i / 4]), shipIcon(64 / scale, i)));
    for (int i = 0; i < 24 / scale; ++i)
        sprites.push_back(named(fmt::format("I_ABILITY_{:02}", i + 1), badge(38 / scale, i)));
    for (int i = 0; i < 8 / scale; ++i)
        sprites.push_back(named(fmt::format("I_BAR_{}", i + 1), button({(110 + 20 * (i % 3)) / scale, 26}, i)));
    return sprites;
}

void writeZbd(const Path& path, int side) {
    Progress progress;
    const Imports colour{named("brick_red", bricks(side, 1)), named("brick_pale", bricks(side, 6)),
                         named("planks", planks(side, 2)),    named("grate", grate(side)),
                         named("moon", planet(side, 5)),      named("sky", sunset(2 * side))};
    const ArchivePtr archive =
        writableFormatFor(path)
            .pack({"samples", colour}, {}, progress)
            ->withImports({named("ground_256", terrain({side, side}, 4)), named("grate_256", grate(side / 2))},
                          {{"palette", "local"}}, progress);
    saveSample(archive, path);
}

/// As C&C Remastered keeps a unit. Each frame is cropped as it replaces a blank one.
void writeUnit(const Path& path, int frames) {
    constexpr std::string_view meta = R"({"size":[128,128],"crop":[0,0,1,1]})";
    Imports blank;
    Imports painted;
    for (int i = 0; i < frames; ++i) {
        const std::string stem = fmt::format("rover-{:04}", i);
        blank.push_back({stem + ".tga", nullptr, pictureOf(Image({1, 1}))});
        blank.push_back({stem + ".meta", borrowedSource(asBytes(meta))});
        painted.push_back(named(stem, rover(i, frames)));
    }
    Progress progress;
    const Format& zip = writableFormatFor(path);
    const ArchivePtr unit = zip.pack({"samples", blank}, {}, progress)->withImports(painted, {}, progress);
    // Packed again, since an edit dates its members.
    saveSample(zip.pack(packSourceOf(*unit, "samples"), {}, progress), path);
}

} // namespace

void saveSample(const ArchivePtr& archive, const Path& path) {
    const Intent intent{.target = Location{path},
                        .answers = {{Question::Kind::Exists, Answer::Yes},
                                    {Question::Kind::InGame, Answer::Yes},
                                    {Question::Kind::StaleCopy, Answer::No}},
                        .makesFolders = true};
    Progress progress;
    planSave(archive, {}, intent, progress).commit(progress);
}

void writeSamples(const Path& folder, int scale) {
    std::filesystem::create_directories(folder);
    pack(folder / "MT_CommandBar.mtd", commandBar(scale),
         {{"size", fmt::format("{}x{}", 1024 / scale, scale == 1 ? 640 : 128)}});
    writeZbd(folder / "Textures.zbd", 128 / scale);
    pack(folder / "Islands.mega",
         {named("islands", terrain({std::max(128, 1024 / scale), std::max(128, 1024 / scale)}, 11))});
    std::filesystem::remove(folder / "Islands_preview.tga");
    pack(folder / "Planet.dds", {named("planet", planet(256 / scale, 3))}, {{"dds-format", "dxt5"}});
    writeFile(folder / "Sunset.ntc", ntcOfPicture(sunset(256 / scale)));
    Imports tiles;
    for (int i = 0; i < 4; ++i)
        tiles.push_back(named(fmt::format("tile_{:05}", i), veins(512 / scale, i)));
    pack(folder / "Cracks.mtx", tiles);

    constexpr std::string_view units = "<?xml version=\"1.0\"?>\n<Units>\n  <SpaceUnit Name=\"Scout\">\n    "
                                       "<Icon_Name>I_BUTTON_BLUE_SCOUT.TGA</Icon_Name>\n  </SpaceUnit>\n</Units>\n";
    Imports members{{"Data/XML/Units.xml", borrowedSource(asBytes(units))}};
    for (const std::string name : {"MT_CommandBar.mtd", "MT_CommandBar.tga", "Planet.dds"})
        members.push_back({"Data/Art/Textures/" + name, openFile(folder / name)});
    pack(folder / "Mod.meg", members);
    writeUnit(folder / "Rover.zip", 32 / scale);
    writeGameSample(folder / "Game", scale);
}

void writeIcons(const Path& folder) {
    std::filesystem::create_directories(folder);
    constexpr std::array sides{16, 32, 48, 64, 128, 256};
    Bytes directory;
    Bytes pictures;
    append<std::uint16_t>(directory, 0, 1, sides.size());
    for (const int side : sides) {
        const Bytes png = encodeImage(*pictureOf(programIcon(side)), Codec::Png);
        writeFile(folder / fmt::format("tessera-{}.png", side), png);
        append<std::uint8_t>(directory, side % 256, side % 256, 0, 0);
        append<std::uint16_t>(directory, 1, 32);
        append<std::uint32_t>(directory, png.size(), 6 + 16 * sides.size() + pictures.size());
        appendBytes(pictures, png);
    }
    appendBytes(directory, pictures);
    writeFile(folder / "tessera.ico", directory);
}

} // namespace tessera::samples

#include "core/archive/export_names.h"
#include "core/formats/mega/geometry.h"
#include "core/formats/mtd/directory.h"
#include "core/io/json.h"
#include "core/io/safe_save.h"
#include "core/store/draft.h"
#include "core/tasks/export.h"
#include "resources/samples/ntc_writer.h"
#include "tests/core/gdeflate_builder.h"
#include "tests/core/support.h"
#include "tests/fuzz/exercises.h"

namespace tessera::test {
namespace {

using Seeds = std::map<std::string, std::vector<Bytes>>;

Bytes bytesOfText(std::string_view text) {
    return {text.begin(), text.end()};
}

Bytes patched(Bytes bytes, const std::map<std::size_t, std::uint8_t>& changes) {
    for (const auto& [at, value] : changes)
        bytes[at] = value;
    return bytes;
}

/// Other kinds of file, made by changing the header of the one kind that Tessera writes.
void addImages(Seeds& seeds, const Import& picture) {
    for (const Codec codec : {Codec::Png, Codec::Tga, Codec::Bmp, Codec::Dds})
        seeds[std::string(codecName(codec))] = {encodeImage(*picture.pixels, codec)};
    const Bytes tga = seeds["tga"][0];
    seeds["tga"].insert(seeds["tga"].end(),
                        {patched(tga, {{2, 10}, {16, 16}}), patched(tga, {{2, 3}, {16, 8}, {17, 0x30}}),
                         patched(tga, {{1, 1}, {2, 9}, {5, 40}, {7, 24}, {16, 8}})});
    const Bytes bmp = seeds["bmp"][0];
    seeds["bmp"].insert(seeds["bmp"].end(), {patched(bmp, {{30, 0}}), patched(bmp, {{28, 4}, {30, 0}}),
                                             patched(bmp, {{28, 4}, {30, 2}}), patched(bmp, {{28, 16}})});
    const Bytes dxt5 = bytesOf(*packed(".dds", {picture}, {{"dds-format", "dxt5"}})).at("");
    seeds["dds"].push_back(dxt5);
    for (const std::uint8_t dxgi : {71, 80, 84, 98, 28})
        seeds["dds"].push_back(
            patched(dxt5, {{28, 1}, {86, '1'}, {87, '0'}, {128, dxgi}, {129, 0}, {130, 0}, {131, 0}}));
}

void addNtc(Seeds& seeds) {
    const Bytes file = samples::randomNtc({16, 8}, 4, 2, 1);
    const auto dataOffset = peek<std::uint64_t>(file, 24);
    const Json base = Json::parse(untilNul(ByteView(file).subspan(40)));
    const auto add = [&](const char* changes) {
        Json json = base;
        json.merge_patch(Json::parse(changes));
        const std::string text = json.dump();
        Bytes seed(file.begin(), file.begin() + 8);
        append<std::uint64_t>(seed, 40, text.size(), 40 + text.size(), file.size() - dataOffset);
        appendBytes(seed, asBytes(text));
        appendBytes(seed, ByteView(file).subspan(dataOffset));
        seeds["ntc"].push_back(seed);
    };
    add("{}");
    add(R"({"schemaVersion":2,"latents":[{"width":4,"height":2,"view":0,"arraySize":1},{"width":2,"height":1,"view":1}]})");
    add(R"({"schemaVersion":1,"latentShape":{"highResFeatures":4,"highResQuantBits":2,"lowResFeatures":8,"lowResQuantBits":4},
           "latents":[{"highResWidth":4,"highResHeight":2,"highResView":2,"lowResWidth":2,"lowResHeight":1,"lowResView":2}]})");
    add(R"({"colorMips":[{"combinedColorData":{"view":2,"uncompressedFormat":"FLOAT16","numChannels":8,"rowPitch":300,"pixelStride":18}}]})");
    add(R"({"colorMips":[{"perTextureColorData":[{"view":2,"bcFormat":"BC7"},{"view":2,"numChannels":3}]}],"mlpVersions":[{"weightLayout":"RowMajor",
           "layers":[{"inputChannels":48,"outputChannels":8,"weightView":2,"biasView":3,"weightType":"FloatE4M3","biasType":"Float16"}]}]})");
}

void addGDeflate(Seeds& seeds) {
    std::array<GDeflateBuilder, 3> builders;
    builders[0].storedBlock("stored!");
    builders[1].fixedBlock("abcd", 3, 2);
    builders[2].dynamicBlock("dynamic");
    for (const GDeflateBuilder& builder : builders)
        seeds["gdeflate"].push_back(builder.finish(7));
}

void addAtlas(Seeds& seeds, const Archive& atlas) {
    const std::map<std::string, Bytes> files = bytesOf(atlas);
    const mtd::Directory directory = mtd::readDirectory(*borrowedSource(files.at("")));
    for (const mtd::Layout layout : {mtd::Layout::Classic, mtd::Layout::Remastered}) {
        const Bytes records = mtd::writeDirectory(layout, {&directory.records.front(), &directory.records.back()});
        Bytes seed;
        append<std::uint16_t>(seed, records.size());
        appendBytes(seed, records);
        appendBytes(seed, files.at(".tga"));
        seeds["mtd"].push_back(seed);
    }
}

void addSavedState(Seeds& seeds, const Archive& atlas, const TempFolder& folder) {
    Progress progress;
    writeDraft(folder / "draft", {atlas.shared_from_this()}, {}, progress);
    seeds["journal"].push_back(readFile(folder / "draft/draft.json"));
    const auto journal = SaveJournal::acquire(folder / "a.mtd");
    journal->writePlan({"0a", {{folder / "a.mtd", true, "4-0"}, {folder / "other.mtd", false, "4-2144df1c"}}});
    seeds["journal"].push_back(readFile(SaveJournal::pathFor(folder / "a.mtd")));
}

} // namespace

Seeds seeds() {
    const TempFolder folder;
    const Imports pictures{importOfImage("a.png", noiseImage({8, 8}, 1)),
                           importOfImage("b.png", Image({8, 8}, {9, 9, 9, 0}))};
    Seeds all;
    addImages(all, importOfImage("a.png", noiseImage({13, 9}, 3)));
    addNtc(all);
    addGDeflate(all);
    const ArchivePtr atlas = packed(".mtd", pictures);
    addAtlas(all, *atlas);
    addSavedState(all, *atlas, folder);
    all["mega"] = {mega::Geometry({256, 128}).header()};
    all["mega"][0].resize(64);
    all["xml"] = {
        bytesOfText("<!-- c --><U><Icon_Name a='1'>A&amp;B.TGA, <![CDATA[C.tga]]>&#x41;</Icon_Name>\r\n<Icon/></U>"),
        {0xFF, 0xFE, '<', 0, 'a', 0}};

    std::vector<ArchivePtr> archives{atlas, packed(".zbd", pictures), packed(".zbd", pictures, {{"palette", "local"}})};
    for (const char* choice : {"1", "2", "3"})
        archives.push_back(packed(".meg", pictures, {{"meg-version", choice}}));
    for (const char* choice : {"rle", "v1", "v2"})
        archives.push_back(packed(".mtx", pictures, {{"mtx-layout", choice}, {"lossy", "yes"}}));
    for (const ArchivePtr& archive : archives) {
        if (archive != atlas)
            all[archive->format().id].push_back(bytesOf(*archive).at(""));
        Json manifest;
        archive->describeIn(manifest, exportFileNames(archive->entries(), Codec::Png));
        all["manifest"].push_back(bytesOfText(manifest.dump()));
    }
    Progress progress;
    exportToZip(*archives[2], {}, folder / "a.zip", {}, progress);
    all["manifest"].push_back(readFile(folder / "a.zip"));
    return all;
}

} // namespace tessera::test

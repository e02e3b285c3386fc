#include "core/archive/export_names.h"
#include "core/formats/mega/geometry.h"
#include "core/formats/mtd/directory.h"
#include "core/io/files/file_moves.h"
#include "core/io/files/safe_save.h"
#include "core/io/streams/json.h"
#include "core/io/zip/libzip.h"
#include "core/store/drafts/draft.h"
#include "core/tasks/export.h"
#include "resources/samples/ntc_writer.h"
#include "tests/core/gdeflate_builder.h"
#include "tests/core/support.h"
#include "tests/fuzz/exercises.h"
#include "tests/fuzz/game_exercises.h"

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

Bytes withExtensionArea(Bytes tga, std::uint8_t attributes) {
    const std::size_t offset = tga.size();
    append<std::uint16_t>(tga, 495);
    tga.resize(offset + 495);
    tga.back() = attributes;
    append<std::uint32_t>(tga, offset, 0);
    appendBytes(tga, asBytes({"TRUEVISION-XFILE.\0", 18}));
    return tga;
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
    for (const std::uint8_t dxgi : {71, 80, 84, 98, 28, 95, 96, 26, 37, 54, 67, 68, 89})
        seeds["dds"].push_back(patched(dxt5, {{28, 1},
                                              {86, '1'},
                                              {87, '0'},
                                              {128, dxgi},
                                              {129, 0},
                                              {130, 0},
                                              {131, 0},
                                              {140, 1},
                                              {141, 0},
                                              {142, 0},
                                              {143, 0},
                                              {12, 3},
                                              {16, 5}}));
    const Bytes plain = seeds["dds"][0];
    Bytes paletted = patched(plain, {{80, 0x20}, {88, 8}});
    paletted.resize(plain.size() + 1024);
    // A cube, a volume, padded rows, signed channels, premultiplied blocks, and mips that are cut off.
    seeds["dds"].insert(seeds["dds"].end(),
                        {paletted, patched(plain, {{12, 4}, {16, 4}, {113, 0xFE}}),
                         patched(plain, {{12, 3}, {24, 3}, {114, 0x20}}), patched(plain, {{16, 12}}),
                         patched(plain, {{80, 0}, {82, 8}}), patched(dxt5, {{87, '4'}}), patched(plain, {{28, 4}})});
    for (const std::uint8_t attributes : {0, 4})
        seeds["tga"].push_back(withExtensionArea(tga, attributes));
    seeds["bmp"].push_back(patched(bmp, {{28, 24}}));
    seeds["rewrite"] = seeds["dds"];
    seeds["rewrite"].insert(seeds["rewrite"].end(), {seeds["tga"].back(), bmp});
}

/// Tessera writes no JPEG. These are a gradient of 9x5 pixels with an orientation, as Pillow wrote it.
void addJpegs(Seeds& seeds) {
    constexpr std::string_view colour =
        "ffd8ffe000104a46494600010100000100010000ffe100224578696600004d4d002a0000000800010112000300000001000600000000"
        "0000ffdb004300a06e788c7864a08c828cb4aaa0bef0fffff0dcdcf0ffffffffffffffffffffffffffffffffffffffffffffffffffff"
        "ffffffffffffffffffffffffffffffffffffdb004301aab4b4f0d2f0ffffffffffffffffffffffffffffffffffffffffffffffffffff"
        "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffc00011080005000903012200021101031101ffc400"
        "1500010100000000000000000000000000000002ffc400161001010100000000000000000000000000000213ffc40014010100000000"
        "000000000000000000000000ffc40014110100000000000000000000000000000000ffda000c03010002110311003f00aca4ca401fff"
        "d9";
    constexpr std::string_view progressiveGrey =
        "ffd8ffe000104a46494600010100000100010000ffe100224578696600004d4d002a0000000800010112000300000001000600000000"
        "0000ffdb004300a06e788c7864a08c828cb4aaa0bef0fffff0dcdcf0ffffffffffffffffffffffffffffffffffffffffffffffffffff"
        "ffffffffffffffffffffffffffffffffffffc2000b080005000901011100ffc4001500010100000000000000000000000000000001ff"
        "da0008010100000001afffc4001510010100000000000000000000000000000011ffda000801010001050288ffc40014100100000000"
        "000000000000000000000010ffda0008010100063f023fffc4001510010100000000000000000000000000000011ffda000801010001"
        "3f21843fffda00080101000000103fffc40014100100000000000000000000000000000010ffda0008010100013f102bffd9";
    for (const std::string_view digits : {colour, progressiveGrey}) {
        Bytes& file = seeds["jpeg"].emplace_back();
        for (std::size_t at = 0; at < digits.size(); at += 2)
            append<std::uint8_t>(file, std::stoi(std::string(digits.substr(at, 2)), nullptr, 16));
    }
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
    writeDraft(folder / "draft", {atlas.shared_from_this()}, {}, {}, progress);
    seeds["journal"].push_back(readFile(folder / "draft/draft.json"));
    const auto journal = SaveJournal::acquire(folder / "a.mtd");
    journal->writePlan({"0a", {{folder / "a.mtd", true, "4-0"}, {folder / "other.mtd", false, "4-2144df1c"}}});
    seeds["journal"].push_back(readFile(SaveJournal::pathFor(folder / "a.mtd")));
    writeFile(folder / "in/a", asBytes("a"));
    saveStepHook = [&](std::string_view step) {
        for (const char* place : {"in", "in/sub"})
            if (step == "rename")
                seeds["moves"].push_back(readFile(folder / place / movesJournalName));
    };
    moveFiles({{folder / "in/a", folder / "in/sub/b"}}, progress);
    saveStepHook = nullptr;
}

} // namespace

Seeds seeds() {
    const TempFolder folder;
    const Imports pictures{importOfImage("a.png", noiseImage({8, 8}, 1)),
                           importOfImage("b.png", Image({8, 8}, {9, 9, 9, 0}))};
    Seeds all;
    addImages(all, importOfImage("a.png", noiseImage({13, 9}, 3)));
    addJpegs(all);
    addNtc(all);
    addGDeflate(all);
    const ArchivePtr atlas = packed(".mtd", pictures);
    addAtlas(all, *atlas);
    addSavedState(all, *atlas, folder);
    all["mega"] = {mega::Geometry({256, 128}).header()};
    all["mega"][0].resize(64);
    all.merge(gameSeeds());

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
    // Stored, so that a fuzzer can reach what is inside.
    const ByteSourcePtr meta = textSource(R"({"size":[8,8],"crop":[1,2,5,6]})");
    const ByteSourcePtr frame = memorySource(encodeImage(*pictureOf(noiseImage({4, 4}, 1)), Codec::Tga));
    MemorySink unit;
    zip::writeFiles({{"new.tga", frame}, {"new.meta", meta}, {"Größe/a.txt", textSource("a")}}, {}, unit);
    all["zip"] = {unit.take(), bytesOf(*packed(".zip", pictures)).at("")};
    all["meta"] = {meta->readAll()};
    return all;
}

} // namespace tessera::test

#include "tests/fuzz/exercises.h"

#include "core/archive/export_names.h"
#include "core/archive/pack_source.h"
#include "core/formats/ntc/gdeflate.h"
#include "core/formats/zip/frame.h"
#include "core/image/adjust.h"
#include "core/image/codecs/image_file.h"
#include "core/image/pyramid.h"
#include "core/image/texture/conversion.h"
#include "core/io/files/file_moves.h"
#include "core/io/files/save_journal.h"
#include "core/io/streams/json.h"
#include "core/store/drafts/draft.h"
#include "core/tasks/source_reader.h"
#include "tests/core/support.h"
#include "tests/fuzz/game_exercises.h"

namespace tessera::test {
namespace {

/// Larger pictures are valid, but would only slow the search.
constexpr std::int64_t mostPixels = 1 << 18;

void promise(bool kept, const char* what) {
    if (!kept)
        throw std::logic_error(what);
}

void look(const TileSourcePtr& picture) {
    if (!picture || picture->size().area() > mostPixels)
        return;
    const Rect corner =
        Rect{picture->size().width / 3, picture->size().height / 3, 21, 9}.intersection(picture->bounds());
    promise(picture->read(0, corner) == picture->readAll().cropped(corner), "a part differs from the whole");
    picture->readFloats(0, corner, Progress::none());
    alphaUseOf(*picture, Progress::none());
    thumbnailOf(*withAllLevels(picture), 2, Progress::none());
}

void use(const Archive& archive) {
    archive.properties();
    for (const Entries* list : {&archive.entries(), &archive.details()}) {
        for (std::size_t i = 0; i < std::min<std::size_t>(list->size(), 12); ++i) {
            const Entry& entry = *(*list)[i];
            allProperties(entry);
            entry.treePath();
            failureOf([&] {
                look(entry.picture());
                if (entry.isFile())
                    entry.bytes()->verify(Progress::none());
                const std::vector<View> views =
                    entry.size.area() <= mostPixels ? entry.otherViews() : std::vector<View>();
                for (std::size_t k = 0; k < views.size(); k += views.size() / 16 + 1)
                    look(views[k].open());
            });
        }
    }
    for (const View& view : archive.views())
        failureOf([&] { look(view.open()); });
    const std::vector<std::string> files = exportFileNames(archive.entries(), Codec::Png);
    for (const std::string& file : files)
        promise(!file.starts_with('/') && !mentions("/" + file + "/", "/../") &&
                    file.find_first_of("\\:") == std::string::npos,
                "an unsafe export name");
    Json manifest;
    archive.describeIn(manifest, files);
}

/// Whatever an edit and a save accept must open again.
void editAndReopen(const Archive& archive) {
    // An edit of a texture set trains it again, from pixels that use() has read already.
    if (!archive.format().can(Ability::Add) || archive.format().id == "ntc" ||
        std::ranges::any_of(archive.entries(), [](const EntryPtr& entry) { return entry->size.area() > mostPixels; }))
        return;
    Progress progress;
    const ArchivePtr edited = archive.repaired(progress)->withImports(
        {importOfImage("new.png", noiseImage({8, 8}, 1))},
        archive.format().id == "mtx" ? Options{{"lossy", "yes"}} : Options(), progress);
    const std::map<std::string, Bytes> files = bytesOf(*edited);
    const auto inRole = [&](const std::string& role) {
        return files.contains(role) ? borrowedSource(files.at(role)) : nullptr;
    };
    promise(failureOf([&] {
                archive.format().open({inRole(""), "saved", inRole});
            }).empty(),
            "a saved archive does not open");
}

void openAs(const std::string& suffix, ByteView bytes, ByteView image = {}) {
    const auto companion = [image](const std::string& role) {
        return role == ".tga" && !image.empty() ? borrowedSource(image) : nullptr;
    };
    const ArchivePtr archive = formatOfSuffix("any" + suffix)->open({borrowedSource(bytes), "any" + suffix, companion});
    use(*archive);
    if (!image.empty() && archive->views().front().open()->size().area() > mostPixels)
        return;
    Progress progress;
    archive->indexProblems();
    archive->pixelProblems(std::nullopt, progress);
    editAndReopen(*archive);
}

/// Whatever picture can be read must survive an edit in its own encoding.
void rewriteAndReopen(ByteView bytes) {
    const ImageFilePtr file = openImage(borrowedSource(bytes));
    if (file->size().area() > mostPixels / 16)
        return;
    Image pixels = file->readAll();
    pixels.at(0, 0) = pixels.pixels().back();
    const TileSourcePtr changed = pictureOf(pixels);
    MemorySink sink;
    Progress progress;
    Conversion(Texture(changed), {.isFast = true}, {.codec = file->codec(), .replaced = file}, progress)
        .write(sink, progress);
    promise(failureOf([&] { openImage(memorySource(sink.take()))->readAll(); }).empty(),
            "a rewritten picture does not open");
}

/// The directory's length, the directory, then its image.
void openAtlas(ByteView bytes) {
    const ByteView both = bytes.subspan(std::min<std::size_t>(bytes.size(), 2));
    const std::size_t length = std::min<std::size_t>(peek<std::uint16_t>(bytes, 0), both.size());
    openAs(".mtd", both.first(length), both.subspan(length));
}

/// Zeros are added, since the smallest valid file is longer than a fuzzer's inputs.
void openMega(ByteView bytes) {
    Bytes padded(bytes.begin(), bytes.end());
    padded.resize(std::max<std::size_t>(padded.size(), 16 << 16));
    openAs(".mega", padded);
}

/// As the .meta of a frame, which no checksum guards here.
void placeFrame(ByteView bytes) {
    const ByteSourcePtr meta = borrowedSource(bytes);
    const zip::FramePlace place = zip::readMeta(*meta);
    if (place.canvas.area() > mostPixels || place.crop.size().area() > mostPixels)
        return;
    const Rect bounds = zip::visibleBounds(zip::onCanvas(*pictureOf(noiseImage({4, 4}, 1)), place));
    promise(zip::readMeta(*zip::withCrop(*meta, bounds)).crop == bounds, "a rewritten crop reads back otherwise");
}

/// Either a ZIP, or a manifest for two pictures.
void packFrom(ByteView bytes) {
    static const TempFolder folder;
    Progress progress;
    PackSource source{
        "any", {importOfImage("a.png", noiseImage({4, 4}, 1)), importOfImage("tile_00000.png", noiseImage({4, 4}, 2))}};
    if (asText(bytes).starts_with("PK")) {
        writeFile(folder / "any.zip", bytes);
        source = readPackSource(folder / "any.zip", progress);
    } else {
        source.manifest = std::make_shared<Json>(parseJson(*borrowedSource(bytes)));
    }
    for (const char* name : {"any.mtd", "any.zbd", "any.mtx", "any.meg", "any.zip"})
        failureOf([&] { bytesOf(*formatOfSuffix(name)->pack(source, {}, progress)); });
}

/// As the journal of a folder's save, which may move what is in that folder and nothing else.
void recoverMovesFrom(ByteView bytes) {
    const TempFolder folder;
    const Bytes precious{0, 0, 0, 0};
    writeFile(folder / "outside", precious);
    writeFile(folder / "in/a", precious);
    writeFile(folder / "in/.tessera-0-0", precious);
    writeFile(folder / "in" / movesJournalName, bytes);
    failureOf([&] { recoverMoves(folder / "in"); });
    promise(readFile(folder / "outside") == precious, "a journal reached out of its folder");
}

/// As a save journal beside a file, and as the index of a draft.
void recoverFrom(ByteView bytes) {
    const TempFolder folder;
    const Bytes precious{0, 0, 0, 0};
    writeFile(folder / "0.data", precious);
    writeFile(folder / "other.mtd", precious);
    writeFile(folder / "draft.json", bytes);
    writeFile(SaveJournal::pathFor(folder / "a.mtd"), bytes);
    failureOf([&] { recoverSave(folder / "a.mtd"); });
    promise(readFile(folder / "other.mtd") == precious, "a journal reached another file");
    try {
        failureOf([&] { readDraft(folder.path()); });
    } catch (const std::filesystem::filesystem_error&) {
        // Reported like any other Error.
    }
}

} // namespace

const std::map<std::string, std::function<void(ByteView)>>& exercises() {
    static const auto all = [] {
        std::map<std::string, std::function<void(ByteView)>> table{
            {"mtd", openAtlas},
            {"mega", openMega},
            {"manifest", packFrom},
            {"meta", placeFrame},
            {"journal", recoverFrom},
            {"moves", recoverMovesFrom},
            {"gdeflate",
             [](ByteView bytes) {
                 const std::uint64_t last = peek<std::uint32_t>(bytes, 4) >> 2 & 0x3FFFF;
                 ntc::unpackGDeflate(bytes,
                                     (peek<std::uint16_t>(bytes, 2) - 1ULL) * 65536 + (last == 0 ? 65536 : last));
             }},
        };
        for (const std::string id : {"meg", "zip", "zbd", "mtx", "ntc", "tga", "bmp", "png", "dds", "jpeg"})
            table[id] = [id](ByteView bytes) { openAs("." + id, bytes); };
        table["rewrite"] = rewriteAndReopen;
        table.merge(gameExercises());
        return table;
    }();
    return all;
}

} // namespace tessera::test

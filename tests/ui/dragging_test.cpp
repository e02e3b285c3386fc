#include "tests/ui/mod_driver.h"
#include "ui/export/entry_mime.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

std::vector<Path> dragged(const Driver& ui, const NodePtr& row) {
    Progress progress;
    const ExportedData exported = exportData(
        Picked({row}), ui.folder / ("drag " + randomToken()), {}, [](const QList<QUrl>&) {}, progress);
    std::vector<Path> files;
    for (const QUrl& url : exported.files)
        files.push_back(ui::toPath(url.toLocalFile()));
    return files;
}

} // namespace

TEST_CASE("a folder that is dragged out of a MEG arrives as that folder") {
    Driver ui;
    writeMeg(
        ui.folder / "a.meg",
        {{"DATA/XML/A.XML", textSource("a")}, {"DATA/XML/AI/B.XML", textSource("b")}, {"DATA/C.TXT", textSource("c")}});
    ui.open(ui.folder / "a.meg");
    const std::vector<Path> files = dragged(ui, ui.node("XML"));
    REQUIRE(files.size() == 1);
    CHECK(files.front().filename() == "XML");
    CHECK(snapshot(files.front()).size() == 2);
}

TEST_CASE("a dragged atlas arrives with its image and its edits, loose, inherited or from a MEG") {
    ModDriver ui;
    const int kind = GENERATE(0, 1, 2);
    if (kind == 1) {
        std::filesystem::remove_all(ui.textures);
        ui.openMod(ui.submod);
    } else {
        ui.open(kind == 0 ? writeSmallAtlas(ui.folder / "a.mtd") : writeSmallMeg(ui.folder));
    }
    const QString name = QStringList{"a.mtd", "MT_CommandBar.mtd", "IN.MTD"}.at(kind);
    const auto spritesDragged = [&] {
        const std::vector<Path> files = dragged(ui, ui.node(name));
        REQUIRE(files.size() == 2);
        return openWithPixels({files.front()}).archive->entries().size();
    };
    const std::size_t count = spritesDragged();
    ui.select(name);
    ui.drop({writePng(ui.folder / "new.png", noiseImage({4, 4}, 1))}, kind == 1 ? Point{-4, -4} : Point{40, 20});
    CHECK(spritesDragged() == count + 1);
}

TEST_CASE("a damaged atlas is dragged as its bytes, and stops no other file") {
    Driver ui;
    writeFile(ui.folder / "art/bad.mtd", asBytes("no atlas"));
    ui.open(writePng(ui.folder / "art/good.png", noiseImage({4, 4}, 1)).parent_path());
    Progress progress;
    const ExportResult result = Picked({ui.node("art")}).exportTo(ui.folder / "out", {}, progress);
    CHECK(result.failures.size() == 1);
    CHECK((snapshot(ui.folder / "out/art") == snapshot(ui.folder / "art")));
}

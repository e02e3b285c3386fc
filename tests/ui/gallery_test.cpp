#include "tests/ui/driver.h"
#include "ui/browser/thumbnail_view.h"

#include <QComboBox>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QTableView>
#include <QTest>
#include <QToolButton>

#include <set>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Bright colour under an alpha that is nearly nothing, as a ship's hull has it.
Image maskedImage() {
    Image image({64, 64}, {200, 40, 40, 0});
    for (int y = 0; y < 64; ++y)
        for (int x = 0; x < 64; ++x)
            image.row(y)[x].b = static_cast<std::uint8_t>(2 * x);
    image.row(3)[3].a = 255;
    return image;
}

Path writePictureFolder(const TempFolder& folder) {
    writePicture(folder / "art/big.dds", Image({128, 64}, {1, 2, 3, 255}), {{"dds-format", "dxt1"}});
    writePicture(folder / "art/hull.dds", maskedImage(), {{"dds-format", "dxt5"}, {"mask-alpha", "yes"}});
    writePng(folder / "art/small.png", noiseImage({8, 8}, 1));
    return folder / "art";
}

const Thumbnails::Thumbnail& thumbnailOf(Driver& ui, const QString& label) {
    Thumbnails& thumbnails = ui.gallery().thumbnailView().thumbnails();
    waitUntil([&] { return thumbnails.find(*ui.node(label)) != nullptr; });
    return *thumbnails.find(*ui.node(label));
}

void pressInCentre(Driver& ui, Qt::Key key) {
    QWidget* target = &ui.window.centre();
    while (target->focusProxy())
        target = target->focusProxy();
    QTest::keyClick(target, key);
    ui.settle();
}

QTableView& showTable(Driver& ui) {
    for (QToolButton* button : ui.gallery().findChildren<QToolButton*>())
        if (button->text() == "Show as a table")
            button->click();
    ui.settle();
    return ui.widget<QTableView>("Table");
}

std::string cellsOf(const QTableView& table, int row) {
    QStringList cells;
    for (int column = 0; column < 4; ++column)
        cells << table.model()->index(row, column).data().toString();
    return cells.join('|').toStdString();
}

} // namespace

TEST_CASE("a folder opens as a gallery, where Enter opens, the page keys step and Escape goes back") {
    Driver ui;
    ui.open(writePictureFolder(ui.folder));
    CHECK(ui.galleryNames() == "big.dds hull.dds small.png");
    auto& thumbnails = ui.gallery().thumbnailView();
    thumbnails.setCurrentIndex(thumbnails.model()->index(1, 0));
    ui.settle();
    CHECK(ui.window.centre().showsGallery());
    pressInCentre(ui, Qt::Key_Return);
    CHECK(ui.view().viewport().picture() == Size{64, 64});
    pressInCentre(ui, Qt::Key_PageDown);
    CHECK(ui.view().viewport().picture() == Size{8, 8});
    pressInCentre(ui, Qt::Key_Escape);
    CHECK(ui.window.centre().showsGallery());
    CHECK(thumbnails.currentIndex().row() == 2);
}

TEST_CASE("an atlas switches between its sheet and its gallery") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    CHECK(ui.window.viewer().showsPicture());
    ui.trigger(Act::Gallery);
    CHECK(ui.window.centre().showsGallery());
    CHECK(ui.galleryNames() == "A.TGA B.TGA");
    ui.trigger(Act::Gallery);
    CHECK(ui.window.viewer().showsPicture());
}

TEST_CASE("the gallery sorts and changes its size, and the table has the facts of members too") {
    Driver ui;
    const Path art = writePictureFolder(ui.folder);
    writeMeg(ui.folder / "a.meg", {{"BIG.DDS", openFile(art / "big.dds")}, {"SMALL.PNG", openFile(art / "small.png")}});
    ui.open(ui.folder / "a.meg");
    ui.widget<QSlider>("Thumbnail size").setValue(32);
    waitUntil([&] { return thumbnailOf(ui, "BIG.DDS").image.size() == QSize(32, 16); });
    ui.widget<QComboBox>("Order").setCurrentText("By size");
    ui.settle();
    CHECK(ui.galleryNames() == "SMALL.PNG BIG.DDS");
    CHECK(cellsOf(showTable(ui), 1) == "BIG.DDS|128 × 64|BC1 (DXT1)|8");
    ui.select("BIG.DDS");
    for (const char* fact : {"128\n", "(DXT1)\n", "Mips\n"})
        CHECK(mentions(ui.visibleText(), fact));
}

TEST_CASE("a thumbnail comes from the smallest mip that suffices") {
    Driver ui;
    Bytes dds =
        readFile(writePicture(ui.folder / "a.dds", Image({512, 512}, {0, 255, 0, 255}), {{"dds-format", "dxt1"}}));
    // Blackens the levels of 512 and 256 pixels, which follow the header.
    std::fill_n(dds.begin() + 128, (512 * 512 + 256 * 256) / 2, 0);
    writeFile(ui.folder / "art/a.dds", dds);
    ui.open(ui.folder / "art");
    CHECK(thumbnailOf(ui, "a.dds").image.pixel(9, 9) == qRgb(0, 255, 0));
}

TEST_CASE("the filter takes size, format and problems") {
    Driver ui;
    const Path art = writePictureFolder(ui.folder);
    writeFile(art / "wrong.tga", readFile(art / "small.png"));
    ui.open(art);
    for (const auto& [filter, names] : {std::pair{"size:>64", "big.dds"},
                                        {"size:64x64", "hull.dds"},
                                        {"format:dds size:<100", "hull.dds"},
                                        {"format:dxt1", "big.dds"},
                                        {"has:problems", "wrong.tga"},
                                        {"sm format:png", "small.png"}}) {
        ui.filter(filter);
        CHECK(ui.galleryNames() == names);
    }
}

TEST_CASE("a folder follows the disk, at once with Reload, and its single-child folders open by themselves") {
    Driver ui;
    writePng(ui.folder / "top/one/two/a.png", noiseImage({4, 4}, 1));
    ui.open(ui.folder / "top");
    CHECK(ui.node("two")->isExpanded);
    writePng(ui.folder / "top/one/two/b.png", noiseImage({4, 4}, 2));
    waitUntil([&] { return ui.galleryNames() == "a.png b.png"; });
    std::filesystem::remove(ui.folder / "top/one/two/a.png");
    writePng(ui.folder / "top/one/two/b.png", Image({4, 4}, {0, 0, 255, 255}));
    ui.trigger(Act::Reload);
    CHECK(ui.galleryNames() == "b.png");
    CHECK(thumbnailOf(ui, "b.png").image.pixel(1, 1) == qRgb(0, 0, 255));
}

TEST_CASE("alpha that is a mask shows its colour until one click, and an invisible sprite is marked as that") {
    Driver ui;
    const Path art = writePictureFolder(ui.folder);
    writePng(art / "nothing.png", Image({8, 8}, {0, 0, 0, 0}));
    ui.open(art);
    CHECK(thumbnailOf(ui, "hull.dds").alphaUse == AlphaUse::Mask);
    CHECK(qAlpha(thumbnailOf(ui, "hull.dds").image.pixel(30, 30)) == 255);
    CHECK(thumbnailOf(ui, "nothing.png").alphaUse == AlphaUse::Invisible);
    ui.select("hull.dds");
    const auto centre = [&] { return ui.view().grab().toImage().pixelColor(ui.view().rect().center()); };
    CHECK(centre().red() > centre().green() + 100);
    for (QPushButton* button : ui.window.viewer().findChildren<QPushButton*>())
        if (button->text() == "Show as Transparency")
            button->click();
    ui.settle();
    CHECK(std::abs(centre().red() - centre().green()) < 10);
}

TEST_CASE("on a small screen, the real sprites show as 18 thumbnails or more whose captions differ") {
    NEEDS_CORPUS()
    Driver ui;
    ui.window.resize(1350, 720);
    ui.open(corpus() / "mtd/sprites");
    const ThumbnailView& view = ui.gallery().thumbnailView();
    int whole = 0;
    std::set<QString> captions;
    for (int row = 0; row < view.model()->rowCount(); ++row) {
        whole += view.viewport()->rect().contains(view.visualRect(view.model()->index(row, 0))) ? 1 : 0;
        captions.insert(view.captionOf(*ui.gallery().nodes()[row]).first.join(""));
    }
    CHECK(whole >= 18);
    CHECK(captions.size() == 1115);
}

TEST_CASE("no texture of the real MEG has a blank thumbnail") {
    NEEDS_CORPUS()
    Driver ui;
    ui.open(corpus() / "meg/Patch.meg");
    REQUIRE(ui.node("TEXTURES")->children.size() == 7);
    for (const NodePtr& texture : ui.node("TEXTURES")->children)
        CHECK(qAlpha(thumbnailOf(ui, texture->label).image.pixel(20, 20)) == 255);
}

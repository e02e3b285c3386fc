#include "core/image/codecs/dds.h"
#include "core/tasks/compare.h"
#include "tests/core/texture_kinds.h"
#include "tests/ui/driver.h"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QTest>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

void showView(Driver& ui, const QString& words) {
    auto& views = ui.widget<QComboBox>("View");
    REQUIRE(views.findText(words, Qt::MatchContains) >= 0);
    Q_EMIT views.activated(views.findText(words, Qt::MatchContains));
    ui.settle();
    ui.view().setFocus();
}

/// What the view draws at that pixel of the picture, once it has all its tiles.
QRgb drawnAt(Driver& ui, Point pixel, int shift = 0) {
    waitUntil([&] {
        ui.view().repaint();
        return ui.view().isComplete();
    });
    const QPointF at = ui.view().viewport().toDevice(QPointF(pixel.x + 0.5, pixel.y + 0.5));
    return ui.view().grab().toImage().pixel(at.toPoint() + QPoint(shift, 0));
}

} // namespace

TEST_CASE("copy and paste mean the face in view", "[inspector]") {
    Driver ui;
    const Bytes cube = randomDdsBytes(byDxgi(28), {8, 8}, 4, Shape::Cube);
    const bool isMember = GENERATE(false, true);
    if (isMember)
        writeMeg(ui.folder / "a.meg", {{"A.DDS", memorySource(cube)}});
    else
        writeFile(ui.folder / "a.dds", cube);
    ui.open(ui.folder / (isMember ? "a.meg" : "a.dds"));
    ui.select(isMember ? "A.DDS" : "a.dds");
    CHECK(ui.widget<QComboBox>("View").itemText(0) == "+X");
    CHECK(ui.widget<QComboBox>("View").itemText(1) == "-X");
    const int from = GENERATE(0, 5), to = GENERATE(0, 2, 5);
    const QStringList names{"+X", "-X", "+Y", "-Y", "+Z", "-Z"};
    showView(ui, names[from]);
    ui.trigger(Act::Copy);
    showView(ui, names[to]);
    ui.trigger(Act::Paste);
    const ImageFilePtr before = openImage(memorySource(cube)), after = openImage(ui.archive().entries()[0]->bytes());
    for (int face = 0; face < 6; ++face)
        CHECK(after->surface(face)->readAll() == before->surface(face == to ? from : face)->readAll());
    showView(ui, "All faces");
    CHECK(ui.view().viewport().picture() == Size{32, 24});
}

TEST_CASE("a lone picture steps through its folder, and keeps zoom and level", "[inspector]") {
    Driver ui;
    for (const int number : {2, 10, 11})
        writePng(ui.folder / fmt::format("in/a{}.png", number), noiseImage({number == 11 ? 20 : 64, 64}, number));
    ui.open(ui.folder / "in/a2.png");
    ui.trigger(Act::CoarserLevel);
    CHECK(ui.view().level() == 1);
    ui.view().changeViewport([](Viewport& viewport) { viewport.zoomTo(24, {100, 100}); });
    const Rect seen = ui.view().viewport().visible();
    ui.view().setFocus();
    ui.key(Qt::Key_PageDown);
    CHECK(ui.selectedNames() == "a10");
    CHECK(ui.context().tree.root().children.size() == 1);
    CHECK((ui.view().viewport().visible() == seen && ui.view().level() == 1));
    ui.key(Qt::Key_PageDown);
    CHECK((ui.selectedNames() == "a11" && ui.view().viewport().isFitted() && !ui.view().look().level));
}

TEST_CASE("two pictures are compared in each way, with their figures", "[inspector]") {
    Driver ui;
    writePng(ui.folder / "in/a.png", Image({200, 200}, {100, 0, 0, 255}));
    writePng(ui.folder / "in/b.png", Image({200, 200}, {110, 0, 0, 255}));
    writeFile(ui.folder / "in/c.psd", asBytes("8BPS"));
    ui.open(ui.folder / "in");
    CHECK(mentions(ui.visibleText(), "1 picture that Tessera cannot read"));
    ui.selectAll({"a.png", "b.png"});
    ui.trigger(Act::CompareSelected);
    // 10 log10(255² × 3 / 10²)
    CHECK(mentions(ui.visibleText(), "PSNR 32.90 dB, largest error 10 of 255"));
    CHECK((qRed(drawnAt(ui, {20, 150})) == 100 && qRed(drawnAt(ui, {180, 150})) == 110));
    ui.trigger(Act::Flip);
    CHECK(qRed(drawnAt(ui, {20, 150})) == 110);
    ui.trigger(Act::Flip);
    CHECK(qRed(drawnAt(ui, {180, 150})) == 100);
    const auto choose = [&](Comparing::Mode mode) { ui.view().setComparing({mode}); };
    choose(Comparing::Mode::SideBySide);
    CHECK(qRed(drawnAt(ui, {100, 150})) == 100);
    CHECK(qRed(drawnAt(ui, {100, 150}, ui.view().viewport().device().width())) == 110);
    choose(Comparing::Mode::Difference);
    CHECK(drawnAt(ui, {100, 150}) == qRgb(80, 0, 0));
    ui.key(Qt::Key_Escape);
    CHECK((!ui.window.viewer().isComparing() && !ui.view().hasTwo()));
}

TEST_CASE("an edit is compared with what is saved, and taken back from there", "[inspector]") {
    Driver ui;
    const bool isLoose = GENERATE(false, true);
    writePng(ui.folder / "in/a.png", Image({10, 10}, {1, 2, 3, 255}));
    ui.open(isLoose ? ui.folder / "in" : writeSmallAtlas(ui.folder / "a.mtd"));
    const QString name = isLoose ? "a.png" : "A.TGA";
    ui.select(name);
    const Image saved = ui.node(name)->content()->picture()->readAll();
    ui.willPick(writePng(ui.folder / "new.png", noiseImage({10, 10}, 4)));
    ui.trigger(Act::Replace);
    ui.trigger(Act::CompareSaved);
    CHECK(mentions(ui.visibleText(), "PSNR"));
    ui.click("Take from the Other");
    CHECK(ui.node(name)->content()->picture()->readAll() == saved);
    CHECK(mentions(ui.visibleText(), "are equal"));
    ui.trigger(Act::Undo);
    CHECK(!ui.window.viewer().isComparing());
}

TEST_CASE("a region of an atlas is copied, and offered back at its place", "[inspector]") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const Image first = pixelsOf(ui.archive(), "A.TGA");
    ui.trigger(Act::RegionTool);
    ui.drag({1, 1}, {6, 4});
    CHECK(ui.view().region() == Rect{1, 1, 6, 4});
    ui.trigger(Act::Copy);
    CHECK(QApplication::clipboard()->image().size() == QSize(6, 4));
    Image expected = first;
    expected.paste(Image({6, 4}, {9, 9, 9, 40}), {0, 0});
    ui.willPick(writePng(ui.folder / "a.at-1-1.png", expected.cropped({0, 0, 6, 4})));
    ui.willPress("Paint");
    ui.trigger(Act::Import);
    CHECK(pixelsOf(ui.archive(), "A.TGA") == expected);
    Progress progress;
    CHECK(ui.archive().pixelProblems({}, progress).empty());
    CHECK(ui.archive().entries().size() == 2);
    ui.willPress("Paint");
    ui.trigger(Act::Paste);
    CHECK(pixelsOf(ui.archive(), "A.TGA") == first);
}

TEST_CASE("the histogram's range stretches what is seen, and goes with it", "[inspector]") {
    Driver ui;
    Image image({100, 100}, {100, 100, 100, 255});
    image.paste(Image({50, 100}, {110, 110, 110, 255}), {50, 0});
    ui.open(writePng(ui.folder / "a.png", image));
    ui.trigger(Act::Histogram);
    CHECK(ui.widget<QLabel>("Mean G").text() == "105.00");
    ui.click("Stretch");
    CHECK((drawnAt(ui, {10, 50}) == qRgb(0, 0, 0) && drawnAt(ui, {90, 50}) == qRgb(255, 255, 255)));
    ui.trigger(Act::Histogram);
    CHECK(drawnAt(ui, {10, 50}) == qRgb(100, 100, 100));
}

TEST_CASE("with nothing open, Paste shows the clipboard's picture", "[inspector]") {
    Driver ui;
    QImage image(5, 3, QImage::Format_RGB32);
    image.fill(qRgb(1, 2, 3));
    QApplication::clipboard()->setImage(image);
    ui.trigger(Act::Paste);
    CHECK(ui.window.viewer().shownPicture()->readAll() == Image({5, 3}, {1, 2, 3, 255}));
}

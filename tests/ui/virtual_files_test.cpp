#include "tests/ui/driver.h"

#include <QMimeData>
#include <QtEndian>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// As Qt hands over what Explorer offers of a ZIP. A name that ends in a backslash is a folder.
void dropVirtual(Driver& ui, const std::vector<std::pair<QString, Bytes>>& files, int missingBytes = 0) {
    QMimeData mime;
    QByteArray list(4, 0);
    qToLittleEndian<quint32>(files.size(), list.data());
    int index = 0;
    for (const auto& [name, bytes] : files) {
        QByteArray record(592, 0);
        qToLittleEndian<quint32>(0x44, record.data());
        qToLittleEndian<quint32>(name.endsWith('\\') ? 0x10 : 0x80, record.data() + 36);
        qToLittleEndian<quint32>(bytes.size() + missingBytes, record.data() + 68);
        qToLittleEndian<quint16>(name.utf16(), name.size(), record.data() + 72);
        list += record;
        mime.setData(QString(R"(application/x-qt-windows-mime;value="FileContents";index=%1)").arg(index++),
                     QByteArray(asText(bytes).data(), std::ssize(bytes)));
    }
    mime.setData(R"(application/x-qt-windows-mime;value="FileGroupDescriptorW")", list);
    CHECK(Driver::dropDataOn(ui.window, ui.window.rect().center() + QPoint(0, 280), mime));
    ui.settle();
}

} // namespace

TEST_CASE("pictures that are dragged out of a ZIP in Explorer go into the atlas, whatever their paths") {
    Driver ui;
    const Bytes png = readFile(writePng(ui.folder / "source.png", noiseImage({6, 6}, 1)));
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    dropVirtual(ui, {{"icons\\", {}}, {"icons\\one.png", png}, {"..\\..\\two.png", png}});
    CHECK(pixelsOf(ui.archive(), "ONE.TGA") == noiseImage({6, 6}, 1));
    CHECK(pixelsOf(ui.archive(), "TWO.TGA") == noiseImage({6, 6}, 1));

    ui.willPress("OK");
    dropVirtual(ui, {{"three.png", png}}, 1);
    CHECK(mentions(ui.lastDialogText, "three.png"));
    CHECK(ui.archive().entries().size() == 4);
}

TEST_CASE("an atlas that is dragged out of a ZIP opens with its image, and its save asks for a lasting place") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    dropVirtual(ui, {{"a.mtd", readFile(ui.folder / "a.mtd")}, {"a.tga", readFile(ui.folder / "a.tga")}});
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    ui.willPick(ui.folder / "kept.mtd");
    ui.trigger(Act::Save);
    CHECK(pixelsOf(*openStored({ui.folder / "kept.mtd"}).archive, "B.TGA") == noiseImage({10, 10}, 2));
}

#include "core/formats/zbd/texture.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("every RGB565 colour survives expansion and reduction") {
    int kept = 0;
    for (unsigned colour = 0; colour < 65536; ++colour)
        kept += zbd::reduce(zbd::expand(static_cast<zbd::Colour>(colour))) == colour ? 1 : 0;
    CHECK(kept == 65536);
    // Shifting gives 24, and bit replication 24 too.
    CHECK(zbd::expand(3).b == 25);
}

TEST_CASE("expansion and reduction round every channel to the nearest") {
    for (unsigned value = 0; value < 256; ++value) {
        const auto nearest = [&](unsigned max) { return (value * max + 127) / 255; };
        CHECK(zbd::reduce(rgba(value, 0, 0)) == nearest(31) << 11);
        CHECK(zbd::reduce(rgba(0, value, 0, 0)) == nearest(63) << 5);
        CHECK(zbd::reduce(rgba(0, 0, value, value)) == nearest(31));
    }
    for (unsigned value = 0; value < 64; ++value)
        CHECK(zbd::expand(static_cast<zbd::Colour>(value / 2 << 11 | value << 5 | value % 32)) ==
              rgba(expandTo8Bits(value / 2, 31), expandTo8Bits(value, 63), expandTo8Bits(value % 32, 31)));
}

TEST_CASE("modes and flags change one image and nothing else") {
    Progress progress;
    Image image({2, 2}, {255, 0, 0, 255});
    image.at(1, 0) = {0, 0, 0, 255};
    image.at(0, 1) = {0, 255, 0, 40};
    const ArchivePtr package =
        packed(".zbd", {importOfImage("a.png", image), importOfImage("b.png", image), importOfImage("c.png", image)});
    const EntryId a = package->named("a")->id;
    const auto textureAfter = [&](const char* key, const Property::Value& value) {
        const ArchivePtr changed = package->withProperty({a}, key, value, progress);
        CHECK(changed->named("b") == package->named("b"));
        return zbd::textureOf(changed->named("a"));
    };
    CHECK(textureAfter("clamp_v", true).stretch == 2);
    CHECK(textureAfter("additive", true).stretch == 4);
    CHECK(textureAfter("alpha", "none").picture()->readAll().at(0, 1) == Rgba{0, 255, 0, 255});

    const Image keyed = textureAfter("alpha", "simple").picture()->readAll();
    CHECK(keyed.at(0, 1) == Rgba{0, 0, 0, 0});
    CHECK(keyed.at(1, 0) == Rgba{0, 4, 0, 255});

    const zbd::Texture indexed = textureAfter("palette", "local");
    CHECK(indexed.picture()->readAll() == image);
    CHECK(indexed.palette() == zbd::Palette{0x0000, 0x07E0, 0xF800});
    CHECK((indexed.flags & 0x80) != 0);

    // Black was entry 0, and must not vanish when that becomes the key.
    const ArchivePtr both =
        package->withProperty({a}, "palette", "local", progress)->withProperty({a}, "alpha", "simple", progress);
    CHECK(pixelsOf(*both, "a").at(1, 0).a == 255);
    CHECK(pixelsOf(*both, "a").at(0, 1).a == 0);

    std::string order;
    const ArchivePtr moved = package->reordered({a, package->named("b")->id}, 1);
    for (const EntryPtr& entry : moved->entries())
        order += entry->name;
    CHECK(order == "cab");
    CHECK(package->reordered({a}, -1) == package);
}

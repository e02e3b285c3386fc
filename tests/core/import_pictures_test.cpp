#include "core/tasks/import_pictures.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a review tells of each import by itself, and whether another name would mend it") {
    Progress progress;
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const Image dot = noiseImage({1, 1}, 1);
    const std::vector<ImportReview> reviews = reviewImports(*atlas,
                                                            {importOfImage("a.png", dot),
                                                             {"broken.png", textSource("no picture")},
                                                             importOfImage(std::string(64, 'n') + ".png", dot),
                                                             importOfImage("new.png", dot),
                                                             importOfImage("NEW.bmp", dot)},
                                                            progress);
    std::vector<std::string> verdicts;
    verdicts.reserve(reviews.size());
    for (const ImportReview& review : reviews)
        verdicts.emplace_back(review.needsName         ? "rename"
                              : !review.fault.empty()  ? "skip"
                              : review.import.replaces ? "replace"
                                                       : "add");
    REQUIRE(verdicts == std::vector<std::string>{"replace", "skip", "rename", "add", "rename"});
    CHECK(reviews[0].import.replaces == atlas->named("A.TGA")->id);
    CHECK(reviews[3].import.entryName == "NEW.TGA");
    CHECK(mentions(reviews[4].fault, "new.png"));
}

TEST_CASE("picture options leave a file that is no picture as it is") {
    const Import text{"units.xml", textSource("<a/>")};
    Progress progress;
    const ArchivePtr result = withFiles(*packed(".meg", {{"units.xml", textSource("old")}}), {text},
                                        {{"opaque", "yes"}, {"bleed", "yes"}, {"resize", "8x8"}}, progress);
    CHECK(result->entries().at(0)->bytes()->readAll() == text.bytes->readAll());
}

#include "tests/core/catch.h"
#include "tests/core/folder_support.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

TEST_CASE("any run of edits, undos, saves and crashes leaves a folder as a plain model of it says") {
    std::mt19937 random(GENERATE(range(0U, 25U)));
    EditedFolder files;
    using Model = EditedFolder::Files;
    std::vector<Model> models{snapshot(files.root)};
    Model disk = models.front();
    const std::vector<std::string> names{"a.png", "b.png", "d.png", "sub/c.png", "new/e.png"};
    for (unsigned turn = 0; turn < 60; ++turn) {
        Model model = models[files.position];
        const std::string& name = names[random() % names.size()];
        const std::string& other = names[random() % names.size()];
        const auto action = random() % 8;
        if (action < 2 && model.contains(name) && !model.contains(other)) {
            files.rename(name, other);
            model[other] = model.extract(name).mapped();
        } else if (action == 2 && model.contains(name)) {
            files.remove(name);
            model.erase(name);
        } else if (action == 3) {
            // Few seeds, so that files often have the same content.
            files.put(name, model[name] = pngOfSeed(turn % 5));
        } else if (action == 4) {
            files.save();
            disk = model;
        } else if (action == 5 && turn % 3 == 0 && model != disk) {
            files.writeDraft();
            files.restore();
        } else if (action > 5) {
            files.goTo(random() % files.steps.size());
            model = models[files.position];
        }
        models.resize(files.steps.size());
        models[files.position] = model;
        INFO("turn " << turn << ", action " << action);
        REQUIRE((files.inView() == model));
        REQUIRE((snapshot(files.root) == disk));
    }
}

TEST_CASE("a file keeps its id through renames, conversions and saves") {
    EditedFolder files;
    const EntryId id = files.state.idOf(files.root / "a.png");
    files.rename("a.png", "sub/z.tga");
    const Changes changes = files.state.changesSince(files.steps.front());
    CHECK(changes.renamed.at(0).before->name == "a.png");
    CHECK(changes.renamed.at(0).after->name == "sub/z.tga");
    CHECK((changes.added.empty() && changes.removed.empty()));
    files.save();
    CHECK(files.state.view({}, files.progress)->named("sub/z.tga")->id == id);
}

TEST_CASE("a new suffix converts the file, and a name that no system takes is refused") {
    EditedFolder files;
    files.rename("a.png", "a.tga");
    files.save();
    CHECK(readFile(files.root / "a.tga").at(2) == 2);
    CHECK((openImage(openFile(files.root / "a.tga"))->readAll() == noiseImage({4, 4}, 1)));
    for (const char* name : {"../b2.png", "b?.png", "con.png", "b.txt", ".b.png", "A.TGA"}) {
        INFO(name);
        CHECK_FALSE(failureOf([&] { files.rename("b.png", name); }).empty());
    }
}

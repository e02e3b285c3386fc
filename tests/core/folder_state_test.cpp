#include "core/image/codecs/image_file.h"
#include "core/store/drafts/draft.h"
#include "core/store/folder/folder_saving.h"
#include "core/tasks/import_pictures.h"
#include "tests/core/catch.h"
#include "tests/core/support.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

namespace {

Bytes pngOfSeed(unsigned seed) {
    return encodeImage(*pictureOf(noiseImage({4, 4}, seed)), Codec::Png);
}

/// a.png, b.png and sub/c.png, with the state that is shown and the one that is saved.
struct EditedFolder {
    EditedFolder() {
        unsigned seed = 0;
        for (const char* name : {"a.png", "b.png", "sub/c.png"})
            writeFile(root / name, pngOfSeed(++seed));
    }

    const FolderState& state() const { return *shown->as<FolderState>(); }
    void edit(const Edit& change) { shown = state().edited({root}, change, progress); }
    void rename(const std::string& from, const std::string& to) {
        edit([&](const Archive& view, Progress&) { return view.renamed(view.named(from)->id, to); });
    }
    void remove(const std::string& name) {
        edit([&](const Archive& view, Progress&) { return view.without({view.named(name)->id}, progress); });
    }
    void put(const std::string& name, const Bytes& bytes) {
        edit([&](const Archive& view, Progress&) {
            return withFiles(view, {{name, memorySource(bytes)}}, {}, progress);
        });
    }
    SaveReport save(const SaveOptions& options = {}) {
        SaveReport report = saveFolder(state(), *saved, options, progress);
        saved = shown;
        return report;
    }

    std::map<std::string, Bytes> inView() const {
        std::map<std::string, Bytes> files;
        for (const auto view = state().view({root}, progress); const EntryPtr& file : view->entries())
            files[file->name] = file->bytes()->readAll();
        return files;
    }

    TempFolder folder;
    Path root = folder / "root";
    Progress progress;
    ArchivePtr saved = FolderState::open(root).archive;
    ArchivePtr shown = saved;
};

} // namespace

TEST_CASE("any run of edits, undos, saves and crashes leaves a folder as a plain model of it says") {
    std::mt19937 random(GENERATE(range(0U, 25U)));
    EditedFolder files;
    using Model = std::map<std::string, Bytes>;
    std::vector<std::pair<ArchivePtr, Model>> steps{{files.shown, snapshot(files.root)}};
    std::size_t position = 0;
    Model disk = steps.front().second;
    const std::vector<std::string> names{"a.png", "b.png", "d.png", "sub/c.png", "new/e.png"};
    for (unsigned turn = 0; turn < 60; ++turn) {
        Model model = steps[position].second;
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
            files.put(name, model[name] = pngOfSeed(100 + turn));
        } else if (action == 4) {
            files.save();
            disk = model;
        } else if (action == 5 && turn % 3 == 0 && model != disk) {
            writeDraft(files.folder / "draft", {files.shown}, {{files.saved, {files.root}}}, {}, files.progress);
            const auto restored = restoreDrafts({readDraft(files.folder / "draft")}).at(0).file;
            std::filesystem::remove_all(files.folder / "draft");
            files.shown = restored->state().archive;
            files.saved = restored->disk().file.archive;
            steps = {{files.shown, model}};
            position = 0;
        } else if (action > 5) {
            position = random() % steps.size();
            files.shown = steps[position].first;
        }
        if (files.shown != steps[position].first) {
            steps.resize(++position);
            steps.emplace_back(files.shown, model);
        }
        INFO("turn " << turn << ", action " << action);
        REQUIRE((files.inView() == steps[position].second));
        REQUIRE((snapshot(files.root) == disk));
    }
}

TEST_CASE("a folder's save stops at another program's change, and then keeps that beside its own") {
    EditedFolder files;
    const std::string name = GENERATE("a.png", "new.png");
    files.put(name, pngOfSeed(7));
    files.remove("b.png");
    writeFile(files.root / name, asBytes("theirs"));
    const auto before = snapshot(files.root);
    CHECK(mentions(failureOf([&] { files.save(); }), "another program changed"));
    CHECK((snapshot(files.root) == before));
    files.save({.overwrite = true});
    CHECK(readFile(files.root / name) == pngOfSeed(7));
    CHECK(asText(readFile(files.root / (withoutSuffix(name) + " (other version).png"))) == "theirs");
}

TEST_CASE("a file is not deleted for a renamed one that another program has taken away") {
    EditedFolder files;
    const Bytes old = readFile(files.root / "a.png");
    files.remove("a.png");
    files.rename("b.png", "a.png");
    std::filesystem::remove(files.root / "b.png");
    CHECK(mentions(failureOf([&] { files.save(); }), "b.png: another program changed or removed"));
    const SaveReport report = files.save({.overwrite = true});
    CHECK(mentions(report.cautions.at(0), "a.png is not written"));
    CHECK(readFile(files.root / "a.png") == old);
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

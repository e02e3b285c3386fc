#include "core/store/drafts/draft.h"
#include "tests/core/catch.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a save for a mod refuses its game and its parents, whoever asks") {
    TestInstall game;
    const ModLayersPtr mod = game.install()->layers();
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const auto before = snapshot(game.root.path());
    for (const std::string& layer : {game.eaw, game.foc, game.base, game.sub + "../Base/"}) {
        const auto save = [&] {
            saveArchive(*atlas, {}, {game.root / (layer + "Data/a.mtd")}, {.mod = mod}, game.progress);
        };
        CHECK(mentions(failureOf(save), "never written to"));
    }
    CHECK((snapshot(game.root.path()) == before));
    CHECK_FALSE(mod->isProtected(game.root / (game.sub + "Data/a.mtd")));
    CHECK_FALSE(mod->isProtected(game.root / (game.foc + "Mods/Another/Data/a.mtd")));
}

TEST_CASE("a draft keeps its mod, so that restored edits of a parent's atlas go into the submod") {
    TestInstall game;
    game.putAtlas(game.base, {"a", "b"});
    const StoredArchive parents = game.install()->atlases().front().open();
    const ArchivePtr edited = parents.archive->without({parents.archive->entries().front()->id}, game.progress);
    writeDraft(game.root / "draft", {edited}, {parents}, {game.install()->layers()}, game.progress);

    const RestoredFile restored = restoreDrafts({readDraft(game.root / "draft")}).at(0);
    CHECK_FALSE(restored.editedFor.isUnknown);
    CHECK(restored.editedFor.mod->all() == game.install()->layers()->all());
    const SavePlan plan =
        planSave(restored.file->state(), restored.file->disk(), {.mod = restored.editedFor.mod}, game.progress);
    CHECK(plan.target.isSameAs({game.root / (game.sub + "Data/Art/Textures/MT_CommandBar.mtd")}));
}

TEST_CASE("a corrected chain keeps protecting what the earlier one did") {
    const TestInstall game;
    const ModLayers alone = *game.install({.game = Path(), .parents = std::vector<Path>()})->layers();
    const Path inParent = game.root / (game.base + "Data/readme.txt");
    CHECK_FALSE(alone.isProtected(inParent));
    CHECK(alone.including(*game.install()->layers()).isProtected(inParent));
}

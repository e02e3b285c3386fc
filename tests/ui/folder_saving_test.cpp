#include "tests/core/catch.h"
#include "tests/core/folder_support.h"
#include "tests/ui/driver.h"
#include "ui/export/entry_mime.h"

#include <QClipboard>
#include <QGuiApplication>

#include <sys/resource.h>

#include <csignal>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;
namespace fs = std::filesystem;

namespace {

void renameRow(Driver& ui, const QString& from, const QString& to) {
    ui.select(from);
    ui.willType(to);
    ui.trigger(Act::Rename);
}

/// While it lives, no file can grow.
class FullDisk {
public:
    FullDisk() : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit none{0, before_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &none);
    }
    ~FullDisk() {
        setrlimit(RLIMIT_FSIZE, &before_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    void (*handler_)(int);
    rlimit before_{};
};

} // namespace

TEST_CASE_METHOD(EditedFolder, "a folder that is moved with a rename unsaved is saved where it is now") {
    auto ui = std::make_unique<Driver>();
    ui->open(root);
    renameRow(*ui, "a.png", "z.png");
    const DraftFiles drafts = draftsOf(*ui);
    fs::rename(root, folder / "moved");
    if (GENERATE(false, true))
        restartWith(ui, drafts);
    ui->lookAtDisk();
    ui->willPress("Find the Folder…");
    ui->willPick(folder / "moved");
    ui->trigger(Act::Save);
    CHECK(onDisk(folder / "moved") == "b.png=2 sub/c.png=3 z.png=1");
    CHECK(ui->node("moved", "z.png"));
    CHECK_FALSE(ui->window.isWindowModified());
}

TEST_CASE_METHOD(EditedFolder, "undo goes back past a save into a folder that was moved") {
    Driver ui;
    ui.open(root);
    renameRow(ui, "a.png", "z.png");
    const QPointer<ui::Document> document = ui.context().documents.all().front();
    fs::rename(root, folder / "moved");
    const auto saveThere = [&] {
        ui.willPress("Find the Folder…");
        ui.willPick(folder / "moved");
        ui.trigger(Act::SaveAll);
    };
    saveThere();
    ui.select("root");
    ui.trigger(Act::Undo);
    REQUIRE(document->isModified());
    saveThere();
    CHECK(onDisk(folder / "moved") == "a.png=1 b.png=2 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "after a restore, the other program's version of one file can be kept") {
    auto ui = std::make_unique<Driver>();
    ui->open(root);
    renameRow(*ui, "b.png", "z.png");
    ui->select("a.png");
    ui->trigger(Act::Delete);
    crashAndRestore(ui);
    writeFile(root / "a.png", pngOfSeed(8));
    ui->willPress("Keep Theirs");
    ui->trigger(Act::SaveAll);
    CHECK_FALSE(mentions(ui->lastDialogText, "undo"));
    CHECK(onDisk() == "a.png=8 sub/c.png=3 z.png=2");
    CHECK(ui->node("a.png"));
}

TEST_CASE_METHOD(EditedFolder, "a window that is killed just after a folder's save does not offer its renames again") {
    auto ui = std::make_unique<Driver>();
    ui->open(root);
    for (const auto& [from, to] : {std::pair{"a.png", "t.png"}, {"b.png", "a.png"}, {"t.png", "b.png"}})
        renameRow(*ui, from, to);
    const DraftFiles drafts = draftsOf(*ui);
    ui->trigger(Act::Save);
    restartWith(ui, drafts);
    CHECK_FALSE(ui->window.isWindowModified());
    CHECK(draftsOf(*ui).empty());
    CHECK(onDisk() == "a.png=2 b.png=1 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "drafts are offered on a full disk too, and stay until new ones can be written") {
    auto ui = std::make_unique<Driver>();
    ui->open(root);
    renameRow(*ui, "a.png", "z.png");
    DraftFiles drafts = draftsOf(*ui);
    // As a run that has died leaves it.
    drafts[drafts.begin()->first.substr(0, drafts.begin()->first.find('/')) + "/lock"] = {};
    std::optional<FullDisk> full;
    restartWith(ui, drafts, [&] { full.emplace(); });
    full.reset();
    CHECK(ui->node("z.png"));
    ui->select("z.png");
    CHECK(mentions(ui->visibleText(), "not protected against a crash"));
    crashAndRestore(ui);
    CHECK(ui->node("z.png"));
}

TEST_CASE_METHOD(EditedFolder, "the tree sees a rename that is reverted right after its save") {
    Driver ui;
    ui.context().disk.stopPolling();
    ui.open(root);
    ui.lookAtDisk();
    renameRow(ui, "a.png", "z.png");
    QObject::connect(ui.context().selection.documentToSave(), &Document::contentChanged,
                     [&] { fs::rename(root / "z.png", root / "a.png"); });
    ui.trigger(Act::Save);
    ui.lookAtDisk();
    CHECK(ui.node("a.png"));
    CHECK_FALSE(ui.node("z.png"));
}

TEST_CASE_METHOD(EditedFolder, "a copied picture is pasted as it was, here and in other programs") {
    Driver ui;
    ui.open(root);
    ui.select("a.png");
    ui.trigger(Act::Copy);
    writeFile(folder / "new.png", pngOfSeed(7));
    ui.willPick(folder / "new.png");
    ui.trigger(Act::Replace);
    ui.trigger(Act::Save);
    const Path given = localFilesIn(*QGuiApplication::clipboard()->mimeData()).at(0);
    CHECK(given.filename() == "a.png");
    CHECK(readFile(given) == pngOfSeed(1));
    ui.select("sub");
    ui.trigger(Act::Paste);
    ui.trigger(Act::Save);
    CHECK(onDisk() == "a.png=7 b.png=2 sub/a.png=1 sub/c.png=3");
}

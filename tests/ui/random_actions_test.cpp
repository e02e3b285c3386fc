#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QTest>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Acts at random, also in dialogs, while jobs are held before their work and before their results.
class RandomUser {
public:
    RandomUser(Driver& ui, unsigned seed) : ui_(ui), random_(seed) {
        QObject::connect(&dialogTimer_, &QTimer::timeout, [this] {
            // Queued, since an answer may open the next dialog, and a timer never fires inside its own slot.
            if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget()))
                QTimer::singleShot(0, dialog, [this, dialog] { answer(*dialog); });
            if (QApplication::activeModalWidget() || isDropping_)
                ui_.stepJobs();
        });
        dialogTimer_.start(10);
    }

    void act() {
        static constexpr std::array acts{
            Act::Delete, Act::Delete,  Act::Rename, Act::Undo,    Act::Undo,      Act::Redo,       Act::Save,
            Act::Save,   Act::SaveAll, Act::SaveAs, Act::Reload,  Act::Close,     Act::Copy,       Act::Paste,
            Act::Repack, Act::Check,   Act::Repair, Act::Gallery, Act::SelectAll, Act::CancelWork, Act::MoveUp};
        const std::size_t choice = below(12);
        if (QApplication::activeModalWidget()) {
            QTest::qWait(10);
        } else if (choice < 3) {
            selectAnything();
        } else if (choice < 5) {
            ui_.stepJobs();
        } else if (choice == 5) {
            ui_.window.context().workspace.open(ui_.folder /
                                                std::array{"mod", "mod/a.meg", "mod/b.mtd", "mod/c.meg"}[below(4)]);
        } else if (choice == 6) {
            isDropping_ = true;
            Driver::dropOn(ui_.window, ui_.window.rect().center(), {ui_.folder / "dot.png"});
            isDropping_ = false;
        } else if (QAction* action = ui_.window.commands()[acts[below(acts.size())]]; action->isEnabled()) {
            actedWhileHeld += ui_.heldJobs() > 0 ? 1 : 0;
            action->trigger();
        }
        QTest::qWait(1);
    }

    int actedWhileHeld = 0;

private:
    std::size_t below(std::size_t count) { return random_() % count; }

    void selectAnything() {
        Nodes nodes;
        ui_.window.context().workspace.root().forEach([&](Node& node) {
            if (node.isShown())
                nodes.push_back(node.shared_from_this());
        });
        if (!nodes.empty())
            ui_.window.context().selection.set(nodes[below(nodes.size())]);
    }

    void answer(QDialog& dialog) {
        if (!dialog.isVisible())
            return;
        if (auto* picker = qobject_cast<QFileDialog*>(&dialog)) {
            dialog.findChild<QLineEdit*>()->setText(fromPath(ui_.folder / fmt::format("mod/copy{}", ++copies_)));
            return picker->acceptMode() == QFileDialog::AcceptSave ? dialog.accept() : dialog.reject();
        }
        if (auto* field = dialog.findChild<QLineEdit*>())
            field->setText(QString("NAME%1.TGA").arg(below(5)));
        QList<QAbstractButton*> buttons = dialog.findChildren<QAbstractButton*>();
        buttons.removeIf([](const QAbstractButton* button) { return !button->isVisible() || !button->isEnabled(); });
        buttons[static_cast<qsizetype>(below(buttons.size()))]->click();
    }

    Driver& ui_;
    std::mt19937 random_;
    QTimer dialogTimer_;
    int copies_ = 0;
    bool isDropping_ = false;
};

/// The names and bytes or pixels of all entries.
std::map<std::string, Bytes> contentOf(const Archive& archive) {
    std::map<std::string, Bytes> content;
    for (const EntryPtr& entry : archive.entries()) {
        const Image pixels = entry->isFile() ? Image() : entry->picture()->readAll();
        content[entry->name] =
            entry->isFile() ? entry->bytes()->readAll() : Bytes(pixels.bytes().begin(), pixels.bytes().end());
    }
    return content;
}

} // namespace

TEST_CASE("random actions among held jobs leave each file that is called saved as the window shows it", "[random]") {
    const unsigned seed = GENERATE(1, 2, 3, 4, 5, 6, 7, 8) + qEnvironmentVariableIntValue("TESSERA_SEED");
    INFO("seed " << seed);
    Driver ui;
    writeSmallMeg(ui.folder);
    writeSmallAtlas(ui.folder / "mod/b.mtd");
    writePicture(ui.folder / "src/c.mega", Image({128, 128}, {9, 9, 9, 255}));
    writeMeg(ui.folder / "mod/c.meg", {{"C.MEGA", openFile(ui.folder / "src/c.mega")}, {"C.TXT", textSource("c")}});
    writePng(ui.folder / "dot.png", noiseImage({3, 3}, seed));
    ui.open(ui.folder / "mod");
    ui.filter("a");
    ui.filter("");
    RandomUser user(ui, seed);
    ui.holdJobs();
    for (int step = 0; step < 300; ++step)
        user.act();
    CHECK(user.actedWhileHeld > 0);
    ui.releaseJobs();
    waitUntil([&] { return !QApplication::activeModalWidget() && ui.window.context().jobs.running().empty(); });
    ui.settle();

    Progress progress;
    for (const Document* document : ui.window.context().workspace.documents()) {
        INFO(document->location().text());
        CHECK_FALSE(document->isBusy());
        if (!document->isModified() && !changedPart(document->file().disk().file.parts))
            CHECK((contentOf(*document->snapshot(wholeFile)(progress)) ==
                   contentOf(*openStored(document->location()).archive)));
    }
    for (const auto& [name, bytes] : snapshot(ui.folder / "mod"))
        CHECK(failureOf([&, file = ui.folder / ("mod/" + name)] { contentOf(*openStored({file}).archive); }).empty());
}

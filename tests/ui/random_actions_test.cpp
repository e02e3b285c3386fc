#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QLineEdit>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Acts at random, also in dialogs, and decides when each job works and reports. No clock or thread has a say.
class RandomUser : public QObject {
public:
    RandomUser(Driver& ui, unsigned seed) : ui_(ui), random_(seed) {}

    /// Returns what it did and saw.
    std::string run(int steps) {
        stepsLeft_ = steps;
        ui_.holdJobs(Driver::Held::All);
        stepLater();
        loop_.exec();
        return trace_;
    }

    int actedWhileHeld = 0;

private:
    std::size_t below(std::size_t count) { return random_() % count; }

    /// After all that the last step has queued. It is queued before a step, which may not return until a later one
    /// has answered its dialog.
    void stepLater(int hops = 10) {
        QMetaObject::invokeMethod(
            this,
            [this, hops] {
                stepLater(hops > 0 ? hops - 1 : 10);
                if (hops == 0)
                    step();
            },
            Qt::QueuedConnection);
    }

    void step() {
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        const bool mustWork = isDropping_ || stepsLeft_ <= 0;
        if (ui_.heldJobs() > 0 && (mustWork || below(3) > 0)) {
            ui_.stepJob(below(ui_.heldJobs()));
        } else if (dialog) {
            answer(*dialog);
        } else if (!mustWork) {
            --stepsLeft_;
            act();
        } else if (!isDropping_) {
            loop_.quit();
        }
    }

    void act() {
        static constexpr std::array acts{
            Act::Delete, Act::Delete,  Act::Rename, Act::Undo,    Act::Undo,      Act::Redo,       Act::Save,
            Act::Save,   Act::SaveAll, Act::SaveAs, Act::Reload,  Act::Close,     Act::Copy,       Act::Paste,
            Act::Repack, Act::Check,   Act::Repair, Act::Gallery, Act::SelectAll, Act::CancelWork, Act::MoveUp};
        const std::size_t choice = below(12);
        trace_ += fmt::format("{} in {}\n", choice, ui_.window.windowTitle().toStdString());
        if (choice < 4) {
            selectAnything();
        } else if (choice == 4) {
            ui_.context().disk.lookNow();
        } else if (choice == 5) {
            ui_.context().opener.open(ui_.folder / std::array{"mod", "mod/a.meg", "mod/b.mtd", "mod/c.meg"}[below(4)]);
        } else if (choice == 6) {
            drop();
        } else if (QAction* action = ui_.window.commands()[acts[below(acts.size())]]; action->isEnabled()) {
            actedWhileHeld += ui_.heldJobs() > 0 ? 1 : 0;
            trace_ += action->text().toStdString() + "\n";
            action->trigger();
        }
    }

    void drop() {
        isDropping_ = true;
        // Beside the rows, whose places depend on when the window was last laid out.
        Driver::dropOn(ui_.window, {ui_.window.width() / 2, 2}, {ui_.folder / "dot.png"});
        isDropping_ = false;
    }

    void selectAnything() {
        Nodes nodes;
        ui_.window.context().tree.root().forEach([&](Node& node) {
            if (node.isShown())
                nodes.push_back(node.shared_from_this());
        });
        if (!nodes.empty())
            ui_.window.context().selection.set(nodes[below(nodes.size())]);
    }

    void answer(QDialog& dialog) {
        trace_ += dialog.windowTitle().toStdString() + "\n";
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
    QEventLoop loop_;
    std::string trace_;
    int stepsLeft_ = 0;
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

std::string actAtRandom(unsigned seed) {
    QApplication::clipboard()->clear();
    Driver ui;
    writeSmallMeg(ui.folder);
    writeSmallAtlas(ui.folder / "mod/b.mtd");
    writePicture(ui.folder / "src/c.mega", Image({128, 128}, {9, 9, 9, 255}));
    writeMeg(ui.folder / "mod/c.meg", {{"C.MEGA", openFile(ui.folder / "src/c.mega")}, {"C.TXT", textSource("c")}});
    writePng(ui.folder / "dot.png", noiseImage({3, 3}, seed));
    ui.context().disk.stopPolling();
    ui.open(ui.folder / "mod");
    ui.filter("a");
    ui.filter("");

    RandomUser user(ui, seed);
    std::string trace = user.run(300);
    CHECK(user.actedWhileHeld > 0);
    Progress progress;
    for (const Document* document : ui.context().documents.all())
        CHECK_FALSE(document->isBusy());
    for (const FileDocument* document : ui.context().documents.allOf<FileDocument>()) {
        INFO(document->location().text());
        // One without parts shows an unsaved picture of a folder.
        const StoredArchive::Parts& parts = document->file().disk().file.parts;
        if (!document->isModified() && !parts.empty() && !changedPart(parts))
            CHECK((contentOf(*document->snapshot(wholeFile)(progress)) ==
                   contentOf(*openStored(document->location()).archive)));
    }
    for (const auto& [name, bytes] : snapshot(ui.folder / "mod")) {
        CHECK(failureOf([&, file = ui.folder / ("mod/" + name)] { contentOf(*openStored({file}).archive); }).empty());
        trace += fmt::format("{} {}\n", name, memorySource(bytes)->checksum());
    }
    return trace;
}

} // namespace

TEST_CASE("random actions among held jobs leave each file that is called saved as the window shows it", "[random]") {
    const unsigned seed = GENERATE(1, 2, 3, 4, 5, 6) + qEnvironmentVariableIntValue("TESSERA_SEED");
    INFO("seed " << seed);
    const std::string trace = actAtRandom(seed);
    if (seed % 3 == 0)
        CHECK(actAtRandom(seed) == trace);
}

#include "core/io/files/folder.h"
#include "core/io/system/save_step.h"
#include "tests/core/catch.h"
#include "tests/core/folder_support.h"
#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QApplication>
#include <QMessageBox>
#include <QProcess>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;
namespace fs = std::filesystem;

namespace {

std::string listed(const std::map<std::string, Bytes>& files) {
    std::string text;
    for (const auto& [name, bytes] : files)
        text += fmt::format("{} {:08x}\n", name, memorySource(bytes)->checksum());
    return text;
}

/// Edits loose pictures and links in the window, while another program works in the same folder. Each picture that
/// either of them makes is unlike all others.
class FolderSession {
public:
    explicit FolderSession(unsigned seed) : random_(seed) {
        for (const char* name : {"a.tga", "b.tga", "c.tga", "sub/d.tga"})
            writeFile(root_ / name, newPicture());
        writeFile(all_ / "outside.tga", newPicture());
        fs::create_symlink("a.tga", root_ / "near.tga");
        fs::create_symlink("../outside.tga", root_ / "far.tga");
        QObject::connect(&answering_, &QTimer::timeout, [this] { answer(); });
        answering_.start(1);
        open();
    }

    void step() {
        const std::size_t choice = below(20);
        const Nodes rows = pictures();
        trace += fmt::format("\n{}", choice);
        if (rows.empty() || choice == 0)
            import();
        else if (choice < 7)
            edit(rows[below(rows.size())], choice);
        else if (choice < 11)
            undoOrRedo(choice < 10 ? Act::Undo : Act::Redo);
        else if (choice < 14)
            changeFromOutside();
        else if (choice < 18)
            save();
        else if (choice == 18)
            killDuringSave();
        else
            restart(draftsOf(*ui_));
    }

    std::string trace;
    int saves = 0;
    int questions = 0;
    int kills = 0;

private:
    std::size_t below(std::size_t count) { return random_() % count; }
    std::string anyName() { return std::string(1, static_cast<char>('a' + below(6))) + ".tga"; }
    Bytes newPicture() { return encodeImage(*pictureOf(noiseImage({4, 4}, ++lastPicture_)), Codec::Tga); }

    void open() {
        ui_->holdJobs(Driver::Held::None);
        ui_->open(root_);
    }

    Nodes pictures() const {
        Nodes rows;
        ui_->node("art")->forEach([&](Node& node) {
            if (node.kind == Node::Kind::File)
                rows.push_back(node.shared_from_this());
        });
        return rows;
    }

    /// What each row shows. One that cannot be read is left out.
    std::map<std::string, Bytes> shownFiles() const {
        std::map<std::string, Bytes> files;
        for (const NodePtr& row : pictures())
            failureOf([&] {
                Bytes bytes = row->content()->bytes()->readAll();
                files[relativeName(row->as<FileNode>()->place.file, root_)] = std::move(bytes);
            });
        return files;
    }

    std::set<Bytes> contentsOnDisk() const {
        std::set<Bytes> contents;
        for (const fs::directory_entry& file : fs::recursive_directory_iterator(all_))
            if (isFile(file.path()))
                contents.insert(readFile(file.path()));
        return contents;
    }

    void answer() {
        auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
        if (!box)
            return;
        QAbstractButton* button = box->buttons()[static_cast<qsizetype>(below(box->buttons().size()))];
        trace += fmt::format(" [{} {}]", box->text().left(90).toStdString(), button->text().toStdString());
        INFO(trace);
        CHECK_FALSE(box->text().contains("The save failed"));
        questions += box->buttons().size() > 1 ? 1 : 0;
        button->click();
    }

    Path pictureToImport(const std::string& name) {
        const Bytes bytes = newPicture();
        imported_.insert(bytes);
        writeFile(ui_->folder / name, bytes);
        return ui_->folder / name;
    }

    void import() {
        ui_->select("art");
        const std::string name = fmt::format("new{}.tga", lastPicture_);
        ui_->willPick(pictureToImport(name));
        ui_->trigger(Act::Import);
    }

    void edit(const NodePtr& row, std::size_t choice) {
        const std::string name = relativeName(row->as<FileNode>()->place.file, root_);
        const auto shown = shownFiles();
        trace += " " + name;
        ui_->context().selection.set(row);
        ui_->settle();
        if (choice < 4) {
            const std::string to = anyName();
            trace += " to " + to;
            ui_->willType(QString::fromStdString(to));
            return ui_->trigger(Act::Rename);
        }
        if (!shown.contains(name))
            return;
        givenUp_.insert(shown.at(name));
        if (choice == 4)
            return ui_->trigger(Act::Delete);
        ui_->willPick(pictureToImport("replacement.tga"));
        ui_->trigger(Act::Replace);
    }

    void undoOrRedo(Act act) {
        for (std::size_t steps = 1 + below(3); steps > 0 && ui_->window.commands()[act]->isEnabled(); --steps) {
            ui_->trigger(act);
            // Undoing an import takes its picture away again.
            givenUp_.merge(imported_);
        }
    }

    void changeFromOutside() {
        const std::vector<Path> files = listFiles(root_, Progress::none());
        const Path other = root_ / anyName();
        const Path file = files.empty() ? other : files[below(files.size())];
        const std::size_t choice = below(6);
        trace += fmt::format(" outside {} {} {}", choice, toUtf8(file.filename()), toUtf8(other.filename()));
        if (choice == 0 && isFile(file))
            repaintUnnoticed(file, newPicture());
        else if (choice < 3)
            writeFile(choice == 1 ? file : other, newPicture());
        else if (choice < 5 && somethingIsAt(file))
            fs::rename(file, other);
        else
            fs::remove(file);
        ui_->lookAtDisk();
    }

    void requireNoLoss(const std::set<Bytes>& before) const {
        const std::set<Bytes> after = contentsOnDisk();
        INFO(trace);
        for (const Bytes& content : before)
            REQUIRE((after.contains(content) || givenUp_.contains(content)));
    }

    void save() {
        if (!ui_->window.isWindowModified())
            return;
        const std::set<Bytes> before = contentsOnDisk();
        const auto shown = shownFiles();
        const int asked = questions;
        ui_->trigger(Act::SaveAll);
        requireNoLoss(before);
        ui_->lookAtDisk();
        if (ui_->window.isWindowModified())
            return;
        ++saves;
        INFO(trace);
        REQUIRE(listed(shownFiles()) == listed(snapshot(root_)));
        // A link shows its own file as that is on disk.
        for (const auto& [name, bytes] : questions == asked ? shown : decltype(shown)())
            REQUIRE((os::isLink(root_ / name) || readFile(root_ / name) == bytes));
    }

    /// The disk is put back to how it was at one step of the save, or else stays as the finished save left it.
    void killDuringSave() {
        if (!ui_->window.isWindowModified())
            return;
        const std::set<Bytes> before = contentsOnDisk();
        const DraftFiles drafts = draftsOf(*ui_);
        const Path frozen = kept_ / "frozen";
        saveStepHook = [&, left = static_cast<int>(below(30))](std::string_view) mutable {
            --left;
            if (left == 0)
                QProcess::execute("cp", {"-a", fromPath(all_), fromPath(frozen)});
        };
        ui_->trigger(Act::SaveAll);
        saveStepHook = nullptr;
        ++kills;
        restart(drafts, [&] {
            if (!isFolder(frozen))
                return;
            fs::remove_all(all_);
            fs::rename(frozen, all_);
        });
        requireNoLoss(before);
    }

    void restart(const DraftFiles& drafts, const std::function<void()>& meanwhile = {}) {
        answering_.stop();
        restartWith(ui_, drafts, meanwhile);
        answering_.start();
        open();
    }

    TempFolder kept_;
    const Path all_ = os::realPath(kept_ / "all");
    const Path root_ = all_ / "art";
    std::mt19937 random_;
    unsigned lastPicture_ = 0;
    /// What the user has deleted, replaced or taken back, and what they have brought in since their last undo.
    std::set<Bytes> givenUp_;
    std::set<Bytes> imported_;
    std::unique_ptr<Driver> ui_ = std::make_unique<Driver>();
    QTimer answering_;
};

} // namespace

TEST_CASE("through links, changes from outside and kills, no save takes a picture that the user did not give up",
          "[random]") {
    const unsigned seed = GENERATE(1, 2, 3) + qEnvironmentVariableIntValue("TESSERA_SEED");
    INFO("seed " << seed);
    FolderSession session(seed);
    for (int step = 0; step < 150 || session.questions == 0; ++step)
        session.step();
    CHECK((session.saves > 0 && session.kills > 0));
}

#include "tests/core/game_support.h"
#include "tests/ui/driver.h"

#include <QAction>
#include <QListWidget>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// Each sprite's name, and the seed of its noise.
using Sprites = std::map<std::string, unsigned>;

/// One atlas, as one top-level row shows it.
struct ModelFile {
    QString top;
    QString label;
    /// Where it is read at first and where a save puts it, both below the install's root.
    std::string source;
    std::string home;
    Sprites sprites;
    /// Equal while it has no unsaved edits.
    int state = 0;
    int savedState = 0;
};

struct ModelStep {
    ModelFile* file;
    std::pair<Sprites, int> before;
    std::pair<Sprites, int> after;
};

struct ModelHistory {
    std::vector<ModelStep> steps;
    std::size_t position = 0;
};

/// Edits a game, a parent and its submod in one window, and keeps a plain model of what each save must leave.
class ModSession {
public:
    explicit ModSession(unsigned seed) : random_(seed) {
        const Sprites first{{"A.TGA", 1}, {"B.TGA", 1}};
        const std::string textures = "Data/Art/Textures/";
        for (const auto& [layer, name] :
             {std::pair{game_.foc, "G"}, {game_.foc, "H"}, {game_.base, "P"}, {game_.sub, "S"}}) {
            game_.putAtlas(layer, {"a", "b"}, 1, name);
            disk_[layer + textures + name + ".mtd"] = first;
        }
        const auto pair = sourcesOf(*openStored({game_.root / (game_.foc + textures + "G.mtd")}).archive);
        writeMeg(game_.root / (game_.foc + "Data/Config.meg"),
                 {{textures + "M.mtd", pair.at("")}, {textures + "M.tga", pair.at(".tga")}});
        game_.putList(game_.foc + "Data/MegaFiles.xml", {"Data\\Config.meg"});
        disk_[game_.foc + "Data/Config.meg/" + textures + "M.MTD"] = first;
        original_ = snapshot(game_.root.path());

        const auto add = [&](const char* top, const std::string& label, const std::string& from,
                             const std::string& to) {
            files_.push_back({top, QString::fromStdString(label), from + textures + label, to + textures + label});
        };
        add("corruption", "G.mtd", game_.foc, game_.foc);
        add("Base", "H.mtd", game_.foc, game_.base);
        add("Base", "P.mtd", game_.base, game_.base);
        add("Sub", "G.mtd", game_.foc, game_.sub);
        add("Sub", "M.MTD", game_.foc + "Data/Config.meg/", game_.sub);
        add("Sub", "P.mtd", game_.base, game_.sub);
        add("Sub", "S.mtd", game_.sub, game_.sub);
        openAll();
    }

    std::string run(int steps) {
        // Now and then, that many steps hold no crash.
        for (int step = 0; step < steps || crashes == 0; ++step) {
            for (std::size_t turns = below(6); turns > 0 && ui_->heldJobs() > 0; --turns) {
                ui_->stepJob(below(ui_->heldJobs()));
                Driver::flushEvents();
            }
            act(files_[below(files_.size())]);
            Driver::flushEvents();
            trace_ += fmt::format(", {} held\n", ui_->heldJobs());
        }
        for (ModelFile& file : files_)
            save(file);
        finishJobs();
        return trace_;
    }

    int checkedSaves = 0;
    int crashes = 0;

private:
    std::size_t below(std::size_t count) { return random_() % count; }

    void openAll() {
        ui_->context().disk.stopPolling();
        ui_->open(game_.root / "corruption");
        for (const char* mod : {"Base", "Sub"})
            if (!ui_->node(mod, mod))
                ui_->openMod(game_.root / "corruption/Mods" / mod);
        for (ModelFile& file : files_) {
            ui_->select(file.top, file.label);
            QObject::connect(&ui_->document(), &Document::saved, [this, &file] { checkSave(file); });
        }
        REQUIRE(ui_->context().tree.root().children.size() == 3);
        ui_->holdJobs(Driver::Held::All);
    }

    void finishJobs() {
        ui_->releaseJobs();
        ui_->holdJobs(Driver::Held::All);
    }

    bool isPristine(const ModelFile& file) {
        return file.state == file.savedState &&
               std::ranges::count(histories_[file.top].steps, &file, &ModelStep::file) == 0;
    }

    void act(ModelFile& file) {
        const std::size_t choice = below(24);
        trace_ += fmt::format("{} on {} of {}", choice, file.label.toStdString(), file.top.toStdString());
        ModelHistory& history = histories_[file.top];
        ui_->context().selection.set(ui_->node(file.top, file.label));
        if (choice < 10)
            edit(file, choice % 3);
        else if (choice < 13 && history.position > 0)
            step(history, history.position - 1, Act::Undo);
        else if (choice < 15 && history.position < history.steps.size())
            step(history, history.position + 1, Act::Redo);
        else if (choice == 15 && !history.steps.empty())
            step(history, below(history.steps.size() + 1), std::nullopt);
        else if (choice == 16)
            crash();
        else if (choice == 17)
            ui_->context().disk.lookNow();
        else
            save(file);
    }

    void edit(ModelFile& file, std::size_t kind) {
        if (isPristine(file)) {
            // It follows the disk until its first edit.
            finishJobs();
            ui_->context().disk.lookNow();
            finishJobs();
            file.sprites = disk_.at(disk_.contains(file.home) ? file.home : file.source);
        }
        Sprites next = file.sprites;
        const auto serial = static_cast<unsigned>(++lastState_);
        const std::string name = fmt::format("N{}.TGA", serial);
        const auto chosen = std::next(next.begin(), static_cast<std::ptrdiff_t>(below(next.size())));
        if (kind == 0 || next.size() == 1) {
            ui_->releaseJobs();
            ui_->context().selection.set(ui_->node(file.top, file.label));
            ui_->drop({writePng(ui_->folder / (withoutSuffix(name) + ".png"), noiseImage({4, 4}, serial))});
            ui_->holdJobs(Driver::Held::All);
            next[name] = serial;
        } else if (kind == 1) {
            selectSprite(file, chosen->first);
            ui_->start(Act::Delete);
            next.erase(chosen);
        } else {
            selectSprite(file, chosen->first);
            ui_->willType(QString::fromStdString(name));
            ui_->start(Act::Rename);
            next[name] = chosen->second;
            next.erase(chosen);
        }
        ModelHistory& history = histories_[file.top];
        history.steps.resize(history.position++);
        history.steps.push_back({&file, {file.sprites, file.state}, {next, lastState_}});
        std::tie(file.sprites, file.state) = history.steps.back().after;
    }

    /// Waits for the jobs only when the window does not show it yet.
    void selectSprite(const ModelFile& file, const std::string& name) {
        const Nodes& rows = ui_->node(file.top, file.label)->children;
        const auto find = [&] { return std::ranges::find(rows, QString::fromStdString(name), &Node::label); };
        if (find() == rows.end())
            finishJobs();
        REQUIRE(find() != rows.end());
        ui_->context().selection.set(*find());
    }

    /// By that action, or else by a click in History.
    void step(ModelHistory& history, std::size_t to, std::optional<Act> act) {
        if (!act || !ui_->window.commands()[*act]->isEnabled())
            finishJobs();
        if (act) {
            ui_->start(*act);
        } else {
            ui_->context().selection.set(ui_->node(history.steps.front().file->top, history.steps.front().file->label));
            auto& list = ui_->panel<QListWidget>("History");
            REQUIRE(list.count() == std::ssize(history.steps) + 1);
            list.setCurrentRow(static_cast<int>(to));
        }
        for (; history.position > to; --history.position) {
            const ModelStep& undone = history.steps[history.position - 1];
            std::tie(undone.file->sprites, undone.file->state) = undone.before;
        }
        for (; history.position < to; ++history.position) {
            const ModelStep& redone = history.steps[history.position];
            std::tie(redone.file->sprites, redone.file->state) = redone.after;
        }
    }

    void save(ModelFile& file) {
        if (file.state == file.savedState)
            return;
        const bool isGame = file.top == "corruption";
        // Save takes all files of a mod, one after another, so nothing may come between those.
        const bool savesSeveral = std::ranges::any_of(files_, [&](const ModelFile& other) {
            const ArchiveRef open = other.top == file.top && &other != &file
                                        ? ui_->node(other.top, other.label)->ownArchive()
                                        : ArchiveRef();
            return open && (open.document->hasWork() || other.state != other.savedState);
        });
        if (isGame || savesSeveral)
            finishJobs();
        ui_->context().selection.set(ui_->node(file.top, file.label));
        if (isGame) {
            ui_->willPress("Cancel");
            ui_->start(Act::Save);
            finishJobs();
            return checkDisk();
        }
        for (ModelFile& each : files_) {
            if (each.top == file.top && each.state != each.savedState) {
                expected_[each.home].push_back(each.sprites);
                each.savedState = each.state;
            }
        }
        ui_->start(Act::Save);
        if (savesSeveral)
            finishJobs();
    }

    void crash() {
        finishJobs();
        crashAndRestore(ui_);
        ++crashes;
        histories_.clear();
        for (const ModelFile& file : files_)
            if (file.state != file.savedState && file.top != "corruption")
                REQUIRE(ui_->node(file.top, file.label)->isOpen());
        openAll();
    }

    void checkSave(const ModelFile& file) {
        std::deque<Sprites>& queue = expected_[file.home];
        REQUIRE_FALSE(queue.empty());
        disk_[file.home] = queue.front();
        queue.pop_front();
        CHECK(holds(file.home, disk_[file.home]));
        checkDisk();
        ++checkedSaves;
    }

    bool holds(const std::string& name, const Sprites& sprites) const {
        const ArchivePtr atlas = openStored(locate(game_.root / name)).archive;
        return atlas->entries().size() == sprites.size() && std::ranges::all_of(sprites, [&](const auto& sprite) {
                   return pixelsOf(*atlas, sprite.first) == noiseImage({4, 4}, sprite.second);
               });
    }

    void checkDisk() {
        // A save whose work is done may not have reported yet.
        for (const auto& [name, sprites] : disk_) {
            INFO(name);
            const std::deque<Sprites>& queue = expected_[name];
            CHECK((!queue.empty() || holds(name, sprites)));
        }
        const auto withoutHomes = [&](std::map<std::string, Bytes> all) {
            for (const ModelFile& file : files_)
                if (file.top != "corruption")
                    std::erase_if(
                        all, [&](const auto& each) { return withoutSuffix(each.first) == withoutSuffix(file.home); });
            return all;
        };
        CHECK((withoutHomes(snapshot(game_.root.path())) == withoutHomes(original_)));
    }

    TestInstall game_;
    std::mt19937 random_;
    std::deque<ModelFile> files_;
    std::map<QString, ModelHistory> histories_;
    std::map<std::string, Sprites> disk_;
    /// For each destination, what the saves that were asked for must leave there, in their order.
    std::map<std::string, std::deque<Sprites>> expected_;
    std::map<std::string, Bytes> original_;
    int lastState_ = 1;
    std::string trace_;
    std::unique_ptr<Driver> ui_ = std::make_unique<Driver>();
};

} // namespace

TEST_CASE("with a game, a parent and a submod open, through crashes, each save leaves what a plain model holds",
          "[random]") {
    const unsigned seed = GENERATE(1, 2, 3) + qEnvironmentVariableIntValue("TESSERA_SEED");
    INFO("seed " << seed);
    const auto run = [seed] {
        ModSession session(seed);
        std::string trace = session.run(120);
        CHECK((session.checkedSaves > 0 && session.crashes > 0));
        return trace;
    };
    const std::string trace = run();
    if (seed % 3 == 0)
        CHECK(run() == trace);
}

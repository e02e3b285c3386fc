#include "core/archive/atlas.h"
#include "core/image/codecs/image_file.h"
#include "core/io/streams/compression.h"
#include "core/store/drafts/draft.h"
#include "tests/core/catch.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

namespace {

enum class Lying { Loose, InOneMeg, InTwoMegs };

/// An atlas that is open for editing, wherever it lies, among files that nothing should touch.
class Editing {
public:
    explicit Editing(Lying lying) : lying_(lying), path_(folder / (lying == Lying::Loose ? "bar.mtd" : "Config.meg")) {
        const ArchivePtr atlas = packed(".mtd", twoPictures());
        auto parts = sourcesOf(*atlas);
        std::map<std::string, ByteSourcePtr> config{{"bar.mtd", parts[""]}, {"config.txt", textSource("config")}};
        std::map<std::string, ByteSourcePtr> textures{{"textures.txt", textSource("textures")}};
        if (lying == Lying::Loose)
            saveNew(*atlas, path_);
        else
            (lying == Lying::InOneMeg ? config : textures)["bar.tga"] = parts[".tga"];
        writeMeg(folder / "Config.meg", config);
        writeMeg(folder / "Textures.meg", textures);
        writeMeg(folder / "Bystander.meg", {{"other.tga", parts[".tga"]}});
        reload();
    }

    void reload() {
        file.emplace(openStored({path_}));
        member = lying_ == Lying::Loose ? wholeFile : file->state().archive->named("bar.mtd")->id;
        if (member != wholeFile)
            file->addMember(member, openInside(file->state().archive, path_, member));
    }

    Location location() const { return {path_, lying_ == Lying::Loose ? "" : "BAR.MTD"}; }
    const Archive& atlas() const { return *file->state().archiveAt(member); }
    void edit(EntryId target, const Edit& change) {
        file->push({"Edit"}, edited(file->state(), file->disk(), target, change, progress));
    }
    void paint(const std::string& name, const Image& image) {
        edit(member, [&](const Archive& archive, Progress& each) {
            return archive.withImports({importOfImage(name, image)}, {}, each);
        });
    }
    SaveReport save(const Intent& options = {}) {
        const SavedFile saved = saveFile(file->state(), file->disk(), {path_}, options, progress);
        file->recordSave(saved.state, saved.disk);
        return saved.report;
    }
    void crashAndRestore() {
        const TempFolder drafts;
        writeDraft(drafts.path(), file->state(), file->disk(), {}, progress);
        const auto restored = restoreDrafts({readDraft(drafts.path())});
        REQUIRE(restored.size() == 1);
        file.emplace(std::move(*restored.front().file));
        member = lying_ == Lying::Loose ? wholeFile : file->state().archive->named("bar.mtd")->id;
        if (!file->state().archiveAt(member))
            file->addMember(member, openInside(file->state().archive, path_, member));
    }

    TempFolder folder;
    Progress progress;
    std::optional<OpenFile> file;
    EntryId member = wholeFile;

private:
    Lying lying_;
    Path path_;
};

using Sprites = std::map<std::string, Image>;
using Texts = std::map<std::string, std::string>;

Sprites spritesOf(const Archive& atlas) {
    Sprites sprites;
    for (const EntryPtr& entry : atlas.entries())
        sprites[entry->name] = entry->picture()->readAll();
    return sprites;
}

Texts textsIn(const Path& meg) {
    Texts texts;
    const ArchivePtr archive = openStored({meg}).archive;
    for (const EntryPtr& entry : archive->entries())
        if (suffixOf(entry->name) == ".txt")
            texts[entry->name] = asText(entry->bytes()->readAll());
    return texts;
}

/// What the user was told has happened, in plain values, beside the real thing.
class ModelRun {
public:
    ModelRun(Lying lying, unsigned seed) : lying_(lying), real_(lying), random_(seed) {
        onDisk_ = {spritesOf(real_.atlas()), textsIn(real_.folder / "Config.meg")};
        history_ = {onDisk_};
    }

    void step() {
        const unsigned dice = random_() % 20;
        if (dice < 8)
            editAtlas(dice);
        else if (dice < 10 && lying_ != Lying::Loose)
            editContainer();
        else if (dice < 14)
            real_.file->goTo(position_ = random_() % history_.size());
        else if (dice < 18)
            save();
        else if (dice == 18)
            changeFromOutside();
        else if (real_.file->isModified() && !isOutdated_)
            restart([&] { real_.crashAndRestore(); }, history_[position_]);
        // As the window does after each piece of work.
        if (!isOutdated_)
            safeguard(real_.file->disk(), real_.progress);
        closeIdleFiles();
        REQUIRE((spritesOf(real_.atlas()) == history_[position_].sprites));
    }

    void close() {
        real_.file.reset();
        for (const auto& [name, bytes] : snapshot(real_.folder.path()))
            CHECK_FALSE(name.starts_with('.'));
    }

    int saves = 0;
    int refusals = 0;

private:
    struct State {
        Sprites sprites;
        Texts texts;
    };

    State& nextState() {
        history_.resize(++position_);
        return history_.emplace_back(State(history_.back()));
    }

    void restart(const std::function<void()>& how, State state) {
        how();
        history_ = {std::move(state)};
        position_ = 0;
    }

    void editAtlas(unsigned dice) {
        Sprites& sprites = nextState().sprites;
        const std::string some = std::next(sprites.begin(), static_cast<int>(random_() % sprites.size()))->first;
        const std::string fresh = fmt::format("N{}.TGA", random_());
        const EntryId id = real_.atlas().named(some)->id;
        if (dice < 2) {
            real_.paint(fresh, sprites[fresh] = noiseImage({1 + int(random_() % 9), 4}, random_()));
        } else if (dice < 4) {
            real_.paint(some, sprites[some] = noiseImage(sprites[some].size(), random_()));
        } else if (dice == 4 && sprites.size() > 1) {
            sprites.erase(some);
            real_.edit(real_.member, [&](const Archive& atlas, Progress& each) { return atlas.without({id}, each); });
        } else if (dice == 5) {
            real_.edit(real_.member,
                       [&](const Archive& atlas, Progress& each) { return atlas.as<Atlas>()->repacked({}, each); });
        } else {
            sprites[fresh] = sprites.extract(some).mapped();
            real_.edit(real_.member, [&](const Archive& atlas, Progress&) { return atlas.renamed(id, fresh); });
        }
    }

    void editContainer() {
        Texts& texts = nextState().texts;
        const std::string name = fmt::format("T{}.TXT", random_() % 3);
        const bool removes = texts.contains(name) && random_() % 2 == 0;
        texts[name] = std::to_string(random_());
        real_.edit(wholeFile, [&](const Archive& meg, Progress& each) {
            return removes ? meg.without({meg.named(name)->id}, each)
                           : meg.withImports({{name, textSource(texts[name])}}, {}, each);
        });
        if (removes)
            texts.erase(name);
    }

    void changeFromOutside() {
        const bool hitsAtlas = random_() % 2 == 0;
        const StoredArchive stored = openStored(hitsAtlas ? real_.location() : Location{real_.folder / "Textures.meg"});
        const std::string name = fmt::format("X{}.{}", random_(), hitsAtlas ? "TGA" : "TXT");
        const Import import = hitsAtlas ? importOfImage(name, onDisk_.sprites[name] = noiseImage({3, 3}, random_()))
                                        : Import{name, textSource("theirs")};
        saveArchive(*stored.archive->withImports({import}, {}, real_.progress), stored, stored.location, {},
                    real_.progress);
        isOutdated_ |= hitsAtlas;
    }

    void save() {
        auto before = snapshot(real_.folder.path());
        const Texts siblingTexts = textsIn(real_.folder / "Textures.meg");
        SaveReport report;
        const std::string failure = failureOf([&] { report = real_.save(); });
        // As the window does after each job. Until then, Windows goes on listing the file that was replaced.
        closeIdleFiles();
        auto after = snapshot(real_.folder.path());
        INFO(failure);
        REQUIRE(mentions(failure, "another program changed") == isOutdated_);
        if (isOutdated_) {
            isOutdated_ = false;
            ++refusals;
            restart([&] { real_.reload(); }, onDisk_);
        } else {
            REQUIRE(failure.empty());
            REQUIRE_FALSE(real_.file->isModified());
            ++saves;
            onDisk_ = history_[position_];
        }
        REQUIRE((spritesOf(*openStored(real_.location()).archive) == onDisk_.sprites));
        REQUIRE(textsIn(real_.folder / "Config.meg") == onDisk_.texts);
        REQUIRE(textsIn(real_.folder / "Textures.meg") == siblingTexts);
        REQUIRE(before.at("Bystander.meg") == after.at("Bystander.meg"));
        for (const Location& written : report.written)
            for (auto* files : {&before, &after})
                files->erase(toUtf8(written.file.filename()));
        const auto listed = [](const auto& files) {
            std::string text;
            for (const auto& [name, bytes] : files)
                text += fmt::format("{} {:08x}\n", name, crc32Of(ByteView(bytes)));
            return text;
        };
        REQUIRE(listed(before) == listed(after));
    }

    Lying lying_;
    Editing real_;
    std::mt19937 random_;
    std::vector<State> history_;
    std::size_t position_ = 0;
    State onDisk_;
    bool isOutdated_ = false;
};

} // namespace

TEST_CASE("after random edits, undos, crashes and outside changes, each save leaves on disk what a plain model holds") {
    const Lying lying = GENERATE(Lying::Loose, Lying::InOneMeg, Lying::InTwoMegs);
    int saves = 0;
    int refusals = 0;
    for (unsigned seed = 1; seed <= 6; ++seed) {
        ModelRun run(lying, seed);
        for (int step = 0; step < 120; ++step) {
            INFO("layout " << static_cast<int>(lying) << ", seed " << seed << ", step " << step);
            run.step();
        }
        run.close();
        saves += run.saves;
        refusals += run.refusals;
    }
    CHECK(saves > 80);
    CHECK(refusals > 5);
}

TEST_CASE("a container edit that touches an edited member takes the member's edits along") {
    Editing open(GENERATE(Lying::InOneMeg, Lying::InTwoMegs));
    open.paint("c.png", noiseImage({5, 5}, 3));
    const Bytes sibling = readFile(open.folder / "Textures.meg");
    for (const std::string suffix : {".mtd", ".tga"})
        open.edit(wholeFile, [&](const Archive& meg, Progress&) {
            return meg.renamed(meg.named("bar" + suffix)->id, "new" + suffix);
        });
    open.save();
    CHECK(pixelsOf(*openStored(locate(open.folder / "Config.meg/new.mtd")).archive, "C") == noiseImage({5, 5}, 3));
    CHECK((readFile(open.folder / "Textures.meg") == sibling));
}

TEST_CASE("a container saved under another name leaves the original and its sibling whole") {
    Editing open(Lying::InTwoMegs);
    open.paint("a.png", noiseImage({8, 8}, 3));
    auto before = snapshot(open.folder.path());
    saveFile(open.file->state(), open.file->disk(), {open.folder / "Mine.meg"}, {}, open.progress);
    before["Mine.meg"] = readFile(open.folder / "Mine.meg");
    CHECK((snapshot(open.folder.path()) == before));
    CHECK(pixelsOf(*openStored(locate(open.folder / "Mine.meg/bar.mtd")).archive, "A") == noiseImage({8, 8}, 3));
}

TEST_CASE("the compressed copy is asked about whenever a save changes the image, after an undo or a crash too") {
    Editing open(Lying::Loose);
    saveNew(*packed(".dds", {{"x.tga", openFile(open.folder / "bar.tga")}}), open.folder / "barCompressed.dds");
    open.reload();
    const auto isAsked = [&] { return mentions(failureOf([&] { open.save(); }), "out of date"); };
    open.edit(wholeFile, [](const Archive& atlas, Progress&) { return atlas.renamed(atlas.named("B")->id, "Z"); });
    CHECK_FALSE(isAsked());
    open.paint("a.png", noiseImage({8, 8}, 3));
    CHECK(isAsked());
    open.save(rebuilding);
    open.file->goTo(1);
    CHECK(isAsked());
    open.crashAndRestore();
    CHECK(isAsked());
    open.save(rebuilding);
    CHECK(openImage(openFile(open.folder / "barCompressed.dds"))->readAll() ==
          openImage(openFile(open.folder / "bar.tga"))->readAll());
}

TEST_CASE("saves of a nested atlas keep neither the MEG in memory nor its old files open") {
    Editing open(Lying::InOneMeg);
    open.edit(wholeFile, [](const Archive& meg, Progress& each) {
        return meg.withImports({{"big.bin", memorySource(Bytes(8 << 20))}}, {}, each);
    });
    open.save();
    const std::size_t before = memory::used();
    const EntryPtr big = open.file->state().archive->named("big.bin");
    for (unsigned round = 0; round < 5; ++round) {
        open.paint("a.png", noiseImage({8, 8}, round));
        open.save();
        CHECK(big->bytes()->extent()->stamp == os::stampOf(open.folder / "Config.meg"));
    }
    CHECK(memory::used() < before + (1 << 20));
}

TEST_CASE("steps of one run become one, but never across a save") {
    Editing open(Lying::Loose);
    const auto nudge = [&](const std::string& name) {
        open.file->push({"Nudge", "run"}, {open.atlas().renamed(open.atlas().entries().back()->id, name)});
    };
    nudge("X");
    nudge("Y");
    CHECK(open.file->stepCount() == 2);
    open.save();
    nudge("Z");
    CHECK(open.file->stepCount() == 3);
}

#pragma once

#include "core/store/drafts/draft.h"
#include "core/write/folder_plan.h"
#include "tests/core/support.h"

#include <thread>

namespace tessera::test {

inline Bytes pngOfSeed(unsigned seed) {
    return encodeImage(*pictureOf(noiseImage({4, 4}, seed)), Codec::Png);
}

/// a.png, b.png and sub/c.png, with the seeds 1 to 3, edited as the window would.
struct EditedFolder {
    using Files = std::map<std::string, Bytes>;

    EditedFolder() {
        unsigned seed = 0;
        for (const char* name : {"a.png", "b.png", "sub/c.png"})
            writeFile(root / name, pngOfSeed(++seed));
    }

    void edit(const Edit& change) {
        const ArchivePtr view = state.view({}, progress);
        state.shown = state.stepFor(*view, *change(*view, progress), nullptr, progress);
        steps.resize(++position);
        steps.push_back(state.shown);
    }
    void rename(const std::string& from, const std::string& to) {
        edit([&](const Archive& view, Progress&) { return view.renamed(view.named(from)->id, to); });
    }
    void remove(const std::string& name) {
        edit([&](const Archive& view, Progress&) { return view.without({view.named(name)->id}, progress); });
    }
    void put(const std::string& name, const Bytes& bytes) {
        edit([&](const Archive& view, Progress&) {
            return view.withImports({{name, memorySource(bytes)}}, {}, progress);
        });
    }
    void goTo(std::size_t step) { state.shown = steps.at(position = step); }

    /// With the answer to a change from outside.
    SaveReport save(std::optional<Answer> answer = {}) {
        Intent intent;
        if (answer)
            intent.answers.give(Question::Kind::Changed, *answer);
        FolderPlan plan = planFolderSave(state, intent, progress);
        SaveReport report = plan.writes.commit(progress);
        state.noteSaved();
        state.saved = state.shown;
        return report;
    }
    bool saveAsks() {
        const Files before = snapshot(root);
        return mentions(failureOf([&] { save(); }), "another program changed") && snapshot(root) == before;
    }

    void writeDraft() { tessera::writeDraft(draft, state, {}, progress); }
    void restore() {
        state = *readDraft(draft).folder;
        std::filesystem::remove_all(draft);
        steps = {state.shown};
        position = 0;
    }

    Files inView() const {
        Files files;
        for (const ArchivePtr view = state.view({}, progress); const EntryPtr& file : view->entries())
            files[file->name] = file->bytes()->readAll();
        return files;
    }
    /// Such as "a.png=1 b.png=2", by their seeds.
    std::string onDisk(const Path& place = {}) const {
        std::string text;
        for (const auto& [name, bytes] : snapshot(place.empty() ? root : place)) {
            unsigned seed = 0;
            while (seed < 20 && pngOfSeed(seed) != bytes)
                ++seed;
            text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, seed);
        }
        return text;
    }

    TempFolder folder;
    Path root = os::realPath(folder / "root");
    Path draft = folder / "draft";
    Progress progress;
    FolderState state{root};
    std::vector<FolderStepPtr> steps{state.shown};
    std::size_t position = 0;
};

/// With other bytes of the same length, and its old date.
inline void repaintUnnoticed(const Path& file, const Bytes& bytes) {
    const auto date = std::filesystem::last_write_time(file);
    // The system's clock for files ticks only every few milliseconds.
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    writeFile(file, bytes);
    std::filesystem::last_write_time(file, date);
}

} // namespace tessera::test

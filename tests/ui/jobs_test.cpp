#include "core/io/system/save_step.h"
#include "tests/ui/driver.h"
#include "ui/export/entry_mime.h"
#include "ui/model/list_edit.h"

#include <QUrl>

#include <random>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a LatestJob delivers neither the result nor the error of an older job") {
    Jobs jobs;
    std::vector<Jobs::Step> steps;
    jobs.setRunner([&](Jobs::Step step) { steps.push_back(std::move(step)); });
    LatestJob latest(jobs);
    std::string delivered;
    const auto run = [&](const std::function<std::string(Progress&)>& work) {
        latest.run(
            {}, work, [&](const std::string& text) { delivered += text; }, [&](const Error&) { delivered += "error"; });
        steps.back().work();
    };
    run([](Progress&) { return "old"; });
    run([](Progress&) -> std::string { fail(ErrorKind::Io, "old"); });
    run([](Progress&) { return "new"; });
    for (const Jobs::Step& step : steps)
        step.report();
    CHECK(delivered == "new");
}

TEST_CASE("a job that is cancelled before it starts lets go of what it holds, without the GUI thread") {
    Jobs jobs;
    std::vector<Jobs::Step> steps;
    jobs.setRunner([&](Jobs::Step step) { steps.push_back(std::move(step)); });
    const auto held = std::make_shared<int>(0);
    const ProgressPtr progress = jobs.run(
        {}, &jobs, [held](Progress&) { return ++*held; }, [](int) {});
    progress->cancel();
    steps.back().work();
    CHECK(held.use_count() == 1);
    CHECK(*held == 0);
    steps.back().report();
}

TEST_CASE("a ListEdit turns any list of rows into any other") {
    std::mt19937 random(1);
    Nodes pool(100);
    std::ranges::generate(pool, [] { return std::make_shared<GroupNode>(); });
    const auto someRows = [&] {
        Nodes rows;
        const unsigned rarity = 1 + random() % 40;
        std::ranges::copy_if(pool, std::back_inserter(rows), [&](const NodePtr&) { return random() % rarity != 0; });
        if (!rows.empty() && random() % 4 == 0)
            std::swap(rows[random() % rows.size()], rows[random() % rows.size()]);
        return rows;
    };
    for (int round = 0; round < 300; ++round) {
        Nodes rows = someRows();
        const Nodes wanted = someRows();
        const ListEdit edit(rows, wanted);
        for (const auto& [first, count] : edit.removals)
            rows.erase(rows.begin() + first, rows.begin() + first + count);
        for (const auto& [first, count] : edit.insertions)
            rows.insert(rows.begin() + first, wanted.begin() + first, wanted.begin() + first + count);
        REQUIRE(rows == wanted);
    }
}

TEST_CASE("a hovering drag names its files without waiting for them, and they appear whole") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const Picked picked({ui.node("A.TGA"), ui.node("B.TGA")});
    std::promise<QList<QUrl>> planned;
    std::promise<ExportedData> exported;
    EntryMime mime(picked, planned.get_future(), exported.get_future(), std::make_shared<Progress>());
    mime.setHoverTest([] { return true; });
    QList<QUrl> whileHovering;
    const auto hover = [&](const QList<QUrl>& files) {
        planned.set_value(files);
        whileHovering = mime.urls();
        CHECK_FALSE(std::filesystem::exists(ui::toPath(files.front().toLocalFile())));
    };
    Progress progress;
    const ExportedData made = exportData(picked, ui.folder / "out", {}, hover, progress);
    REQUIRE(made.files.size() == 2);
    CHECK(whileHovering == made.files);
    CHECK(openImage(openFile(ui::toPath(made.files[1].toLocalFile())))->readAll() == noiseImage({10, 10}, 2));
}

TEST_CASE("a drag's files are put in place one by one, since a virus scanner keeps a folder from being renamed") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    std::atomic<int> renames = 0;
    saveStepHook = [&](std::string_view step) { renames += step == "rename" ? 1 : 0; };
    Progress progress;
    const ExportedData made = exportData(
        Picked({ui.node("A.TGA"), ui.node("B.TGA")}), ui.folder / "out", {}, [](const QList<QUrl>&) {}, progress);
    saveStepHook = nullptr;
    CHECK(renames == made.files.size());
    CHECK(snapshot(ui.folder / "out").size() == 2);
}

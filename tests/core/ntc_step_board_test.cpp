#include "core/formats/ntc/training/step_board.h"
#include "tests/core/catch.h"

using namespace tessera;

TEST_CASE("cells move once no shard reads them, and layers once all shards are done") {
    ntc::StepBoard board(2, 4);
    std::vector<ntc::ShardSamples> shards(2);
    shards[0].bands.fill(0);
    // The second shard reads the third run, and wraps round into the first.
    shards[1].bands.fill(130);
    shards[1].bands.back() = 63;
    const auto next = [&](int shard) {
        const auto update = board.take(shard);
        return update ? fmt::format("{} {}", update->isLayer ? "layer" : "run", update->index) : "none";
    };

    board.reset(true);
    board.start();
    board.noteDrawn(0, board.runsOf(shards[0]));
    board.finish(0);
    CHECK(next(0) == "none");
    board.start();
    board.noteDrawn(1, board.runsOf(shards[1]));
    CHECK(next(0) == "run 1");
    CHECK(next(0) == "run 3");
    board.finish(1);
    for (const char* wanted : {"layer 0", "layer 1", "layer 2", "layer 3", "run 2", "run 0", "none"})
        CHECK(next(1) == wanted);

    board.reset(false);
    for (const int shard : {0, 1}) {
        board.start();
        board.finish(shard);
    }
    for (const char* wanted : {"layer 0", "layer 1", "layer 2", "layer 3", "none"})
        CHECK(next(1) == wanted);
}

#include "core/io/memory_budget.h"
#include "tests/ui/driver.h"
#include "ui/common/scheduler.h"

#include <QDeadlineTimer>

#include <thread>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("requests that are no longer wanted are dropped or cancelled") {
    Scheduler scheduler;
    std::atomic<int> started = 0;
    std::vector<int> delivered;
    const auto request = [&](int key, bool blocks) {
        return Scheduler::Request{static_cast<std::uint64_t>(key),
                                  [&, key, blocks](Progress& progress) -> std::function<void()> {
                                      ++started;
                                      const QDeadlineTimer deadline(20'000);
                                      while (blocks && !progress.cancelled() && !deadline.hasExpired())
                                          std::this_thread::yield();
                                      return [&, key] { delivered.push_back(key); };
                                  }};
    };
    std::vector<Scheduler::Request> first(1000);
    std::ranges::generate(first, [&, key = 0]() mutable { return request(key++, true); });
    scheduler.setWanted(first);
    scheduler.setWanted({request(5000, false)});
    waitUntil([&] { return scheduler.isIdle(); });
    CHECK(delivered == std::vector{5000});
    CHECK(started <= static_cast<int>(threadCount()) + 1);
}

TEST_CASE("the cache keeps to its budget, and never gives up the coarsest tile") {
    TileLoader loader;
    const std::size_t budget = memory::budget();
    memory::setBudget(memory::used() + (2 << 20));
    loader.setSource(pictureOf(Image({2560, 256})), false);
    waitUntil([&] { return loader.want({{4, 0, 0}}, {}) == 0; });
    for (int column = 0; column < 10; ++column)
        waitUntil([&] { return loader.want({{0, column, 0}}, {}) == 0; });
    memory::setBudget(budget);
    CHECK(loader.usedBytes() <= 2 << 20);
    CHECK(loader.find({0, 9, 0}));
    CHECK(loader.find({4, 0, 0}));
    CHECK_FALSE(loader.find({0, 0, 0}));
}

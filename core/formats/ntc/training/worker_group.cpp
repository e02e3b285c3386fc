#include "core/formats/ntc/training/worker_group.h"

#include <system_error>

namespace tessera::ntc {
namespace {
constexpr std::uint64_t ticketsPerRound = WorkerGroup::mostTasks + 1;
} // namespace

WorkerGroup::WorkerGroup(int threads) : size_(threads) {
    helpers_.reserve(threads);
    try {
        for (int member = 1; member < threads; ++member)
            helpers_.emplace_back([this, member] { help(member); });
    } catch (const std::system_error&) {
        // The system has no more threads to give: those that started share the work.
    }
}

WorkerGroup::~WorkerGroup() {
    dismissed_ = true;
    wakeAll();
    for (std::thread& helper : helpers_)
        helper.join();
}

void WorkerGroup::run(int count, const std::function<void(int)>& task) {
    task_ = &task;
    unfinished_ = count;
    ticket_ = (ticket_ / ticketsPerRound + 1) * ticketsPerRound + count;
    wakeAll();
    work(0, ticket_);
    waitUntil([this] { return unfinished_ == 0; });
}

void WorkerGroup::help(int member) {
    std::uint64_t seen = 0;
    while (!dismissed_) {
        waitUntil([&] { return ticket_ != seen || dismissed_; });
        seen = ticket_;
        work(member, seen);
    }
}

void WorkerGroup::work(int member, std::uint64_t ticket) {
    const int count = static_cast<int>(ticket % ticketsPerRound);
    for (int i = 0; i < count; ++i) {
        const int index = (member * count / size_ + i) % count;
        std::uint64_t last = taken_[index];
        if (last >= ticket)
            continue;
        const bool isOurs = taken_[index].compare_exchange_strong(last, ticket);
        if (!isOurs)
            continue;
        (*task_)(index);
        const bool wasLast = --unfinished_ == 0;
        if (wasLast)
            wakeAll();
    }
}

void WorkerGroup::waitUntil(const std::function<bool()>& isReady) {
    // Most waits are shorter than falling asleep and waking again.
    for (int tries = 0; tries < 1000; ++tries) {
        if (isReady())
            return;
        std::this_thread::yield();
    }
    std::unique_lock lock(mutex_);
    changed_.wait(lock, isReady);
}

void WorkerGroup::wakeAll() {
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
}

} // namespace tessera::ntc

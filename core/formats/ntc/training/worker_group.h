#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace tessera::ntc {

/// Threads that stay together for many short rounds of work. parallelFor() starts its threads anew on each call,
/// which takes about as long as a step of training.
class WorkerGroup {
public:
    static constexpr int mostTasks = 128;

    /// The caller of run() is one of the `threads`.
    explicit WorkerGroup(int threads);
    ~WorkerGroup();

    int size() const { return size_; }
    /// Calls task(0) … task(count - 1), which must not throw. Each thread starts on its own stretch of the numbers, so
    /// that it finds its data in its cache, and then takes what others have not reached.
    void run(int count, const std::function<void(int)>& task);

private:
    void help(int member);
    void work(int member, std::uint64_t ticket);
    void waitUntil(const std::function<bool()>& isReady);
    void wakeAll();

    int size_;
    const std::function<void(int)>* task_ = nullptr;
    /// The round's number and its count of tasks, in one word so that a latecomer never mixes two rounds.
    std::atomic<std::uint64_t> ticket_{0};
    /// For each task, the last ticket under which it was taken.
    std::array<std::atomic<std::uint64_t>, mostTasks> taken_{};
    std::atomic<int> unfinished_{0};
    std::atomic<bool> dismissed_{false};
    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<std::thread> helpers_;
};

} // namespace tessera::ntc

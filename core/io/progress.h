#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>

namespace tessera {

/// Joins a piece of work to whoever watches or cancels it. Every member is safe from any thread.
class Progress {
public:
    Progress() = default;
    /// Progress for a part of `whole`, which counts its own steps and is cancelled with `whole`.
    explicit Progress(const Progress* whole) : whole_(whole) {}

    /// Starts a phase of `total` steps.
    void begin(std::uint64_t total);
    /// Counts finished steps, then acts as throwIfCancelled().
    void advance(std::uint64_t steps = 1);
    void throwIfCancelled() const;

    void cancel() { cancelled_ = true; }
    bool cancelled() const { return cancelled_; }
    /// For tests: the work is cancelled once it has passed that many checks.
    void cancelAfter(std::int64_t checks) { checksLeft_ = checks; }
    /// From 0 to 1; negative before the first phase.
    double fraction() const;

    /// Asks work that improves its result by degrees to wind up and keep what it has. Other work ignores this.
    void finishEarly() { finishEarly_ = true; }
    bool wantsEarlyFinish() const { return finishEarly_; }

    /// Asks for interim results. They take time to make, so nothing is offered until someone watches.
    void watchInterim() { interimWatched_ = true; }
    bool isInterimWatched() const { return interimWatched_; }
    /// Replaces an offer that was not taken. Builds offer an Interim, from archive/interim.h.
    void offerInterim(std::shared_ptr<const void> interim);
    /// The latest offer, once; null when there is no new one.
    std::shared_ptr<const void> takeInterim();

    /// For work that nobody watches or cancels.
    static const Progress& none();

private:
    const Progress* whole_ = nullptr;
    std::atomic<std::uint64_t> done_{0};
    std::atomic<std::uint64_t> total_{0};
    mutable std::atomic<bool> cancelled_{false};
    /// Negative for no limit.
    mutable std::atomic<std::int64_t> checksLeft_{-1};
    std::atomic<bool> finishEarly_{false};
    std::atomic<bool> interimWatched_{false};
    std::mutex interimMutex_;
    std::shared_ptr<const void> interim_;
};

/// 0 means one for each core.
void setThreadCount(unsigned threads);
unsigned threadCount();

/// Calls body(0) … body(count - 1) on several threads; inline when already inside another parallelFor.
/// Of several errors, the one with the lowest index is thrown, so that results do not depend on timing.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

} // namespace tessera

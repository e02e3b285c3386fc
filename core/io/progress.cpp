#include "core/io/progress.h"

#include "core/io/error.h"

#include <algorithm>
#include <mutex>
#include <thread>
#include <vector>

namespace tessera {
namespace {
std::atomic<unsigned> chosenThreads{0};
thread_local bool insideParallelFor = false;
} // namespace

void Progress::begin(std::uint64_t total) {
    done_ = 0;
    total_ = total;
    throwIfCancelled();
}

void Progress::advance(std::uint64_t steps) {
    done_ += steps;
    throwIfCancelled();
}

void Progress::throwIfCancelled() const {
    if (whole_)
        whole_->throwIfCancelled();
    if (checksLeft_ >= 0) {
        const std::int64_t left = checksLeft_--;
        if (left == 0)
            cancelled_ = true;
    }
    if (cancelled_)
        fail(ErrorKind::Cancelled, "cancelled");
}

double Progress::fraction() const {
    const std::uint64_t total = total_;
    return total == 0 ? -1.0 : std::min(1.0, static_cast<double>(done_) / static_cast<double>(total));
}

void Progress::offerInterim(std::shared_ptr<const void> interim) {
    const std::lock_guard lock(interimMutex_);
    // By swapping, so that the old offer is freed outside the lock.
    interim_.swap(interim);
}

std::shared_ptr<const void> Progress::takeInterim() {
    const std::lock_guard lock(interimMutex_);
    return std::move(interim_);
}

const Progress& Progress::none() {
    static const Progress unwatched;
    return unwatched;
}

void setThreadCount(unsigned threads) {
    chosenThreads = threads;
}

unsigned threadCount() {
    static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
    const unsigned chosen = chosenThreads;
    return chosen != 0 ? chosen : cores;
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
    const std::size_t threads = std::min<std::size_t>(threadCount(), count);
    if (threads <= 1 || insideParallelFor) {
        for (std::size_t i = 0; i < count; ++i)
            body(i);
        return;
    }
    std::atomic<std::size_t> next{0};
    std::mutex failureMutex;
    std::size_t failedIndex = count;
    std::exception_ptr failure;
    const auto work = [&] {
        insideParallelFor = true;
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                body(i);
            } catch (...) {
                next = count;
                const std::lock_guard lock(failureMutex);
                if (i < failedIndex) {
                    failedIndex = i;
                    failure = std::current_exception();
                }
            }
        }
        insideParallelFor = false;
    };
    std::vector<std::thread> helpers;
    try {
        while (helpers.size() + 1 < threads)
            helpers.emplace_back(work);
    } catch (const std::system_error&) {
        // The system has no more threads to give: those that started share the work.
    }
    work();
    for (std::thread& helper : helpers)
        helper.join();
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace tessera

#include "ui/common/disk_watcher.h"

namespace tessera::ui {

DiskWatcher::DiskWatcher(Jobs& jobs) : jobs_(jobs) {
    connect(&timer_, &QTimer::timeout, this, &DiskWatcher::poll);
    timer_.start(shortPause / 2);
}

void DiskWatcher::watch(QObject* owner, Prepare prepare, std::chrono::milliseconds pause) {
    watches_.push_back(std::make_shared<Watch>(Watch{owner, std::move(prepare), pause, QDeadlineTimer(pause / 3)}));
}

void DiskWatcher::poll() {
    std::erase_if(watches_, [](const WatchPtr& watch) { return !watch->owner; });
    for (const WatchPtr& watch : watches_)
        if (!watch->isLooking && watch->next.hasExpired())
            look(watch);
}

void DiskWatcher::lookNow() {
    for (const WatchPtr& watch : watches_) {
        // A look that is under way may have come too early.
        watch->mustLookAgain = watch->isLooking;
        if (!watch->isLooking && watch->owner)
            look(watch);
    }
}

void DiskWatcher::look(const WatchPtr& watch) {
    using Clock = std::chrono::steady_clock;
    Task task = watch->prepare();
    if (!task)
        return;
    watch->isLooking = true;
    const auto finish = [this, watch](Clock::duration taken) {
        constexpr int pausePerLook = 20;
        watch->isLooking = false;
        watch->next.setRemainingTime(std::max<Clock::duration>(watch->pause, pausePerLook * taken));
        if (watch->mustLookAgain && watch->owner) {
            watch->mustLookAgain = false;
            look(watch);
        }
    };
    jobs_.start(
        {}, watch->owner,
        [finish, task = std::move(task)](Progress& progress) -> std::function<void()> {
            const Clock::time_point start = Clock::now();
            std::function<void()> then = task(progress);
            return [finish, then = std::move(then), taken = Clock::now() - start] {
                if (then)
                    then();
                finish(taken);
            };
        },
        [finish](const Error&) { finish({}); });
}

} // namespace tessera::ui

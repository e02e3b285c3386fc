#pragma once

#include "ui/common/jobs.h"

#include <QDeadlineTimer>
#include <QPointer>
#include <QTimer>

#include <chrono>

namespace tessera::ui {

/// Polls the disk for everything that must follow it. Only polling sees every way of saving, on network drives too.
class DiskWatcher : public QObject {
public:
    /// Called on the GUI thread. Returns the task that checks the disk, or nothing if there is nothing to check.
    using Prepare = std::function<Task()>;
    static constexpr std::chrono::milliseconds usualPause{1500};
    static constexpr std::chrono::milliseconds shortPause{300};

    explicit DiskWatcher(Jobs& jobs);

    /// Polls for as long as `owner` lives. A slow check runs less often, and a failed one is retried.
    void watch(QObject* owner, Prepare prepare, std::chrono::milliseconds pause = usualPause);
    /// For when something is known to have changed.
    void lookNow();
    /// From now on, only lookNow() looks.
    void stopPolling() { timer_.stop(); }

private:
    struct Watch {
        QPointer<QObject> owner;
        Prepare prepare;
        std::chrono::milliseconds pause;
        QDeadlineTimer next;
        bool isLooking = false;
        bool mustLookAgain = false;
    };
    using WatchPtr = std::shared_ptr<Watch>;

    void poll();
    void look(const WatchPtr& watch);

    Jobs& jobs_;
    QTimer timer_;
    std::vector<WatchPtr> watches_;
};

} // namespace tessera::ui

#pragma once

#include "ui/common/jobs.h"

#include <deque>
#include <map>

namespace tessera::ui {

/// Works through what a view wants right now, in order, and drops what it no longer wants.
class Scheduler {
public:
    struct Request {
        std::uint64_t key;
        Task task;
        /// Not called for a request that was dropped.
        OnError onError;
    };

    Scheduler();

    /// Replaces the queue. Requests that are running go on if their keys are among these, and are cancelled if not.
    void setWanted(std::vector<Request> wanted);
    bool isIdle() const { return running_.empty() && waiting_.empty(); }

private:
    void startMore();
    void finished(std::uint64_t key, std::uint64_t ticket, const std::function<void()>& then);

    struct Running {
        std::uint64_t ticket;
        ProgressPtr progress;
    };

    std::deque<Request> waiting_;
    std::map<std::uint64_t, Running> running_;
    std::uint64_t lastTicket_ = 0;
    Jobs jobs_;
};

} // namespace tessera::ui

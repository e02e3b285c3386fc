#include "ui/common/scheduler.h"

#include <set>

namespace tessera::ui {

Scheduler::Scheduler() : jobs_(static_cast<int>(threadCount())) {}

void Scheduler::setWanted(std::vector<Request> wanted) {
    std::set<std::uint64_t> keys;
    waiting_.clear();
    for (Request& request : wanted) {
        const bool isFirst = keys.insert(request.key).second;
        if (isFirst && !running_.contains(request.key))
            waiting_.push_back(std::move(request));
    }
    std::erase_if(running_, [&](const auto& item) {
        if (!keys.contains(item.first))
            item.second.progress->cancel();
        return !keys.contains(item.first);
    });
    startMore();
}

void Scheduler::startMore() {
    // Several for each thread, so that workers stay busy while the GUI thread paints.
    while (!waiting_.empty() && running_.size() < std::size_t{4} * threadCount()) {
        Request request = std::move(waiting_.front());
        waiting_.pop_front();
        const std::uint64_t key = request.key;
        const std::uint64_t ticket = ++lastTicket_;
        const auto done = [this, key, ticket](const std::function<void()>& then) { finished(key, ticket, then); };
        running_[key] = {ticket, jobs_.run({}, &jobs_, std::move(request.task), done,
                                           [done, onError = std::move(request.onError)](const Error& error) {
                                               done([&] { onError(error); });
                                           })};
    }
}

void Scheduler::finished(std::uint64_t key, std::uint64_t ticket, const std::function<void()>& then) {
    const auto found = running_.find(key);
    if (found == running_.end() || found->second.ticket != ticket)
        return;
    running_.erase(found);
    startMore();
    then();
}

} // namespace tessera::ui

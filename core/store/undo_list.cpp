#include "core/store/undo_list.h"

namespace tessera {

void UndoSteps::add(Step step) {
    const std::string& run = step.label.run;
    const bool continuesRun = !run.empty() && position_ + 1 == steps_.size() && steps_.back().label.run == run;
    if (!continuesRun)
        ++position_;
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(position_), steps_.end());
    steps_.push_back(std::move(step));
    dropOldSteps();
}

void UndoSteps::forgetRedo() {
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(position_ + 1), steps_.end());
}

void UndoSteps::dropOldSteps() {
    while (position_ > mostSteps || (position_ > leastSteps && memory::shouldDropHistory())) {
        steps_.pop_front();
        steps_.front().label.title.clear();
        --position_;
        hasDroppedSteps_ = true;
    }
}

} // namespace tessera

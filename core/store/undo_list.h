#pragma once

#include "core/io/memory_budget.h"

#include <any>
#include <cstdint>
#include <deque>
#include <string>

namespace tessera {

struct StepLabel {
    std::string title;
    /// Steps in a row with the same non-empty run become one.
    std::string run;
    /// Orders the steps of several documents by when they were asked for.
    std::uint64_t serial = 0;
};

/// The steps of one document, whatever its states are. The first is the state that it was opened in, and has no title.
class UndoSteps {
public:
    static constexpr std::size_t mostSteps = 1000;
    /// Kept whatever the memory budget says.
    static constexpr std::size_t leastSteps = 3;

    std::size_t stepCount() const { return steps_.size(); }
    const StepLabel& labelOf(std::size_t step) const { return steps_[step].label; }
    std::size_t position() const { return position_; }
    bool hasDroppedSteps() const { return hasDroppedSteps_; }
    void goTo(std::size_t step) { position_ = std::min(step, steps_.size() - 1); }
    /// Drops the steps that were undone.
    void forgetRedo();

protected:
    struct Step {
        StepLabel label;
        std::any state;
        memory::Claim claim;
    };

    void add(Step step);
    void dropOldSteps();

    std::deque<Step> steps_;
    std::size_t position_ = 0;

private:
    bool hasDroppedSteps_ = false;
};

template <typename State>
class UndoList : public UndoSteps {
public:
    explicit UndoList(State first) { steps_.push_back({StepLabel(), std::move(first), memory::Claim()}); }

    const State& state() const { return std::any_cast<const State&>(steps_[position_].state); }
    /// `bytes` count against the memory budget.
    void push(StepLabel label, State next, std::size_t bytes = 0) {
        add({std::move(label), std::move(next), memory::Claim(bytes)});
    }

protected:
    State& stateAt(std::size_t step) { return std::any_cast<State&>(steps_[step].state); }
};

} // namespace tessera

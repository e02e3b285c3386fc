#include "ui/documents/history.h"

namespace tessera::ui {
namespace {

History::Step stepOf(Document& document, std::size_t index) {
    const StepLabel& label = document.steps().labelOf(index);
    return {&document, label.serial, QString::fromStdString(label.title), index > document.steps().position()};
}

} // namespace

std::vector<History::Step> History::steps() const {
    std::vector<Step> all;
    for (Document* document : documents_)
        for (std::size_t i = 1; document && i < document->steps().stepCount(); ++i)
            all.push_back(stepOf(*document, i));
    std::ranges::stable_sort(all, {}, &Step::serial);
    const auto isSameStep = [](const Step& a, const Step& b) { return a.serial == b.serial; };
    all.erase(std::unique(all.begin(), all.end(), isSameStep), all.end());
    return all;
}

std::optional<History::Step> History::stepToUndo() const {
    std::optional<Step> newest;
    for (Document* document : documents_)
        if (document && document->steps().position() > 0)
            if (Step step = stepOf(*document, document->steps().position()); !newest || step.serial > newest->serial)
                newest = std::move(step);
    return newest;
}

std::optional<History::Step> History::stepToRedo() const {
    std::optional<Step> oldest;
    for (Document* document : documents_)
        if (document && document->steps().position() + 1 < document->steps().stepCount())
            if (Step step = stepOf(*document, document->steps().position() + 1);
                !oldest || step.serial < oldest->serial)
                oldest = std::move(step);
    return oldest;
}

bool History::canUndo() const {
    return stepToUndo() || std::ranges::any_of(documents_, [](const Document* each) {
               return each && each->isBusy() && each->hasWork();
           });
}

bool History::hasDroppedSteps() const {
    return std::ranges::any_of(documents_,
                               [](const Document* each) { return each && each->steps().hasDroppedSteps(); });
}

bool History::cancelPreparations() const {
    return std::ranges::count_if(documents_, [](Document* each) { return each && each->cancelPreparations(); }) > 0;
}

void History::undo() const {
    if (cancelPreparations())
        return;
    whenAllPaused([](const History& history) {
        const auto newest = history.stepToUndo();
        for (auto step = newest; step && step->serial == newest->serial; step = history.stepToUndo())
            step->document->goTo(step->serial - 1);
    });
}

void History::redo() const {
    whenAllPaused([](const History& history) {
        const auto oldest = history.stepToRedo();
        for (auto step = oldest; step && step->serial == oldest->serial; step = history.stepToRedo())
            step->document->goTo(step->serial);
    });
}

void History::goTo(StepSerial serial) const {
    cancelPreparations();
    whenAllPaused([serial](const History& history) {
        // The window shows the document that moved last, so the wanted step's document moves last.
        DocumentList documents = history.documents_;
        for (const Step& step : history.steps())
            if (step.serial == serial)
                std::stable_partition(documents.begin(), documents.end(),
                                      [&](const Document* each) { return each != step.document; });
        for (Document* document : documents)
            if (document)
                document->goTo(serial);
    });
}

void History::forgetRedo() const {
    for (Document* document : documents_)
        if (document)
            document->forgetRedo();
}

void History::whenAllPaused(const std::function<void(const History&)>& act) const {
    DocumentList involved = documents_;
    std::erase_if(involved, [](const Document* each) { return !each || each->isPristine(); });
    const auto running = std::make_shared<std::size_t>(involved.size());
    for (Document* document : involved)
        document->pause([involved, running, act] {
            --*running;
            if (*running > 0)
                return;
            act(History(involved));
            for (Document* each : involved)
                if (each)
                    each->resume();
        });
}

} // namespace tessera::ui

#pragma once

#include "ui/documents/document.h"

namespace tessera::ui {

/// The steps of several documents as one list, in the order in which they were asked for. It keeps no state of its own.
class History {
public:
    struct Step {
        Document* document;
        StepSerial serial;
        QString title;
        bool isUndone;
    };

    explicit History(DocumentList documents = {}) : documents_(std::move(documents)) {}

    /// The oldest first.
    std::vector<Step> steps() const;
    /// The step that undo() or redo() would take now.
    std::optional<Step> stepToUndo() const;
    std::optional<Step> stepToRedo() const;
    /// An edit that is still being made counts too.
    bool canUndo() const;
    bool hasDroppedSteps() const;

    // These run after the pending edits. Going back cancels an import that is still reading its files, and undo() then
    // undoes nothing else.
    void undo() const;
    void redo() const;
    /// Leaves the steps up to that one done, and all later ones undone.
    void goTo(StepSerial serial) const;

    /// A new step ends what could have been redone.
    void forgetRedo() const;

private:
    bool cancelPreparations() const;
    void whenAllPaused(const std::function<void(const History&)>& act) const;

    DocumentList documents_;
};

} // namespace tessera::ui

#pragma once

#include "ui/saving/save_flow.h"

namespace tessera::ui {

class Actions;

/// The Save actions, and the question about unsaved edits before something closes.
class SaveCommands : public QObject {
    Q_OBJECT
public:
    using Then = SaveFlow::Then;
    using Scope = std::function<DocumentList()>;

    SaveCommands(const Context& context, Actions& actions, SaveFlow& flow);

    /// Runs `then` at a moment when each document of `scope` is saved, or is as it was when the user gave up its
    /// edits. So an edit that is made meanwhile is asked about too. Nothing runs if the user cancels or a save fails.
    void resolveUnsaved(const Scope& scope, const Then& then);

private:
    /// A document, and the revision of it that may be lost.
    using GivenUp = std::vector<std::pair<QPointer<Document>, int>>;

    void saveCurrent();
    /// `reports` are those of the saves before, which the status bar would otherwise lose.
    void saveEach(DocumentList documents, const Then& then, const QStringList& reports = {});
    void resolveSoon(const Scope& scope, const GivenUp& givenUp, const Then& then);
    void resolve(const Scope& scope, GivenUp givenUp, const Then& then);

    const Context& context_;
    SaveFlow& flow_;
    /// Of the closing that is under way. Another one takes its place.
    std::unique_ptr<QObject> closing_;
};

} // namespace tessera::ui

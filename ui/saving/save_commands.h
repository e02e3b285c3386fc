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

    /// Runs `then` once each document of `scope` is saved, or unchanged since the user chose to discard its edits, so
    /// an edit made meanwhile is asked about too. Nothing runs if the user cancels or a save fails.
    void resolveUnsaved(const Scope& scope, const Then& then);

private:
    /// A document, and the revision of it that may be lost.
    using GivenUp = std::vector<std::pair<QPointer<Document>, int>>;

    void saveCurrent();
    /// `reports` are from the earlier saves, and would otherwise vanish from the status bar.
    void saveEach(DocumentList documents, const Then& then, const QStringList& reports = {});
    void resolveSoon(const Scope& scope, const GivenUp& givenUp, const Then& then);
    void resolve(const Scope& scope, GivenUp givenUp, const Then& then);

    const Context& context_;
    SaveFlow& flow_;
    /// Represents the close in progress. A new close replaces it.
    std::unique_ptr<QObject> closing_;
};

} // namespace tessera::ui

#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QPointer>

namespace tessera::ui {

class Actions;

/// Opening, saving and closing, with the questions that they raise.
class FileCommands : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void()>;

    FileCommands(const Context& context, Actions& actions);

    /// `then` runs only after a save that succeeded.
    void save(Document& document, const Then& then = {});
    void saveAs(Document& document, const Then& then = {});
    void saveTo(Document& document, const Location& target, bool overwrite, const Then& then = {});
    /// Asks about each unsaved document at or below the node, and runs `then` unless the user cancels.
    void resolveUnsaved(Node& node, const Then& then);

private:
    using Documents = std::vector<QPointer<Document>>;

    void resolveEach(Documents documents, const Then& then);
    void write(Document& document, const Location& target, bool overwrite, const Then& then);
    void handleFailedSave(Document& document, const Location& target, const Error& error, const Then& then);
    void saveLoose(Document& document);
    void reload(Document& document, const std::optional<Location>& image);
    void locateImage(Document& document);
    void newAtlas();
    void build();
    void closeCurrent();

    const Context& context_;
    /// Those whose edits the user has given up while closing.
    Documents discarded_;
};

} // namespace tessera::ui

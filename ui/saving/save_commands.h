#pragma once

#include "ui/model/context.h"
#include "ui/saving/unsaved_dialog.h"

namespace tessera::ui {

class Actions;

/// Saving, with the questions that it raises.
class SaveCommands : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void()>;
    /// Runs on a worker before a save of `stored` to `target`. It may change the options, and returns where the
    /// save goes.
    using Redirect = std::function<Location(const StoredArchive& stored, const Location& target, SaveOptions&)>;
    SaveCommands(const Context& context, Actions& actions);

    /// `source` is asked at each save, and gives nothing for a file that may be saved anywhere.
    void setRedirect(std::function<Redirect(const ArchiveRef&)> source) { redirect_ = std::move(source); }
    /// Asks once about all of them that are unsaved, and runs `then` unless the user cancels or a save fails.
    void resolveUnsaved(const Documents& documents, const Then& then);
    /// Whether it lies among the samples, which an update would overwrite.
    static bool isSample(const Location& location);

private:
    /// The whole file, or one member as loose files.
    struct Request {
        ArchiveRef what;
        Location target;
        SaveOptions options{.staleCopy = SaveOptions::StaleCopy::Ask};
        /// Runs only after a save that succeeded.
        Then then;
    };

    void save(const ArchiveRef& file, const Then& then);
    void offerToSave(const Documents& edited);
    void saveEach(Documents documents, const Then& then);
    void saveAs(const ArchiveRef& what, const Then& then);
    void saveLoose(const ArchiveRef& member, const Then& then);
    void place(const Request& request);
    void write(const Request& request);
    void handleFailure(Request request, const Error& error);
    void askWhereTheImageGoes(Request request, const Error& error);

    const Context& context_;
    std::function<Redirect(const ArchiveRef&)> redirect_;
};

} // namespace tessera::ui

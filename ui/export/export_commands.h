#pragma once

#include "ui/common/jobs.h"
#include "ui/export/entry_mime.h"
#include "ui/export/export_dialog.h"
#include "ui/model/context.h"

namespace tessera::ui {

class Actions;
class ScratchFolder;
class ViewerPanel;

/// Gets the selection out: by dialog, clipboard and drag.
class ExportCommands : public QObject {
    Q_OBJECT

public:
    ExportCommands(const Context& context, Actions& actions, ViewerPanel& viewer, ScratchFolder& scratch);

    /// Returns when the drag has ended.
    void startDrag();

    /// Drag, copy and export, for rows that need not be the selection.
    void dragOut(const Picked& rows);
    void copy(const Picked& rows);
    void exportPicture(const EntryPtr& picture);
    /// `shown` gives the model that is in view, as it is seen, or null.
    void setShownModel(std::function<EntryPtr()> shown) { shownModel_ = std::move(shown); }

private:
    using Run = std::function<ExportResult(const ExportOptions&, Progress&)>;
    using EntryFor = std::function<EntryPtr(const Path& file, Progress&)>;

    Picked picked() const;
    /// Null where the selection is meant, and not what the viewer shows of it.
    EntryPtr partInView(bool isAimedAtView) const;
    void ask(bool everything);
    void exportOne(const QString& suggestion, const EntryFor& entry, ExportOptions options);
    void run(const Run& work, ExportOptions options, bool isOneFile);
    /// Starts writing the files. With `whenPinned`, their content is held by value, and `whenPinned` is called once
    /// they are written.
    EntryMime* startExport(const Picked& rows, const std::function<void(const Picked&)>& whenPinned = {});

    void reportFailures(const std::vector<Error>& failures);

    const Context& context_;
    ViewerPanel& viewer_;
    ScratchFolder& scratch_;
    std::function<EntryPtr()> shownModel_;
    /// The data being prepared for the clipboard.
    std::unique_ptr<EntryMime> copying_;
};

} // namespace tessera::ui

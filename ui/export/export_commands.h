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

    /// The files are written in the background first. The drag begins then, if the button is still down.
    void startDrag();

private:
    using Run = std::function<ExportResult(bool overwrite, Progress&)>;

    void ask(bool everything);
    void exportOne(const EntryPtr& entry, const ExportOptions& options);
    void run(const Run& work, bool overwrite);
    void withParcel(const std::function<void(const Parcel&)>& use);
    void dragFiles(QMimeData* mime, const QImage& picture);
    void reportFailures(const std::vector<Error>& failures);

    const Context& context_;
    ViewerPanel& viewer_;
    ScratchFolder& scratch_;
    LatestJob parcelJob_;
    /// Made for a drag that was let go too early, and kept for the second try.
    std::optional<Parcel> waiting_;
};

} // namespace tessera::ui

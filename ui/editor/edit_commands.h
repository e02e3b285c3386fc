#pragma once

#include "core/archive/format.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

class QMimeData;

namespace tessera::ui {

class Actions;
class ViewerPanel;

/// Turns the edit actions, the viewer's tools, drops and pastes into edits of a document.
class EditCommands : public QObject {
    Q_OBJECT

public:
    /// Runs on a worker.
    using Gather = std::function<Imports(const Format& target, const Progress&)>;

    EditCommands(const Context& context, Actions& actions, ViewerPanel& viewer);

    /// Whether what lies at that node takes dropped or pasted content.
    static bool takesImports(const NodePtr& target);
    /// `at` is where a picture is painted, in a format that is painted on.
    void importFiles(const NodePtr& target, const std::vector<Path>& paths, std::optional<Point> at = {});
    void importMime(const NodePtr& target, const QMimeData& mime, std::optional<Point> at = {});

private:
    void bindTools();
    void gatherInto(const NodePtr& target, Gather gather, std::optional<Point> at);
    void apply(Document& document, Imports imports, std::optional<Point> at);
    void importPixels(const NodePtr& target, const QMimeData& mime, std::optional<Point> at);
    void replace();
    void rename();
    void remove();
    void reorder(int direction);
    void addRect(const Rect& rect);
    /// For the tools, whose refusals are too frequent for a dialog.
    void editQuietly(const QString& title, Document::Edit change);
    bool ownerCan(Ability ability) const;
    /// Tells the user why not.
    bool mayChangeSelection() const;
    EntryPtr singleEntry() const;

    const Context& context_;
    ViewerPanel& viewer_;
};

} // namespace tessera::ui

#pragma once

#include "core/tasks/check.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QPointer>
#include <QWidget>

class QAction;
class QLabel;
class QListView;

namespace tessera::ui {

/// The current archive's problems, kept up to date, or the report of a fuller check. Activating one goes to its entry.
class ProblemsPanel : public QWidget {
    Q_OBJECT

public:
    ProblemsPanel(const Context& context, const QList<QAction*>& buttons);

    /// Stays until another archive is picked or this one changes.
    void showReport(const std::vector<CheckedFile>& report);
    bool hasFixable() const;
    QSize sizeHint() const override { return {400, 110}; }

Q_SIGNALS:
    /// Notes alone are not serious.
    void countChanged(int count, bool isSerious);
    void nodeWanted(const tessera::ui::NodePtr& node);

private:
    class Model;

    void follow();
    void showOwnProblems();
    void present(const std::vector<CheckedFile>& files, const QString& whenEmpty);
    void jumpTo(int row);
    void finishJump();

    const Context& context_;
    Model* model_;
    QListView* list_;
    QLabel* summary_;
    ArchiveRef open_;
    /// The state that the rows describe.
    std::weak_ptr<const Archive> archive_;
    bool showsReport_ = false;
    /// Where to go once its archive has opened.
    std::optional<std::pair<Location, EntryPtr>> pendingJump_;
};

} // namespace tessera::ui

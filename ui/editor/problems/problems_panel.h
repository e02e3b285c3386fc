#pragma once

#include "core/tasks/check.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QPointer>
#include <QWidget>

class QAction;
class QLabel;
class QMimeData;
class QTreeView;

namespace tessera::ui {

class ProblemsModel;

/// The current archive's problems, kept up to date, or the report of a fuller check. Activating one goes to its entry.
class ProblemsPanel : public QWidget {
    Q_OBJECT

public:
    ProblemsPanel(const Context& context, const QList<QAction*>& buttons);

    /// Stays until another archive is picked or this one changes.
    void showReport(const std::vector<CheckedFile>& report);
    /// Those of the current mod, which stand before the archive's own.
    void setModProblems(CheckedFile mod);
    /// Whether Repair can mend something in the current archive.
    bool hasFixable() const;
    QSize sizeHint() const override { return {400, 110}; }

Q_SIGNALS:
    /// Notes alone are not serious.
    void countChanged(int count, bool isSerious);
    void nodeWanted(const tessera::ui::NodePtr& node);
    void lineWanted(const tessera::Mention& mention);
    void pictureDropped(const tessera::MissingPicture& missing, const QMimeData& mime);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void follow();
    void refresh();
    void present(const std::vector<CheckedFile>& files, const QString& whenEmpty);
    void jumpTo(const QModelIndex& index);
    void finishJump();

    const Context& context_;
    ProblemsModel* model_;
    QTreeView* list_;
    QLabel* summary_;
    ArchiveRef open_;
    /// The state that the rows describe.
    std::weak_ptr<const Archive> archive_;
    CheckedFile mod_;
    std::optional<std::vector<CheckedFile>> report_;
    /// Where to go once its archive has opened.
    std::optional<std::pair<Location, EntryPtr>> pendingJump_;
};

} // namespace tessera::ui

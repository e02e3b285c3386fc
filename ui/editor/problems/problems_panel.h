#pragma once

#include "core/tasks/check.h"
#include "ui/editor/problems/problems_model.h"
#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QPointer>
#include <QWidget>

class QAction;
class QLabel;
class QLineEdit;
class QToolButton;

namespace tessera::ui {

class ProblemList;

/// The current archive's problems, kept up to date, or the report of a fuller check. Activating one goes to its entry.
class ProblemsPanel : public QWidget {
    Q_OBJECT

public:
    /// The first button applies to all rows, and the others to the selected rows.
    ProblemsPanel(const Context& context, const QList<QAction*>& buttons);

    /// Stays until another archive is picked or this one changes.
    void showReport(const std::vector<CheckedFile>& report);
    /// The report on the current mod as a whole, then the reports on its files. Empty outside a mod.
    void setModReport(std::vector<CheckedFile> report);
    bool showsMod() const { return !mod_.empty(); }
    /// Has the mod read again, and shows the panel.
    void checkMod();
    /// The problems that Repair would fix: the selected ones, or else the current archive's, or else the mod's.
    std::vector<ProblemsModel::Row> toRepair() const;
    ProblemList& list() const { return *list_; }
    /// Shows the panel, with the keyboard in its list.
    void takeFocus();
    /// Like takeFocus(), at the first problem with that code. False when there is none.
    bool showKind(const std::string& code);

    QSize sizeHint() const override { return {400, 240}; }

Q_SIGNALS:
    void countsChanged(const std::map<tessera::Severity, int>& counts);
    /// Also emitted when the problems that the selection stands for may have changed.
    void selectionChanged();
    void cameIntoView();
    void nodeWanted(const tessera::ui::NodePtr& node);
    void attentionWanted();
    void modCheckWanted();

private:
    void follow();
    void refresh();
    void present(const std::vector<CheckedFile>& files, const QString& whenEmpty);
    QToolButton* makeSwitch(Severity severity);
    void finishJump();
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* /*event*/) override { Q_EMIT selectionChanged(); }
    void describeSelection();
    bool eventFilter(QObject* watched, QEvent* event) override;

    const Context& context_;
    ProblemList* list_;
    QLineEdit* search_;
    std::map<Severity, QToolButton*> switches_;
    QLabel* summary_;
    /// What the summary says while no one problem is selected.
    QString hints_;
    ArchiveRef open_;
    /// The state that the rows describe.
    std::weak_ptr<const Archive> archive_;
    std::vector<CheckedFile> mod_;
    std::optional<std::vector<CheckedFile>> report_;
    /// Where to go once its archive has opened.
    std::optional<std::pair<Location, EntryPtr>> pendingJump_;
};

} // namespace tessera::ui

#pragma once

#include "ui/editor/problems/problems_model.h"

#include <QTreeView>

class QMimeData;

namespace tessera::ui {

/// The list in Problems. It keeps its place when it is filled again, and offers each row's remedies by menu and by key.
class ProblemList : public QTreeView {
    Q_OBJECT

public:
    /// `commands` are the window's, and are offered while they are enabled.
    explicit ProblemList(const QList<QAction*>& commands);

    /// `fillsMissing` says whether a missing picture has a mod to go into.
    void setFiles(const std::vector<CheckedFile>& files, const ProblemsModel::Wanted& wanted, bool fillsMissing);
    /// Makes the first problem with that code current; an empty code matches any. False when there is none.
    bool showKind(const std::string& code);
    /// The selected problems, with all those of a selected kind.
    std::vector<ProblemsModel::Row> selectedProblems() const;
    void setSuggestedPictures(QHash<QString, QPixmap> pictures);
    /// For the current row. The list owns them.
    QList<QAction*> remedies() const;

Q_SIGNALS:
    void placeWanted(const tessera::Location& archive, const tessera::EntryPtr& entry);
    void lineWanted(const tessera::Mention& mention);
    void pictureWanted(const tessera::MissingPicture& missing);
    void suggestionsWanted(const std::vector<tessera::MissingPicture>& missing);
    /// Nothing for a drop that is on no missing picture's row.
    void picturesDropped(const std::optional<tessera::MissingPicture>& missing, const QMimeData& mime);
    void typed(const QString& letters);

protected:
    bool event(QEvent* event) override;
    QItemSelectionModel::SelectionFlags selectionCommand(const QModelIndex& index, const QEvent* event) const override;
    void resizeEvent(QResizeEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    QAction* addRemedy(const QKeySequence& keys, void (ProblemList::*run)());
    QAction* remedyFor(const QKeyEvent& key) const;
    std::optional<MissingPicture> missingAt(const QModelIndex& index) const;
    /// The selected missing pictures that have a suggestion.
    std::vector<MissingPicture> suggestedAmongSelected() const;
    void shareWidth();
    void goThere();
    void choosePicture();
    void takeSuggestion();
    void copyName();

    ProblemsModel* model_;
    QList<QAction*> commands_;
    QAction* goThere_;
    QAction* choosePicture_;
    QAction* takeSuggestion_;
    QAction* copyName_;
    /// The kinds and problems that the user has expanded or collapsed, by their keys.
    std::map<QString, bool> folds_;
    bool fillsMissing_ = false;
    bool hasSuggestions_ = false;
    bool isFilling_ = false;
};

} // namespace tessera::ui

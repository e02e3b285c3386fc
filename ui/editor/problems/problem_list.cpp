#include "ui/editor/problems/problem_list.h"

#include "ui/common/drops.h"
#include "ui/common/text.h"
#include "ui/common/typing.h"

#include <QClipboard>
#include <QDropEvent>
#include <QGuiApplication>
#include <QHeaderView>
#include <QMenu>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace tessera::ui {

ProblemList::ProblemList(const QList<QAction*>& commands)
    : model_(new ProblemsModel(this)), commands_(commands), goThere_(addRemedy(Qt::Key_Return, &ProblemList::goThere)),
      choosePicture_(addRemedy(Qt::CTRL | Qt::Key_I, &ProblemList::choosePicture)),
      takeSuggestion_(addRemedy(Qt::CTRL | Qt::Key_T, &ProblemList::takeSuggestion)),
      copyName_(addRemedy(Qt::CTRL | Qt::Key_C, &ProblemList::copyName)) {
    setAccessibleName(tr("Problems"));
    setModel(model_);
    setUniformRowHeights(true);
    setSelectionMode(ExtendedSelection);
    setAllColumnsShowFocus(true);
    setTextElideMode(Qt::ElideMiddle);
    setExpandsOnDoubleClick(false);
    header()->setSectionsMovable(false);
    setMinimumHeight(40);
    setIndentation(14);
    viewport()->setAcceptDrops(true);
    choosePicture_->setText(tr("Choose &Picture…"));
    copyName_->setText(tr("&Copy Name"));

    for (const auto signal : {&QTreeView::expanded, &QTreeView::collapsed})
        connect(this, signal, this, [this](const QModelIndex& index) {
            if (!isFilling_)
                folds_[model_->keyOf(index)] = isExpanded(index);
        });
    // A click shows what lies in this window. A line of XML opens another, and so takes a double click.
    connect(this, &QTreeView::clicked, this, [this](const QModelIndex& index) {
        const ProblemsModel::Row* row = model_->rowAt(index);
        if (!row || QGuiApplication::keyboardModifiers() != Qt::NoModifier)
            return;
        setCurrentIndex(index);
        if (model_->useAt(index) || (row->problem.uses.empty() && row->problem.line == 0))
            goThere();
    });
    connect(this, &QTreeView::doubleClicked, this, [this](const QModelIndex& index) {
        if (model_->rowAt(index))
            goThere();
        else
            setExpanded(index, !isExpanded(index));
    });
}

QItemSelectionModel::SelectionFlags ProblemList::selectionCommand(const QModelIndex& index, const QEvent* event) const {
    // Without an event, Qt would go by the keys that are down, such as the Ctrl of Ctrl+T.
    return event ? QTreeView::selectionCommand(index, event)
                 : QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows;
}

void ProblemList::resizeEvent(QResizeEvent* event) {
    shareWidth();
    QTreeView::resizeEvent(event);
}

void ProblemList::shareWidth() {
    int column = 0;
    for (const int percent : hasSuggestions_ ? std::array{25, 30, 20, 24} : std::array{27, 41, 22, 9})
        setColumnWidth(column++, viewport()->width() * percent / 100);
}

void ProblemList::setSuggestedPictures(QHash<QString, QPixmap> pictures) {
    model_->setSuggestedPictures(std::move(pictures));
    viewport()->update();
}

std::vector<ProblemsModel::Row> ProblemList::selectedProblems() const {
    std::set<const ProblemsModel::Row*> rows;
    for (const QModelIndex& index : selectionModel()->selectedRows()) {
        if (model_->rowAt(index))
            rows.insert(model_->rowAt(index));
        else
            for (int row = 0; row < model_->rowCount(index); ++row)
                rows.insert(model_->rowAt(model_->index(row, 0, index)));
    }
    std::vector<ProblemsModel::Row> selected;
    selected.reserve(rows.size());
    for (const ProblemsModel::Row* row : rows)
        selected.push_back(*row);
    return selected;
}

std::vector<MissingPicture> ProblemList::suggestedAmongSelected() const {
    std::vector<MissingPicture> suggested;
    for (const ProblemsModel::Row& row : selectedProblems())
        if (const auto& missing = row.problem.missing; fillsMissing_ && missing && missing->hasSuggestion())
            suggested.push_back(*missing);
    return suggested;
}

QAction* ProblemList::addRemedy(const QKeySequence& keys, void (ProblemList::*run)()) {
    auto* action = new QAction(this);
    action->setShortcut(keys);
    action->setShortcutVisibleInContextMenu(true);
    connect(action, &QAction::triggered, this, run);
    return action;
}

void ProblemList::setFiles(const std::vector<CheckedFile>& files, const ProblemsModel::Wanted& wanted,
                           bool fillsMissing) {
    const QScopedValueRollback guard(isFilling_, true);
    fillsMissing_ = fillsMissing;
    const int scroll = verticalScrollBar()->value();
    // Once a problem is mended, the one that takes its place is the current one.
    const QModelIndex current = model_->useAt(currentIndex()) ? currentIndex().parent() : currentIndex();
    int currentRow = current.parent().isValid() ? current.row() : -1;
    const QString currentKey = current.isValid() ? model_->keyOf(current) : QString();
    const QString currentKind =
        current.isValid() ? model_->keyOf(currentRow < 0 ? current : current.parent()) : QString();

    QSet<QString> selectedKeys;
    for (const QModelIndex& index : selectionModel()->selectedRows()) {
        selectedKeys << model_->keyOf(index);
        if (index.parent() == current.parent())
            currentRow = std::min(currentRow, index.row());
    }
    QItemSelection selected;
    const auto keepSelected = [&](const QModelIndex& index, const QString& key) {
        if (selectedKeys.contains(key))
            selected.select(index, index);
    };
    model_->setFiles(files, wanted);
    const auto suggests = [](const Problem& problem) {
        return problem.missing && !(problem.missing->nearMiss + problem.missing->supplier).empty();
    };
    const bool hasSuggestions = std::ranges::any_of(
        files, [&](const CheckedFile& file) { return std::ranges::any_of(file.problems, suggests); });
    if (hasSuggestions != hasSuggestions_) {
        hasSuggestions_ = hasSuggestions;
        shareWidth();
    }
    QModelIndex next = current.isValid() ? model_->index(0, 0) : QModelIndex();
    for (int number = 0; number < model_->rowCount(); ++number) {
        const QModelIndex kind = model_->index(number, 0);
        const Problem& first = model_->firstRowAt(kind).problem;
        setFirstColumnSpanned(number, {}, true);
        keepSelected(kind, model_->keyOf(kind));
        const auto fold = folds_.find(model_->keyOf(kind));
        const bool isUrgent = number == 0 || (!first.isInherited && first.severity == Severity::Error);
        setExpanded(kind, !wanted.words.isEmpty() || (fold == folds_.end() ? isUrgent : fold->second));
        if (model_->keyOf(kind) == currentKind)
            next = currentRow < 0 ? kind : model_->index(std::min(currentRow, model_->rowCount(kind) - 1), 0, kind);
        for (int row = 0; row < model_->rowCount(kind); ++row) {
            const QModelIndex problem = model_->index(row, 0, kind);
            const QString key = model_->keyOf(problem);
            if (const auto own = folds_.find(key); own != folds_.end() && own->second)
                expand(problem);
            keepSelected(problem, key);
            if (key == currentKey)
                next = problem;
        }
    }
    setAutoScroll(false);
    setCurrentIndex(next);
    if (!selected.isEmpty())
        selectionModel()->select(selected, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    setAutoScroll(true);
    doItemsLayout();
    verticalScrollBar()->setValue(scroll);
}

bool ProblemList::showKind(const std::string& code) {
    for (int number = 0; number < model_->rowCount(); ++number) {
        const QModelIndex kind = model_->index(number, 0);
        if (!code.empty() && model_->firstRowAt(kind).problem.code != code)
            continue;
        expand(kind);
        setCurrentIndex(model_->index(0, 0, kind));
        scrollTo(kind, PositionAtTop);
        return true;
    }
    return false;
}

std::optional<MissingPicture> ProblemList::missingAt(const QModelIndex& index) const {
    const ProblemsModel::Row* row = fillsMissing_ ? model_->rowAt(index) : nullptr;
    return row && row->problem.missing && !row->problem.missing->lacksSuffix ? row->problem.missing : std::nullopt;
}

QList<QAction*> ProblemList::remedies() const {
    const ProblemsModel::Row* row = model_->rowAt(currentIndex());
    QList<QAction*> offered;
    if (missingAt(currentIndex()))
        offered << choosePicture_;
    if (const std::vector<MissingPicture> suggested = suggestedAmongSelected(); !suggested.empty()) {
        const MissingPicture& first = suggested.front();
        takeSuggestion_->setText(suggested.size() > 1 ? tr("&Take the %L1 Suggestions").arg(suggested.size())
                                 : first.supplier.empty()
                                     ? tr("&Take a Copy of %1").arg(plainMenuText(shown(first.nearMiss)))
                                     : tr("&Take It from %1").arg(plainMenuText(shown(first.supplier))));
        offered << takeSuggestion_;
    }
    if (!row)
        return offered;
    goThere_->setText(!row->problem.uses.empty() ? tr("&Go to Use")
                      : row->problem.line > 0    ? tr("&Go to Line")
                                                 : tr("&Go There"));
    return offered << goThere_ << copyName_;
}

void ProblemList::goThere() {
    const ProblemsModel::Row& row = *model_->rowAt(currentIndex());
    const Problem& problem = row.problem;
    if (const Mention* use = model_->useAt(currentIndex()))
        Q_EMIT lineWanted(*use);
    else if (!problem.uses.empty())
        Q_EMIT lineWanted(problem.uses.front());
    else if (problem.line > 0)
        Q_EMIT lineWanted({.path = problem.file, .file = problem.file, .line = problem.line});
    else
        Q_EMIT placeWanted(problem.entry || problem.file.empty() ? row.location
                                                                 : Location{tessera::toPath(problem.file)},
                           problem.entry);
}

void ProblemList::choosePicture() {
    Q_EMIT pictureWanted(*missingAt(currentIndex()));
}

void ProblemList::takeSuggestion() {
    Q_EMIT suggestionsWanted(suggestedAmongSelected());
}

void ProblemList::copyName() {
    const ProblemsModel::Row& row = *model_->rowAt(currentIndex());
    const Problem& problem = row.problem;
    QGuiApplication::clipboard()->setText(QString::fromStdString(problem.missing ? problem.missing->name
                                                                 : problem.entry ? problem.entry->name
                                                                 : problem.file.empty()
                                                                     ? row.location.fileName()
                                                                     : std::string(baseName(problem.file))));
}

QAction* ProblemList::remedyFor(const QKeyEvent& key) const {
    const QKeySequence pressed =
        key.key() == Qt::Key_Enter ? QKeySequence(Qt::Key_Return) : QKeySequence(key.keyCombination());
    const QList<QAction*> offered = remedies();
    const auto found = std::ranges::find(offered, pressed, &QAction::shortcut);
    return found == offered.end() ? nullptr : *found;
}

bool ProblemList::event(QEvent* event) {
    // Del would delete what is selected in the other lists, out of sight, and Ctrl+A select there.
    if (const auto* key = event->type() == QEvent::ShortcutOverride ? static_cast<QKeyEvent*>(event) : nullptr;
        key && (remedyFor(*key) || key->key() == Qt::Key_Delete || key->matches(QKeySequence::SelectAll))) {
        event->accept();
        return true;
    }
    return claimsTypedLetter(*event) || QTreeView::event(event);
}

void ProblemList::keyPressEvent(QKeyEvent* event) {
    if (QAction* remedy = remedyFor(*event))
        remedy->trigger();
    else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        setExpanded(currentIndex().siblingAtColumn(0), !isExpanded(currentIndex().siblingAtColumn(0)));
    else if (isTypedLetter(*event) && event->key() != Qt::Key_Space)
        Q_EMIT typed(event->text());
    else
        QTreeView::keyPressEvent(event);
}

void ProblemList::contextMenuEvent(QContextMenuEvent* event) {
    QMenu menu;
    for (QAction* command : commands_)
        if (command->isEnabled())
            menu.addAction(command);
    menu.addActions(remedies());
    if (menu.isEmpty())
        return;
    // The list may be filled again while the menu is open.
    connect(model_, &QAbstractItemModel::modelAboutToBeReset, &menu, &QMenu::close);
    menu.exec(event->globalPos());
}

bool ProblemList::viewportEvent(QEvent* event) {
    const QEvent::Type type = event->type();
    if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop)
        return QTreeView::viewportEvent(event);
    auto& drag = static_cast<QDropEvent&>(*event);
    const QModelIndex index = indexAt(drag.position().toPoint());
    const std::optional<MissingPicture> missing = missingAt(index);
    const bool isAccepted = acceptAsCopy(drag, fillsMissing_);
    if (missing)
        setCurrentIndex(index);
    if (isAccepted && type == QEvent::Drop)
        Q_EMIT picturesDropped(missing, *drag.mimeData());
    return true;
}

} // namespace tessera::ui

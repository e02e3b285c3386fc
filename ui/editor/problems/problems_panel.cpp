#include "ui/editor/problems/problems_panel.h"

#include "ui/common/text.h"
#include "ui/editor/problems/problem_list.h"
#include "ui/model/selection.h"

#include <QGridLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace tessera::ui {

ProblemsPanel::ProblemsPanel(const Context& context, const QList<QAction*>& buttons)
    : context_(context), list_(new ProblemList(buttons.mid(1))), search_(new QLineEdit), summary_(plainLabel()) {
    search_->setAccessibleName(tr("Search the problems"));
    search_->setPlaceholderText(tr("Search"));
    search_->setClearButtonEnabled(true);
    search_->setAcceptDrops(false);
    search_->setMaximumWidth(200);
    search_->setMinimumWidth(40);
    search_->installEventFilter(this);
    summary_->setWordWrap(false);
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* top = new QHBoxLayout;
    top->setSpacing(4);
    for (const Severity severity : {Severity::Error, Severity::Warning, Severity::Note})
        top->addWidget(switches_[severity] = makeSwitch(severity));
    top->addWidget(search_, 1);
    top->addStretch();
    for (QAction* action : buttons) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setToolButtonStyle(Qt::ToolButtonTextOnly);
        connect(button, &QToolButton::pressed, list_, qOverload<>(&QWidget::setFocus));
        top->addWidget(button);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 0, 4, 2);
    layout->setSpacing(2);
    layout->addLayout(top);
    layout->addWidget(list_);
    layout->addWidget(summary_);

    connect(list_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &ProblemsPanel::describeSelection);
    connect(search_, &QLineEdit::textChanged, this, &ProblemsPanel::refresh);
    connect(list_, &ProblemList::typed, this, [this](const QString& letters) {
        search_->setFocus();
        search_->setText(letters);
    });
    connect(list_, &ProblemList::placeWanted, this, [this](const Location& place, const EntryPtr& entry) {
        pendingJump_ = {place, entry};
        finishJump();
    });
    connect(&context.selection, &Selection::picked, this, &ProblemsPanel::follow);
    connect(&context.selection, &Selection::contentChanged, this, &ProblemsPanel::follow);
    connect(&context.tree, &RowTree::changed, this, [this] {
        if (pendingJump_)
            QMetaObject::invokeMethod(this, &ProblemsPanel::finishJump, Qt::QueuedConnection);
    });
    connect(&context.documents, &Documents::problemsChanged, this, [this](const Document* document) {
        if (document == open_.document && !report_)
            refresh();
    });
}

QToolButton* ProblemsPanel::makeSwitch(Severity severity) {
    auto* button = new QToolButton;
    button->setIcon(iconOf(severity));
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setToolTip(tr("Show or hide these"));
    button->setCheckable(true);
    button->setChecked(true);
    button->setAutoRaise(true);
    connect(button, &QToolButton::toggled, this, &ProblemsPanel::refresh);
    return button;
}

void ProblemsPanel::takeFocus() {
    Q_EMIT attentionWanted();
    if (!list_->currentIndex().isValid())
        list_->showKind({});
    list_->setFocus();
}

bool ProblemsPanel::showKind(const std::string& code) {
    search_->clear();
    switches_[Severity::Error]->setChecked(true);
    if (!list_->showKind(code))
        return false;
    takeFocus();
    return true;
}

void ProblemsPanel::refresh() {
    std::vector<CheckedFile> files = report_.value_or(std::vector<CheckedFile>());
    const auto isIn = [](const std::vector<CheckedFile>& report, const Location& location) {
        return std::ranges::count(report, location, &CheckedFile::location) > 0;
    };
    // An archive of the game or a parent is not among the mod's files.
    if (!report_ && open_ && !isIn(mod_, open_.location()))
        files.push_back({open_.location(), open_.document->problems(open_.member)});
    std::vector<CheckedFile> ofMod;
    std::ranges::copy_if(mod_, std::back_inserter(ofMod),
                         [&](const CheckedFile& file) { return !isIn(files, file.location); });
    files.insert(files.begin(), ofMod.begin(), ofMod.end());
    present(files, report_ || mod_.size() > 1 ? tr("The check found no problems.")
                   : !open_                   ? QString()
                                              : tr("No problems found. Check also decodes every entry."));
}

void ProblemsPanel::setModReport(std::vector<CheckedFile> report) {
    mod_ = std::move(report);
    refresh();
}

void ProblemsPanel::checkMod() {
    report_.reset();
    refresh();
    Q_EMIT modCheckWanted();
    Q_EMIT attentionWanted();
}

bool ProblemsPanel::eventFilter(QObject* watched, QEvent* event) {
    const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
    if (key != Qt::Key_Escape && key != Qt::Key_Return && key != Qt::Key_Enter && key != Qt::Key_Down)
        return QWidget::eventFilter(watched, event);
    if (key == Qt::Key_Escape)
        search_->clear();
    else
        list_->showKind({});
    list_->setFocus();
    return true;
}

void ProblemsPanel::follow() {
    const ArchiveRef open = context_.selection.archive();
    const bool switched = std::exchange(open_, open) != open;
    if (open)
        open.document->findProblems(open.member);
    if (!switched && (!open || archive_.lock() == open.archive()))
        return;
    archive_ = open ? open.archive() : nullptr;
    // The report of a folder stays while its problems are visited.
    if (report_ && report_->size() > 1 && switched && open)
        return;
    report_.reset();
    refresh();
}

void ProblemsPanel::showReport(const std::vector<CheckedFile>& report) {
    report_ = report;
    refresh();
    Q_EMIT attentionWanted();
}

void ProblemsPanel::present(const std::vector<CheckedFile>& files, const QString& whenEmpty) {
    std::map<Severity, int> counts;
    int total = 0;
    int fixable = 0;
    bool takesDrops = false;
    for (const CheckedFile& file : files) {
        for (const Problem& problem : file.problems) {
            ++counts[problem.severity];
            ++total;
            fixable += problem.fixable ? 1 : 0;
            takesDrops |= problem.missing && showsMod();
        }
    }

    ProblemsModel::Wanted wanted{.words = search_->text().split(' ', Qt::SkipEmptyParts)};
    const std::map<Severity, QString> titles{{Severity::Error, tr("Errors: %L1")},
                                             {Severity::Warning, tr("Warnings: %L1")},
                                             {Severity::Note, tr("Notes: %L1")}};
    for (const auto& [severity, button] : switches_) {
        button->setText(titles.at(severity).arg(counts[severity]));
        if (button->isChecked())
            wanted.severities.insert(severity);
    }
    list_->setFiles(files, wanted, takesDrops);

    QStringList hints;
    if (list_->model()->rowCount() == 0)
        hints << (total == 0 ? whenEmpty : tr("The search or the switches hide them all."));
    if (fixable > 0)
        hints << tr("Repairable: %1.").arg(fixable);
    if (takesDrops)
        hints << tr("Drop a picture on a row, or a folder of them anywhere here. Right-click for more.");
    hints_ = hints.join(' ');
    describeSelection();
    std::erase_if(counts, [](const auto& count) { return count.second == 0; });
    Q_EMIT countsChanged(counts);
}

void ProblemsPanel::describeSelection() {
    const std::vector<ProblemsModel::Row> rows = list_->selectedProblems();
    summary_->setText(rows.size() == 1 ? sentence(shown(rows.front().problem.message))
                      : rows.empty()   ? hints_
                                       : tr("Selected: %L1. Repairable: %L2.").arg(rows.size()).arg(toRepair().size()));
    summary_->setToolTip(plainToolTip(summary_->text() + "\n" + hints_));
    Q_EMIT selectionChanged();
}

void ProblemsPanel::showEvent(QShowEvent*) {
    Q_EMIT cameIntoView();
    Q_EMIT selectionChanged();
}

std::vector<ProblemsModel::Row> ProblemsPanel::toRepair() const {
    std::vector<ProblemsModel::Row> rows;
    const auto addFixable = [&](const Location& location, const Problems& problems) {
        for (const Problem& problem : problems)
            if (problem.fixable)
                rows.push_back({{}, location, problem});
    };
    if (isVisible() && list_->selectionModel()->hasSelection()) {
        for (const ProblemsModel::Row& row : list_->selectedProblems())
            addFixable(row.location, {row.problem});
        return rows;
    }
    if (open_)
        addFixable(open_.location(), open_.document->problems(open_.member));
    if (rows.empty() && showsMod())
        addFixable(mod_.front().location, mod_.front().problems);
    return rows;
}

void ProblemsPanel::finishJump() {
    if (!pendingJump_)
        return;
    const auto [location, entry] = *pendingJump_;
    const NodePtr& current = context_.selection.current();
    NodePtr holder = open_ && open_.location() == location ? context_.workspace.nodeOf(open_, current.get()) : nullptr;
    // The same file may show under another top-level row too, for another mod.
    for (Node* scope : {current ? &current->top() : nullptr, static_cast<Node*>(&context_.tree.root())})
        for (const Location& place : {location, Location{location.file}})
            if (!holder && scope)
                holder = rowAt(*scope, place);
    if (holder && holder->isUnopened() && entry)
        return context_.opener.load(holder);
    pendingJump_.reset();
    if (!holder)
        return;
    // A report read the archive afresh, so there only the name is the same.
    NodePtr best;
    holder->forEach([&, wanted = entry](Node& node) {
        if (wanted && node.entry() && (node.entry()->id == wanted->id || (!best && node.entry()->name == wanted->name)))
            best = node.shared_from_this();
    });
    Q_EMIT nodeWanted(best ? best : holder);
}

} // namespace tessera::ui

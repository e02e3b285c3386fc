#include "ui/editor/problems/problems_panel.h"

#include "ui/common/text.h"
#include "ui/editor/problems/problems_model.h"
#include "ui/model/selection.h"

#include <QDropEvent>
#include <QGridLayout>
#include <QLabel>
#include <QScrollBar>
#include <QToolButton>
#include <QTreeView>

namespace tessera::ui {

ProblemsPanel::ProblemsPanel(const Context& context, const QList<QAction*>& buttons)
    : context_(context), model_(new ProblemsModel(this)), list_(new QTreeView), summary_(plainLabel()) {
    list_->setAccessibleName(tr("Problems"));
    list_->setModel(model_);
    list_->setUniformRowHeights(true);
    list_->setHeaderHidden(true);
    list_->viewport()->setAcceptDrops(true);
    list_->viewport()->installEventFilter(this);
    list_->setMinimumHeight(40);
    auto* top = new QHBoxLayout;
    top->addWidget(summary_, 1);
    for (QAction* action : buttons) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setToolButtonStyle(Qt::ToolButtonTextOnly);
        top->addWidget(button);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 0, 4, 2);
    layout->setSpacing(2);
    layout->addLayout(top);
    layout->addWidget(list_);

    connect(list_, &QTreeView::clicked, this, &ProblemsPanel::jumpTo);
    connect(list_, &QTreeView::activated, this, &ProblemsPanel::jumpTo);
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

void ProblemsPanel::refresh() {
    std::vector<CheckedFile> files = report_.value_or(std::vector<CheckedFile>());
    if (!report_ && open_)
        files.push_back({open_.location(), open_.document->problems(open_.member)});
    // The mod's own list knows the unsaved edits and the corrected chain, which a check of its folder does not.
    if (mod_.isMod) {
        std::erase_if(files, [&](const CheckedFile& file) { return file.isMod && file.location == mod_.location; });
        files.insert(files.begin(), mod_);
    }
    present(files, report_         ? tr("The check found no problems.")
                   : files.empty() ? QString()
                                   : tr("No problems found. Check also decodes every entry."));
}

void ProblemsPanel::setModProblems(CheckedFile mod) {
    mod_ = std::move(mod);
    refresh();
}

bool ProblemsPanel::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type != QEvent::DragEnter && type != QEvent::DragMove && type != QEvent::Drop)
        return QWidget::eventFilter(watched, event);
    auto& drag = static_cast<QDropEvent&>(*event);
    const QModelIndex index = list_->indexAt(drag.position().toPoint());
    const auto missing = index.isValid() && mod_.isMod ? model_->rowAt(index).problem.missing : std::nullopt;
    drag.setDropAction(Qt::CopyAction);
    drag.setAccepted(type == QEvent::DragEnter || missing);
    if (missing)
        list_->setCurrentIndex(index);
    if (missing && type == QEvent::Drop)
        Q_EMIT pictureDropped(*missing, *drag.mimeData());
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
}

void ProblemsPanel::present(const std::vector<CheckedFile>& files, const QString& whenEmpty) {
    const std::vector<ProblemsModel::Row>& rows = model_->rows();
    // The list is worked through, so it stays where it was.
    const int scroll = list_->verticalScrollBar()->value();
    std::unordered_set<std::string> expanded;
    for (int row = 0; row < std::ssize(rows); ++row)
        if (rows[row].problem.missing && list_->isExpanded(model_->index(row, 0)))
            expanded.insert(rows[row].problem.missing->name);
    model_->setFiles(files);
    std::map<Severity, int> counts;
    int fixable = 0;
    bool takesDrops = false;
    for (int row = 0; row < std::ssize(rows); ++row) {
        const Problem& problem = rows[row].problem;
        ++counts[problem.severity];
        fixable += problem.fixable ? 1 : 0;
        takesDrops |= problem.missing && problem.severity == Severity::Error && mod_.isMod;
        if (problem.missing && expanded.contains(problem.missing->name))
            list_->expand(model_->index(row, 0));
    }
    list_->doItemsLayout();
    list_->verticalScrollBar()->setValue(scroll);
    QStringList parts{tr("Errors: %1. Warnings: %2.").arg(counts[Severity::Error]).arg(counts[Severity::Warning])};
    if (counts[Severity::Note] > 0)
        parts << tr("Notes: %1.").arg(counts[Severity::Note]);
    if (fixable > 0)
        parts << tr("Repairable: %1.").arg(fixable);
    if (takesDrops)
        parts << tr("Drop a picture on a row to add it.");
    summary_->setText(rows.empty() ? whenEmpty : parts.join(' '));
    Q_EMIT countChanged(static_cast<int>(rows.size()), counts[Severity::Note] < std::ssize(rows));
}

bool ProblemsPanel::hasFixable() const {
    return open_ && std::ranges::any_of(open_.document->problems(open_.member), &Problem::fixable);
}

void ProblemsPanel::jumpTo(const QModelIndex& index) {
    const auto& [location, problem] = model_->rowAt(index);
    if (const Mention* use = model_->useAt(index))
        return Q_EMIT lineWanted(*use);
    if (!problem.uses.empty())
        return list_->expand(index);
    if (problem.line > 0)
        return Q_EMIT lineWanted({.path = problem.file, .file = problem.file, .line = problem.line});
    pendingJump_ = {location, problem.entry};
    finishJump();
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
    if (holder && holder->isUnopened())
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

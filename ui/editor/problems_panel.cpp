#include "ui/editor/problems_panel.h"

#include "ui/common/icons.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

#include <QAbstractListModel>
#include <QGridLayout>
#include <QLabel>
#include <QListView>
#include <QToolButton>

namespace tessera::ui {

class ProblemsPanel::Model final : public QAbstractListModel {
public:
    using QAbstractListModel::QAbstractListModel;

    void setFiles(const std::vector<CheckedFile>& files) {
        beginResetModel();
        namesFiles = files.size() > 1;
        rows.clear();
        for (const CheckedFile& file : files)
            for (const Problem& problem : file.problems)
                rows.emplace_back(file.location, problem);
        std::stable_partition(rows.begin(), rows.end(),
                              [](const auto& row) { return row.second.severity == Severity::Error; });
        endResetModel();
    }

    int rowCount(const QModelIndex& parent) const override {
        return parent.isValid() ? 0 : static_cast<int>(rows.size());
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const auto& [location, problem] = rows[index.row()];
        if (role == Qt::DecorationRole)
            return icon(problem.severity == Severity::Error     ? "warning"
                        : problem.severity == Severity::Warning ? "caution"
                                                                : "note");
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole)
            return {};
        std::string text = problem.entry ? problem.entry->name + ": " + problem.message : problem.message;
        if (!problem.file.empty())
            text = fmt::format("{}:{}: {}", role == Qt::ToolTipRole ? problem.file : baseName(problem.file),
                               problem.line, text);
        else if (namesFiles)
            text = location.fileName() + ": " + text;
        return role == Qt::ToolTipRole ? plainToolTip(shown(text)) : shown(text);
    }

    std::vector<std::pair<Location, Problem>> rows;
    bool namesFiles = false;
};

ProblemsPanel::ProblemsPanel(const Context& context, const QList<QAction*>& buttons)
    : context_(context), model_(new Model(this)), list_(new QListView), summary_(plainLabel()) {
    list_->setAccessibleName(tr("Problems"));
    list_->setModel(model_);
    list_->setUniformItemSizes(true);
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

    connect(list_, &QListView::clicked, this, [this](const QModelIndex& index) { jumpTo(index.row()); });
    connect(list_, &QListView::activated, this, [this](const QModelIndex& index) { jumpTo(index.row()); });
    connect(&context.selection, &Selection::changed, this, &ProblemsPanel::follow);
    connect(&context.workspace, &Workspace::changed, this, &ProblemsPanel::finishJump, Qt::QueuedConnection);
    connect(&context.workspace, &Workspace::documentAdded, this, [this](Document* document) {
        connect(document, &Document::problemsChanged, this, [this, document] {
            if (document == open_.document && !showsReport_)
                showOwnProblems();
        });
    });
}

void ProblemsPanel::showOwnProblems() {
    if (open_)
        present({{open_.location(), open_.document->problems(open_.member)}},
                tr("No problems found. Check also decodes every entry."));
    else
        present({}, {});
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
    if (showsReport_ && switched && model_->namesFiles && open)
        return;
    showsReport_ = false;
    showOwnProblems();
}

void ProblemsPanel::showReport(const std::vector<CheckedFile>& report) {
    showsReport_ = true;
    present(report, tr("The check found no problems."));
}

void ProblemsPanel::present(const std::vector<CheckedFile>& files, const QString& whenEmpty) {
    model_->setFiles(files);
    const auto& rows = model_->rows;
    const auto errors =
        std::ranges::count_if(rows, [](const auto& row) { return row.second.severity == Severity::Error; });
    const auto fixable = std::ranges::count_if(rows, [](const auto& row) { return row.second.fixable; });
    summary_->setText(
        rows.empty()
            ? whenEmpty
            : tr("Errors: %1. Warnings: %2. Repairable: %3.").arg(errors).arg(std::ssize(rows) - errors).arg(fixable));
    Q_EMIT countChanged(static_cast<int>(rows.size()), std::ranges::any_of(rows, [](const auto& row) {
                            return row.second.severity != Severity::Note;
                        }));
}

bool ProblemsPanel::hasFixable() const {
    return open_ && std::ranges::any_of(open_.document->problems(open_.member), &Problem::fixable);
}

void ProblemsPanel::jumpTo(int row) {
    const auto& [location, problem] = model_->rows[row];
    pendingJump_ = {location, problem.entry};
    finishJump();
}

void ProblemsPanel::finishJump() {
    if (!pendingJump_)
        return;
    Workspace& workspace = context_.workspace;
    const auto [location, entry] = *pendingJump_;
    NodePtr holder = open_ && open_.location() == location ? workspace.nodeOf(open_) : workspace.nodeAt(location);
    if (!holder)
        holder = workspace.nodeAt({location.file});
    if (holder && holder->isUnopened())
        return workspace.load(holder);
    pendingJump_.reset();
    if (!holder)
        return;
    // A report read the archive afresh, so there only the name is the same.
    NodePtr best;
    holder->forEach([&, wanted = entry](Node& node) {
        if (wanted && node.entry && (node.entry->id == wanted->id || (!best && node.entry->name == wanted->name)))
            best = node.shared_from_this();
    });
    Q_EMIT nodeWanted(best ? best : holder);
}

} // namespace tessera::ui

#include "ui/browser/quick_open.h"

#include "ui/browser/node_models.h"
#include "ui/common/icons.h"
#include "ui/model/opener.h"
#include "ui/model/search.h"

#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>
#include <QVBoxLayout>

namespace tessera::ui {

QuickOpen::QuickOpen(const Context& context)
    : QDialog(context.window), tree_(context.tree), query_(new QLineEdit), list_(new QListWidget) {
    setWindowTitle(tr("Go to Entry"));
    resize(560, 380);
    query_->setPlaceholderText(tr("Part of a name"));
    query_->setAccessibleName(tr("Name"));
    list_->setAccessibleName(tr("Matches"));
    list_->setFocusPolicy(Qt::NoFocus);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(query_);
    layout->addWidget(list_);
    connect(query_, &QLineEdit::textChanged, this, &QuickOpen::search);
    connect(query_, &QLineEdit::returnPressed, this, &QDialog::accept);
    connect(list_, &QListWidget::itemClicked, this, &QDialog::accept);
    connect(&tree_, &RowTree::changed, this, [this](const Node&, bool hasNewRows) {
        if (hasNewRows)
            search();
    });
    context.opener.loadAll();
    search();
}

NodePtr QuickOpen::chosen() const {
    return list_->currentRow() >= 0 && matches_[list_->currentRow()]->parent ? matches_[list_->currentRow()] : nullptr;
}

void QuickOpen::search() {
    constexpr std::size_t mostShown = 100;
    const QStringList words = query_->text().split(' ', Qt::SkipEmptyParts);
    matches_.clear();
    tree_.root().forEach([&](Node& node) {
        const auto hasWord = [&](const QString& word) { return containsWord(node.label, word); };
        if ((node.entry() || node.kind == Node::Kind::File || node.kind == Node::Kind::Unit) &&
            std::ranges::all_of(words, hasWord))
            matches_.push_back(node.shared_from_this());
    });
    // Within a rank, the shortest names are the closest matches.
    if (!words.isEmpty()) {
        std::ranges::stable_sort(matches_, {}, [](const NodePtr& node) { return node->label.size(); });
        rankByUse(matches_);
    }
    matches_.resize(std::min(matches_.size(), mostShown));
    list_->clear();
    for (const NodePtr& node : matches_) {
        const QString place = node->entry() ? node->owningArchive().name() : node->parent->title();
        new QListWidgetItem(icon(iconNameOf(*node)), place.isEmpty() ? node->label : node->label + "   —   " + place,
                            list_);
    }
    list_->setCurrentRow(0);
}

void QuickOpen::keyPressEvent(QKeyEvent* event) {
    const int step = event->key() == Qt::Key_Down ? 1 : event->key() == Qt::Key_Up ? -1 : 0;
    if (step != 0 && list_->count() > 0)
        list_->setCurrentRow(std::clamp(list_->currentRow() + step, 0, list_->count() - 1));
    else
        QDialog::keyPressEvent(event);
}

} // namespace tessera::ui

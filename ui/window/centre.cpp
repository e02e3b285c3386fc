#include "ui/window/centre.h"

#include "ui/browser/gallery_panel.h"
#include "ui/common/actions.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

#include <QAction>
#include <QApplication>
#include <QKeyEvent>

namespace tessera::ui {
namespace {

/// Null unless the node is, or lies in, an archive that can be seen whole.
const Format* sheetFormatOf(const Node& node) {
    const ArchiveRef open = node.nearestArchive();
    return open && (open.format().isAtlas() || !open.archive()->views().empty()) ? &open.format() : nullptr;
}

} // namespace

Centre::Centre(const Context& context, Actions& actions)
    : context_(context), toggle_(actions[Act::Gallery]), gallery_(new GalleryPanel(context)),
      viewer_(new ViewerPanel(context)) {
    addWidget(gallery_);
    addWidget(viewer_);
    actions.bind(
        Act::Gallery, [this] { toggle(); }, [&] { return context.selection.current() != nullptr; });
    connect(gallery_, &GalleryPanel::activated, this, &Centre::open);
    connect(&context.selection, &Selection::picked, this, &Centre::followPick);
    connect(&context.selection, &Selection::contentChanged, this, &Centre::followContent);
    connect(&context.tree, &RowTree::filterChanged, this, [this] {
        if (!context_.tree.filter().isEmpty())
            showGallery(true);
    });
    showGallery(true);
}

bool Centre::showsGallery() const {
    return currentWidget() == gallery_;
}

void Centre::showGallery(bool gallery) {
    const bool hadFocus = isAncestorOf(QApplication::focusWidget());
    setCurrentWidget(gallery ? static_cast<QWidget*>(gallery_) : viewer_);
    viewer_->setActive(!gallery);
    toggle_->setChecked(gallery && context_.selection.current());
    setFocusProxy(currentWidget());
    if (hadFocus && !currentWidget()->isAncestorOf(QApplication::focusWidget()))
        setFocus();
}

void Centre::followPick(const QObject* source) {
    decidedFor_ = context_.selection.current();
    if (source == gallery_ || source == viewer_ || source == &context_.selection)
        awaitsOpening_ = false;
    else
        decide();
}

void Centre::followContent() {
    const bool isNewNode = decidedFor_.lock() != context_.selection.current();
    decidedFor_ = context_.selection.current();
    if (awaitsOpening_)
        return decide();
    // Queued, since the edit that took the row away may go on to select another, as a rename does.
    if (isNewNode && !showsGallery())
        QMetaObject::invokeMethod(
            this,
            [this, row = decidedFor_] {
                if (row.lock() == context_.selection.current())
                    decide();
            },
            Qt::QueuedConnection);
}

void Centre::decide() {
    const NodePtr& node = context_.selection.current();
    awaitsOpening_ = node && node->isUnopened();
    if (!node || (!node->failure.isEmpty() && node->kind != Node::Kind::Folder))
        return showGallery(!node);
    if (const Format* sheet = sheetFormatOf(*node))
        return showGallery(galleryFormats_.contains(sheet));
    if (context_.selection.nodes().size() <= 1)
        showGallery(node->isContainer());
}

void Centre::open(const NodePtr& node) {
    if (!node->parent)
        return;
    if (node->isContainer())
        return context_.selection.set(node);
    if (context_.selection.current() != node)
        context_.selection.move({node}, node);
    showGallery(false);
}

void Centre::openFirstMatch() {
    if (gallery_->nodes().empty())
        return;
    open(NodePtr(gallery_->nodes().front()));
    setFocus();
}

NodePtr Centre::pictureAt(const QPoint& screenPosition) const {
    const NodePtr node = showsGallery() ? gallery_->nodeAt(screenPosition) : viewer_->spriteAt(screenPosition);
    return node && !node->isContainer() ? node : nullptr;
}

void Centre::markDropTarget(const NodePtr& node) {
    gallery_->markDropTarget(node);
    viewer_->markDropTarget(node && node->entry() ? node->entry()->id : 0);
}

void Centre::toggle() {
    const NodePtr node = context_.selection.current();
    const bool gallery = !showsGallery();
    const Format* sheet = sheetFormatOf(*node);
    if (sheet && gallery)
        galleryFormats_.insert(sheet);
    else
        galleryFormats_.erase(sheet);
    if (gallery || sheet || !node->isContainer())
        showGallery(gallery);
    else if (const auto first = std::ranges::find(gallery_->nodes(), false, &Node::isContainer);
             first != gallery_->nodes().end())
        open(NodePtr(*first));
    toggle_->setChecked(showsGallery());
    setFocus();
}

void Centre::goBack() {
    if (!showsGallery())
        return showGallery(true);
    // Up past the folders that only lead here, since they show the same.
    const NodePtr from = gallery_->scope();
    Node* above = from ? from->parent : nullptr;
    while (above && above->parent && above->parent->parent && above->shown.size() == 1 && !from->canOpen())
        above = above->parent;
    if (!above || !above->parent)
        return;
    context_.selection.set(above->shared_from_this());
    if (gallery_->rowOf(*from) >= 0)
        context_.selection.move({from}, from);
}

void Centre::step(int by) {
    const Nodes& nodes = gallery_->nodes();
    const NodePtr& current = context_.selection.current();
    int row = (current ? gallery_->rowOf(*current) : -1) + by;
    while (row >= 0 && row < std::ssize(nodes) && nodes[row]->isContainer())
        row += by;
    if (row >= 0 && row < std::ssize(nodes))
        context_.selection.move({nodes[row]}, nodes[row]);
}

void Centre::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape || (event->key() == Qt::Key_Backspace && showsGallery()))
        goBack();
    else if (!showsGallery() && (event->key() == Qt::Key_PageUp || event->key() == Qt::Key_PageDown))
        step(event->key() == Qt::Key_PageUp ? -1 : 1);
    else
        QStackedWidget::keyPressEvent(event);
}

} // namespace tessera::ui

#include "ui/window/centre.h"

#include "core/store/folder_scan.h"
#include "ui/browser/gallery_panel.h"
#include "ui/common/actions.h"
#include "ui/model/node_kinds.h"
#include "ui/model/selection.h"
#include "ui/viewer/viewer_panel.h"

#include <QAction>
#include <QKeyEvent>

namespace tessera::ui {
namespace {

/// Null unless the node is, or lies in, an archive that can be seen whole.
const Format* sheetFormatOf(const Node& node) {
    const ArchiveRef open = node.nearestArchive();
    return open && (open.format().isAtlas() || !open.archive()->views().empty()) ? &open.format() : nullptr;
}

bool isMod(const NodePtr& node) {
    return node && node->as<FolderNode>() && node->as<FolderNode>()->mod;
}

} // namespace

Centre::Centre(const Context& context, Actions& actions, QWidget* overview, QWidget* model, QWidget* bar)
    : context_(context), actions_(actions), overview_(overview), gallery_(new GalleryPanel(context)),
      viewer_(new ViewerPanel(context)), model_(model), bar_(bar), stepping_(context.jobs) {
    setChildrenCollapsible(false);
    for (QWidget* page : std::initializer_list<QWidget*>{overview_, gallery_, viewer_, model_, bar_})
        addWidget(page);
    const auto hasSubject = [&] { return context.selection.current() != nullptr; };
    actions.bind(
        Act::Gallery, [this] { switchTo(!showsGallery()); }, hasSubject);
    actions.bind(
        Act::Picture, [this] { switchTo(false); }, hasSubject);
    actions.bind(
        Act::Split,
        [this] {
            isSplit_ = !isSplit_;
            arrange();
        },
        hasSubject);
    connect(gallery_, &GalleryPanel::activated, this, &Centre::open);
    connect(&context.selection, &Selection::picked, this, &Centre::followPick);
    connect(&context.selection, &Selection::contentChanged, this, &Centre::followContent);
    connect(viewer_, &ViewerPanel::comparingChanged, this, [this] {
        if (viewer_->isComparing()) {
            showsBar_ = false;
            showPage(Page::Picture);
        } else if (const NodePtr& node = context_.selection.current(); viewer_->isVisible() && node) {
            // Queued, since the pick that has ended it may decide otherwise.
            QMetaObject::invokeMethod(
                this,
                [this, node] {
                    if (node == context_.selection.current() && !viewer_->isComparing() &&
                        (node->isContainer() || node->isModel()))
                        decide();
                },
                Qt::QueuedConnection);
        }
    });
    connect(&context.workspace, &Workspace::opened, this, [this] {
        showsBar_ &= isSplit_;
        arrange();
    });
    connect(&context.tree, &RowTree::filterChanged, this, [this] {
        if (context_.tree.filter().isEmpty())
            return;
        showsBar_ &= isSplit_;
        showGallery(true);
    });
    showGallery(true);
}

bool Centre::isOverGallery(const QPoint& screenPosition) const {
    return gallery_->isVisible() && gallery_->rect().contains(gallery_->mapFromGlobal(screenPosition));
}

void Centre::showPage(Page page) {
    page_ = page;
    arrange();
}

void Centre::toggleBar() {
    showsBar_ = !showsBar_;
    if (const NodePtr& node = context_.selection.current())
        barTop_ = node->top().shared_from_this();
    arrange();
    (showsBar_ ? bar_ : this)->setFocus();
}

void Centre::arrange() {
    const bool hadFocus = isAncestorOf(window()->focusWidget());
    QWidget* picture =
        context_.selection.current() && context_.selection.current()->isModel() && !viewer_->isComparing() ? model_
                                                                                                           : viewer_;
    QWidget* page = std::array<QWidget*, 3>{overview_, gallery_, picture}[static_cast<std::size_t>(page_)];
    QList<QWidget*> wanted{showsBar_ && !isSplit_ ? bar_ : page};
    if (isSplit_ && showsBar_)
        wanted << bar_;
    else if (isSplit_ && page != overview_)
        wanted << (page == gallery_ ? picture : gallery_);

    bool hasChanged = false;
    for (int index = 0; index < count(); ++index) {
        hasChanged |= widget(index)->isHidden() == wanted.contains(widget(index));
        widget(index)->setVisible(wanted.contains(widget(index)));
    }
    setOrientation(showsBar_ ? Qt::Vertical : Qt::Horizontal);
    // These are shares. The bar is wide and low.
    if (hasChanged)
        setSizes({2000, 2000, 2000, 2000, 1400});
    viewer_->setActive(wanted.contains(viewer_));
    const bool hasSubject = context_.selection.current() != nullptr;
    actions_[Act::Gallery]->setChecked(wanted.contains(gallery_) && hasSubject);
    actions_[Act::Picture]->setChecked(wanted.contains(picture));
    actions_[Act::CommandBar]->setChecked(showsBar_);
    actions_[Act::Split]->setChecked(isSplit_);
    setFocusProxy(wanted.front());
    const auto hasFocus = [this](const QWidget* each) { return each->isAncestorOf(window()->focusWidget()); };
    if (hadFocus && std::ranges::none_of(wanted, hasFocus))
        setFocus();
}

void Centre::followPick(const QObject* source) {
    const NodePtr& node = context_.selection.current();
    decidedFor_ = node;
    skipsOverview_ = false;
    // The bar stays for what it can show: sprites, whatever an edit selects, and a picture that may be dragged onto it.
    const bool isOfAtlas = node && node->nearestArchive() && node->nearestArchive().format().isAtlas();
    const bool isPictureFromOutside = node && !node->isContainer() && &node->top() != barTop_.lock().get();
    if (!isSplit_ && !isOfAtlas && !(node && node->kind == Node::Kind::Unit) && !isPictureFromOutside &&
        source != &context_.selection)
        showsBar_ = false;
    if (source == gallery_ || source == viewer_ || source == &context_.selection) {
        awaitsOpening_ = false;
        showPage(page_ == Page::Overview && !isMod(node) ? Page::Gallery : page_);
    } else {
        decide();
        arrange();
    }
}

void Centre::followContent() {
    const bool isNewNode = decidedFor_.lock() != context_.selection.current();
    decidedFor_ = context_.selection.current();
    // A folder is known to be a mod only a moment after it has opened.
    if (awaitsOpening_ || (page_ != Page::Overview && isMod(context_.selection.current()) && !skipsOverview_))
        return decide();
    // Queued, since the edit that took the row away may go on to select another, as a rename does.
    if (isNewNode && page_ != Page::Gallery)
        QMetaObject::invokeMethod(
            this,
            [this, row = decidedFor_] {
                if (row.lock() == context_.selection.current())
                    decide();
            },
            Qt::QueuedConnection);
}

void Centre::decide() {
    if (viewer_->isComparing())
        return;
    const NodePtr& node = context_.selection.current();
    awaitsOpening_ = node && node->isUnopened();
    if (!node || (!node->failure.isEmpty() && node->kind != Node::Kind::Folder))
        return showGallery(!node);
    if (isMod(node) && !skipsOverview_ && context_.tree.filter().isEmpty() && context_.selection.nodes().size() <= 1)
        return showPage(Page::Overview);
    if (const Format* sheet = sheetFormatOf(*node))
        return showGallery(galleryFormats_.contains(sheet));
    if (context_.selection.nodes().size() <= 1 || page_ == Page::Overview)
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
    const NodePtr node =
        isOverGallery(screenPosition) ? gallery_->nodeAt(screenPosition) : viewer_->spriteAt(screenPosition);
    return node && !node->isContainer() ? node : nullptr;
}

void Centre::markDropTarget(const NodePtr& node) {
    gallery_->markDropTarget(node);
    viewer_->markDropTarget(node && node->entry() ? node->entry()->id : 0);
}

void Centre::switchTo(bool gallery) {
    const NodePtr node = context_.selection.current();
    showsBar_ &= isSplit_;
    skipsOverview_ = true;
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
    arrange();
    setFocus();
}

void Centre::goBack() {
    if (viewer_->isComparing())
        return viewer_->endComparison();
    if (showsBar_ && !isSplit_)
        return toggleBar();
    if (page_ == Page::Overview)
        return;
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
    if (viewer_->isComparing())
        return;
    if (current && current->isTopLevel() && current->isPictureFile() && !current->location().file.empty())
        return stepThroughFolder(by);
    int row = (current ? gallery_->rowOf(*current) : -1) + by;
    while (row >= 0 && row < std::ssize(nodes) && nodes[row]->isContainer())
        row += by;
    if (row >= 0 && row < std::ssize(nodes))
        context_.selection.move({nodes[row]}, nodes[row]);
}

void Centre::stepThroughFolder(int by) {
    const NodePtr from = context_.selection.current();
    // Keys that come while the next one opens add up.
    stepsAsked_ = (std::exchange(steppedFrom_, from).lock() == from ? stepsAsked_ : 0) + by;
    stepping_.run(
        {}, [file = from->location().file, by = stepsAsked_](Progress&) { return pictureBeside(file, by); },
        [this, from, by](const std::optional<Path>& next) {
            if (!next) {
                stepsAsked_ = 0;
                return context_.say(by > 0 ? tr("This is the last picture of its folder.")
                                           : tr("This is the first picture of its folder."));
            }
            context_.opener.open(*next, [this, from] {
                const NodePtr now = context_.selection.current();
                steppedFrom_.reset();
                for (const NodePtr& row : {from, std::exchange(steppedTo_, now).lock()}) {
                    const ArchiveRef left = row && row->parent && row != now ? row->ownArchive() : ArchiveRef();
                    if (left && left.document->isPristine() && !left.document->isWatched())
                        context_.workspace.close(row);
                }
            });
        });
}

void Centre::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape || (event->key() == Qt::Key_Backspace && showsGallery()))
        goBack();
    else if (page_ == Page::Picture && (event->key() == Qt::Key_PageUp || event->key() == Qt::Key_PageDown))
        step(event->key() == Qt::Key_PageUp ? -1 : 1);
    else
        QSplitter::keyPressEvent(event);
}

} // namespace tessera::ui

#include "ui/model/folder_watcher.h"

#include <QElapsedTimer>
#include <QTimer>

namespace tessera::ui {
namespace {

constexpr int shortestPause = 1500;

std::size_t signatureOf(const std::vector<FolderRow>& rows) {
    std::size_t signature = 1;
    for (const FolderRow& row : rows) {
        const os::FileStamp stamp = row.stamp.value_or(os::FileStamp());
        signature =
            qHashMulti(signature, std::hash<std::string>()(row.name), stamp.size, stamp.modified, stamp.identity);
    }
    return signature;
}

/// Whether the rows are those of the first, quick listing, which lacked only the stamps.
bool takesStamps(Node& top, const std::vector<FolderRow>& rows) {
    std::unordered_map<Path::string_type, Node*> files;
    top.forEach([&](Node& node) {
        if (node.kind == Node::Kind::File)
            files.emplace(node.place.file.native(), &node);
    });
    const auto isKnown = [&](const FolderRow& row) { return files.contains(row.found.path.native()); };
    if (files.size() != rows.size() || !std::ranges::all_of(rows, isKnown))
        return false;
    for (const FolderRow& row : rows)
        files.at(row.found.path.native())->stamp = row.stamp;
    return true;
}

} // namespace

FolderWatcher::FolderWatcher(Workspace& workspace, Jobs& jobs)
    : workspace_(workspace), jobs_(jobs), timer_(new QTimer(this)) {
    connect(timer_, &QTimer::timeout, this, &FolderWatcher::lookAtAll);
    connect(&workspace, &Workspace::opened, this, [this] { timer_->start(shortestPause / 3); });
}

void FolderWatcher::refresh(const NodePtr& folder) {
    Node* top = folder.get();
    while (top->parent && top->parent->parent)
        top = top->parent;
    if (top->kind != Node::Kind::Folder)
        return;
    folder->forEach([](Node& node) {
        if (node.kind == Node::Kind::File)
            node.stamp = os::FileStamp();
    });
    signatures_[top->shared_from_this()] = 0;
    lookAt(top->shared_from_this());
}

void FolderWatcher::lookAtAll() {
    std::erase_if(signatures_, [](const auto& known) { return known.first.expired(); });
    if (running_ > 0)
        return;
    for (const NodePtr& top : workspace_.root().children)
        if (top->kind == Node::Kind::Folder)
            lookAt(top);
}

void FolderWatcher::lookAt(const NodePtr& top) {
    struct Look {
        std::vector<FolderRow> rows;
        std::size_t signature;
        qint64 milliseconds;
    };
    ++running_;
    const auto work = [folder = top->place.file, supplied = top->supplied](Progress& progress) {
        QElapsedTimer clock;
        clock.start();
        auto look = std::make_shared<Look>(
            Look{supplied ? restamped(*supplied, progress) : folderRowsOf(folder, true, progress)});
        look->signature = signatureOf(look->rows);
        look->milliseconds = clock.elapsed();
        return look;
    };
    const auto done = [this, waiting = std::weak_ptr(top),
                       supplied = top->supplied](const std::shared_ptr<Look>& look) {
        --running_;
        // A large or distant folder is looked at less often.
        timer_->start(static_cast<int>(std::max<qint64>(shortestPause, 20 * look->milliseconds)));
        const NodePtr folder = waiting.lock();
        if (!folder || !folder->parent || folder->supplied != supplied)
            return;
        const auto [known, isFirst] = signatures_.try_emplace(folder, 0);
        if (std::exchange(known->second, look->signature) == look->signature ||
            (isFirst && takesStamps(*folder, look->rows)))
            return;
        workspace_.showRows(*folder, look->rows);
    };
    jobs_.run({}, this, work, done, [this](const Error&) { --running_; });
}

} // namespace tessera::ui

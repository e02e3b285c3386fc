#include "ui/model/facts_fetcher.h"

#include "core/io/progress.h"

namespace tessera::ui {
namespace {

constexpr const char* hasProblems = "has:problems";

bool isFaulty(const Node& node) {
    const ArchiveRef owner = node.owningArchive();
    const ArchiveRef own = node.ownArchive();
    return !node.failure.isEmpty() || (node.facts && node.facts->hasWarning) ||
           (own && !own.document->problems(own.member).empty()) ||
           (node.entry() && owner.document->hasProblem(owner.member, node.entry()->id));
}

} // namespace

FactsFetcher::FactsFetcher(Jobs& jobs, Documents& documents, RowTree& tree) : jobs_(jobs), tree_(tree) {
    tree.setMark(hasProblems, isFaulty);
    connect(&tree, &RowTree::changed, this, &FactsFetcher::serveConditions);
    connect(&documents, &Documents::problemsChanged, this, [this] {
        if (tree_.filter().has(hasProblems))
            tree_.refilterSoon();
    });
}

void FactsFetcher::serveConditions() {
    if (!tree_.filter().hasConditions())
        return;
    Nodes files;
    tree_.root().forEach([&](Node& node) {
        if (const ArchiveRef archive = tree_.filter().has(hasProblems) ? node.ownArchive() : ArchiveRef())
            archive.document->findProblems(archive.member);
        if (!node.facts && !node.isContainer() && !(node.entry() && node.entry()->position))
            files.push_back(node.shared_from_this());
    });
    fetch(files);
}

void FactsFetcher::fetch(const Nodes& nodes) {
    std::vector<std::weak_ptr<Node>> waiting;
    Entries entries;
    for (const NodePtr& node : nodes) {
        if (EntryPtr entry = node->facts ? nullptr : node->content(); entry && !fetching_.contains(entry.get())) {
            fetching_.insert(entry.get());
            waiting.push_back(node);
            entries.push_back(std::move(entry));
        }
    }
    if (entries.empty())
        return;
    const auto work = [entries](Progress& progress) {
        std::vector<PictureFacts> facts(entries.size());
        parallelFor(entries.size(), [&](std::size_t i) {
            progress.throwIfCancelled();
            try {
                facts[i] = factsOf(*entries[i]);
            } catch (const Error&) {
                facts[i].hasWarning = true;
            }
        });
        return facts;
    };
    jobs_.run({}, this, work, [this, waiting, entries](std::vector<PictureFacts> facts) {
        for (std::size_t i = 0; i < entries.size(); ++i) {
            fetching_.erase(entries[i].get());
            if (const NodePtr node = waiting[i].lock(); node && node->parent && node->content() == entries[i])
                node->facts = std::move(facts[i]);
        }
        Q_EMIT arrived();
        if (tree_.filter().hasConditions())
            tree_.refilterSoon();
    });
}

} // namespace tessera::ui

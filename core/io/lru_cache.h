#pragma once

#include "core/io/memory_budget.h"

#include <cstdint>
#include <functional>
#include <list>
#include <map>

namespace tessera {

/// Keeps the most recently used values while the memory budget has room, and always the newest one. Not thread-safe.
template <typename Key, typename Value>
class LruCache {
public:
    /// `least` is kept even beyond the budget, since a smaller cache would evict values that are still needed.
    explicit LruCache(std::size_t least, std::size_t most) : least_(least), most_(most) {}
    explicit LruCache(std::size_t most) : LruCache(most / 2, most) {}

    /// Null when absent; valid until the next insert.
    const Value* find(const Key& key) {
        const auto found = index_.find(key);
        if (found == index_.end())
            return nullptr;
        items_.splice(items_.begin(), items_, found->second);
        return &found->second->value;
    }

    void insert(const Key& key, Value value, std::size_t cost) {
        erase(key);
        items_.push_front({key, std::move(value), cost});
        index_[key] = items_.begin();
        claim_.resize(used() + cost);
        shrink();
    }

    /// Calls visit(key, value) for each, which may change the value but not its cost.
    template <typename Visit>
    void forEach(const Visit& visit) {
        for (Item& item : items_)
            visit(item.key, item.value);
    }

    /// Keys that `isPinned` accepts are never evicted.
    void setPinned(std::function<bool(const Key&)> isPinned) { isPinned_ = std::move(isPinned); }
    void setLeast(std::size_t least) { least_ = least; }

    /// Evicts values to make room for memory that others have claimed since.
    void shrink() {
        for (auto end = items_.end(); used() > least_ && (used() > most_ || memory::shouldShrinkCaches());) {
            const auto oldest = std::prev(end);
            if (oldest == items_.begin())
                break;
            if (isPinned_ && isPinned_(oldest->key))
                end = oldest;
            else
                drop(oldest);
        }
    }

    void erase(const Key& key) {
        if (const auto found = index_.find(key); found != index_.end())
            drop(found->second);
    }

    void clear() {
        items_.clear();
        index_.clear();
        claim_.resize(0);
    }

    std::size_t used() const { return claim_.size(); }

private:
    struct Item {
        Key key;
        Value value;
        std::size_t cost;
    };
    using Position = typename std::list<Item>::iterator;

    void drop(Position item) {
        claim_.resize(used() - item->cost);
        index_.erase(item->key);
        items_.erase(item);
    }

    std::list<Item> items_;
    std::map<Key, Position> index_;
    std::function<bool(const Key&)> isPinned_;
    std::size_t least_;
    std::size_t most_;
    memory::Claim claim_{0, memory::Claim::Kind::Cache};
};

} // namespace tessera

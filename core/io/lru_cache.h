#pragma once

#include <list>
#include <map>

namespace tessera {

/// Keeps the most recently used values within a budget, and always the newest one. Not thread-safe.
template <typename Key, typename Value>
class LruCache {
public:
    explicit LruCache(std::size_t budget) : budget_(budget) {}

    /// Null when absent; valid until the next insert.
    const Value* find(const Key& key) {
        const auto found = index_.find(key);
        if (found == index_.end())
            return nullptr;
        items_.splice(items_.begin(), items_, found->second);
        return &found->second->value;
    }

    void insert(const Key& key, Value value, std::size_t cost) {
        if (const auto found = index_.find(key); found != index_.end())
            drop(found->second);
        items_.push_front({key, std::move(value), cost});
        index_[key] = items_.begin();
        used_ += cost;
        setBudget(budget_);
    }

    void setBudget(std::size_t budget) {
        budget_ = budget;
        while (used_ > budget_ && items_.size() > 1)
            drop(std::prev(items_.end()));
    }

    void clear() {
        items_.clear();
        index_.clear();
        used_ = 0;
    }

    std::size_t used() const { return used_; }

private:
    struct Item {
        Key key;
        Value value;
        std::size_t cost;
    };
    using Position = typename std::list<Item>::iterator;

    void drop(Position item) {
        used_ -= item->cost;
        index_.erase(item->key);
        items_.erase(item);
    }

    std::list<Item> items_;
    std::map<Key, Position> index_;
    std::size_t budget_;
    std::size_t used_ = 0;
};

} // namespace tessera

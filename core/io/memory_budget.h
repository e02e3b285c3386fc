#pragma once

#include <cstddef>
#include <utility>

/// One budget for all that is kept in memory beyond the work at hand. Safe from any thread.
/// Copies of files go to disk before they take a quarter of it, undo steps are dropped before they and the copies take
/// three quarters, and caches share what is left.
namespace tessera::memory {

constexpr std::size_t defaultBudget = std::size_t{256} << 20;

void setBudget(std::size_t bytes);
std::size_t budget();
std::size_t used();

bool hasRoomForCopy(std::size_t bytes);
bool shouldDropHistory();
bool shouldShrinkCaches();

/// Counts bytes against the budget for as long as it lives.
class Claim {
public:
    enum class Kind { Kept, Cache };

    explicit Claim(std::size_t bytes = 0, Kind kind = Kind::Kept) : kind_(kind) { resize(bytes); }
    Claim(Claim&& other) noexcept : bytes_(std::exchange(other.bytes_, 0)), kind_(other.kind_) {}
    Claim& operator=(Claim&& other) noexcept {
        std::swap(bytes_, other.bytes_);
        std::swap(kind_, other.kind_);
        return *this;
    }
    ~Claim() { resize(0); }

    std::size_t size() const { return bytes_; }
    void resize(std::size_t bytes);

private:
    std::size_t bytes_ = 0;
    Kind kind_;
};

} // namespace tessera::memory

#pragma once

#include <atomic>

namespace tessera::ui {

/// What a thread did before pass() comes before what another does after take(). Qt's queues see to that already, but
/// out of ThreadSanitizer's sight.
class Baton {
public:
    void pass() { passes_.fetch_add(1, std::memory_order_release); }
    void take() const { static_cast<void>(passes_.load(std::memory_order_acquire)); }

private:
    std::atomic<unsigned> passes_ = 0;
};

} // namespace tessera::ui

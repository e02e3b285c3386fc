#include "core/io/system/save_step.h"

#include "core/io/error.h"
#include "core/io/system/system.h"

#include <chrono>
#include <thread>

namespace tessera {

std::function<void(std::string_view)> saveStepHook;

void saveStep(std::string_view step) {
    if (saveStepHook)
        saveStepHook(step);
}

void renameWithPatience(const Path& from, const Path& to) {
    for (int wait = 10;; wait *= 3) {
        try {
            saveStep("rename");
            return os::renameFile(from, to);
        } catch (const Error&) {
            if (wait > 1000)
                throw;
            if (!saveStepHook)
                std::this_thread::sleep_for(std::chrono::milliseconds(wait));
        }
    }
}

} // namespace tessera

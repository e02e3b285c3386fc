#include "core/io/system/save_step.h"

#include "core/io/error.h"
#include "core/io/system/system.h"

#include <array>
#include <chrono>
#include <thread>

namespace tessera {

std::function<void(std::string_view)> saveStepHook;

namespace {

constexpr std::array millisecondsBetweenTries{10, 30, 90, 270, 810};

void waitFor(int milliseconds) {
    if (!saveStepHook)
        std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
}

} // namespace

void saveStep(std::string_view step) {
    if (saveStepHook)
        saveStepHook(step);
}

void renameWithRetries(const Path& from, const Path& to) {
    const auto rename = [&] {
        saveStep("rename");
        os::renameFile(from, to);
    };
    for (const int wait : millisecondsBetweenTries) {
        try {
            return rename();
        } catch (const Error&) {
            waitFor(wait);
        }
    }
    rename();
}

bool lockWithRetries(const std::function<bool()>& tryLock) {
    for (const int wait : millisecondsBetweenTries) {
        if (tryLock())
            return true;
        waitFor(wait);
    }
    return tryLock();
}

} // namespace tessera

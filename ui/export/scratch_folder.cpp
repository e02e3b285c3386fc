#include "ui/export/scratch_folder.h"

#include "core/io/streams/sink.h"
#include "ui/common/jobs.h"
#include "ui/common/text.h"

#include <QStandardPaths>

namespace tessera::ui {
namespace fs = std::filesystem;

Path ScratchFolder::root() {
    return toPath(QStandardPaths::writableLocation(QStandardPaths::CacheLocation)) / "exports";
}

ScratchFolder::ScratchFolder(Jobs& jobs) {
    jobs.start({}, &jobs, [root = root()](Progress&) {
        const auto dayAgo = fs::file_time_type::clock::now() - std::chrono::hours(24);
        std::error_code ignored;
        for (const fs::directory_entry& folder : fs::directory_iterator(root, ignored)) {
            // An editor may still be saving to a file in an old folder.
            const auto isRecent = [&](const fs::directory_entry& entry) {
                return entry.last_write_time(ignored) > dayAgo;
            };
            if (!isRecent(folder) && std::ranges::none_of(fs::directory_iterator(folder, ignored), isRecent))
                fs::remove_all(folder, ignored);
        }
        return nullptr;
    });
}

std::function<Path()> ScratchFolder::nextFolder() const {
    return [root = root()] {
        fs::create_directories(root);
        fs::permissions(root, fs::perms::owner_all);
        Path folder = root / randomToken();
        fs::create_directory(folder);
        return folder;
    };
}

} // namespace tessera::ui

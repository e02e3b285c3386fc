#include "ui/documents/write_guard.h"

#include "core/game/install/chain.h"
#include "core/io/system/system.h"

namespace tessera::ui {

namespace {

/// Finding the game of a file lists the folders above it, and one save may write thousands of files into one folder.
class GameFinder {
public:
    std::optional<Path> gameOwning(const Path& file, const Path& realPath) {
        const std::lock_guard lock(mutex_);
        const auto [known, isNew] = byFolder_.try_emplace({file.parent_path(), realPath.parent_path()});
        if (isNew)
            known->second = game::gameOwning(file);
        return known->second;
    }

private:
    std::mutex mutex_;
    std::map<std::pair<Path, Path>, std::optional<Path>> byFolder_;
};

} // namespace

WriteCheck writeGuard(const Documents& documents, const Document* writer, Consents consents) {
    std::vector<Location> edited;
    std::set<Path> editedInFolders;
    for (const Document* other : documents.all()) {
        if (other == writer || !other->hasWork() || !other->key().borrower.empty())
            continue;
        edited.push_back(other->key().source);
        for (const auto& [path, change] : other->unsavedFiles())
            editedInFolders.insert(path);
    }
    // An atlas's image may lie in another mod than its MTD.
    std::vector<Path> doubtful;
    if (writer && writer->editedFor().isUnknown)
        doubtful = writer->files();
    if (writer)
        consents.insert(writer->consents().begin(), writer->consents().end());

    return
        [edited, editedInFolders, doubtful, consents, games = std::make_shared<GameFinder>()](const Location& place) {
            const auto require = [&](const Consent& consent) {
                if (!consents.contains(consent))
                    consent.demand(place);
            };
            const Path file = os::realPath(place.file);
            const std::optional<Path> mod = game::folderAboveData(file);
            const auto liesInMod = [&](const Path& own) { return game::folderAboveData(os::realPath(own)) == mod; };
            if (const std::optional<Path> owner = games->gameOwning(place.file, file))
                require({Consent::Kind::IntoGame, os::realPath(*owner)});
            else if (mod && std::ranges::any_of(doubtful, liesInMod))
                require({Consent::Kind::IntoUnknownMod, *mod});
            if (editedInFolders.contains(file))
                require({Consent::Kind::IntoEditedFile, file});
            for (const Location& other : edited)
                if (other.file == file && (!other.isMember() || other.member == place.member))
                    require({Consent::Kind::IntoEditedFile, file});
        };
}

} // namespace tessera::ui

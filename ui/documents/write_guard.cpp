#include "ui/documents/write_guard.h"

#include "core/game/chain.h"
#include "core/io/system.h"

namespace tessera::ui {

WriteCheck writeGuard(const Documents& documents, const Document* writer, Consents consents) {
    std::vector<Location> edited;
    for (const Document* other : documents.all())
        if (other != writer && other->hasWork() && other->key().borrower.empty())
            edited.push_back(other->key().source);
    // An atlas's image may lie in another mod than its MTD.
    std::vector<Path> doubtful;
    if (writer && writer->editedFor().isUnknown)
        doubtful = writer->files();
    if (writer)
        consents.insert(writer->consents().begin(), writer->consents().end());

    return [edited, doubtful, consents](const Location& place) {
        const auto require = [&](const Consent& consent) {
            if (!consents.contains(consent))
                consent.demand(place);
        };
        const Path file = os::realPath(place.file);
        const std::optional<Path> mod = game::folderAboveData(file);
        const auto liesInMod = [&](const Path& own) { return game::folderAboveData(os::realPath(own)) == mod; };
        if (const std::optional<Path> owner = game::gameOwning(place.file))
            require({Consent::Kind::IntoGame, os::realPath(*owner)});
        else if (mod && std::ranges::any_of(doubtful, liesInMod))
            require({Consent::Kind::IntoUnknownMod, *mod});
        for (const Location& other : edited)
            if (other.file == file && (!other.isMember() || other.member == place.member))
                require({Consent::Kind::IntoEditedFile, file});
    };
}

} // namespace tessera::ui

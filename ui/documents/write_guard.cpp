#include "ui/documents/write_guard.h"

#include "core/game/chain.h"
#include "core/io/system.h"

namespace tessera::ui {

std::string WriteGuard::consentFor(const Error& error) {
    const Remedy* remedy = error.remedy(Remedy::Kind::SetOption);
    const std::string key = remedy ? remedy->key : "";
    return key == intoGame || key == intoUnknownMod || key == intoEditedFile ? key : "";
}

WriteCheck WriteGuard::checkFor(const Documents& documents, const Document* writer,
                                const std::set<std::string>& consents) {
    std::vector<Location> edited;
    for (const Document* other : documents.all())
        if (other != writer && other->hasWork() && other->key().borrower.empty() && !consents.contains(intoEditedFile))
            edited.push_back(other->key().source);
    const bool guardsGame = !consents.contains(intoGame) && !(writer && writer->maySaveWithoutMod());
    const Path doubtful = guardsGame && writer && writer->editedFor().isUnknown ? writer->key().source.file : Path();

    return [edited, guardsGame, doubtful](const Location& place) {
        const auto refuse = [&](const char* key, const std::string& cause) {
            failIn(place.text(), ErrorKind::Refused, cause, {{Remedy::Kind::SetOption, key}});
        };
        const Path file = os::realPath(place.file);
        if (guardsGame && game::gameOwning(place.file))
            refuse(intoGame, "this is one of the game's own files");
        if (!doubtful.empty() && game::folderAboveData(file) &&
            game::folderAboveData(file) == game::folderAboveData(doubtful))
            refuse(intoUnknownMod, "the restored edits do not say which mod they were made for");
        for (const Location& other : edited)
            if (other.file == file && (!other.isMember() || other.member == place.member))
                refuse(intoEditedFile, "this file is open with unsaved edits of its own");
    };
}

} // namespace tessera::ui

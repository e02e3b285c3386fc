#pragma once

#include "ui/documents/documents.h"

#include <set>

namespace tessera::ui {

/// Stops a write that the user must agree to first. Its error has a SetOption remedy, with one of these keys.
struct WriteGuard {
    /// Into a game's own files.
    static constexpr const char* intoGame = "into-game";
    /// Into a mod that may be the parent of the one that restored edits were made for.
    static constexpr const char* intoUnknownMod = "into-unknown-mod";
    /// Into a file that another document has edits of.
    static constexpr const char* intoEditedFile = "into-edited-file";

    /// The key of the consent that the error asks for; empty for any other error.
    static std::string consentFor(const Error& error);
    /// `writer` is null for a write that is no document's save.
    static WriteCheck checkFor(const Documents& documents, const Document* writer,
                               const std::set<std::string>& consents);
};

} // namespace tessera::ui

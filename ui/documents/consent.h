#pragma once

#include "core/io/error.h"
#include "core/store/location.h"

#include <QString>

#include <set>

namespace tessera::ui {

/// The user's agreement to one kind of write that is otherwise stopped.
struct Consent {
    enum class Kind {
        /// Into a game's own files.
        IntoGame,
        /// Into a mod that may be the parent of the one that restored edits were made for.
        IntoUnknownMod,
        /// Into a file that another document has edits of.
        IntoEditedFile,
    };

    Kind kind;
    /// The game, the mod or the file that it holds for.
    Path subject;

    auto operator<=>(const Consent&) const = default;

    /// Throws the error that asks for it.
    [[noreturn]] void demand(const Location& place) const;
    /// Nothing for an error that asks for none.
    static std::optional<Consent> demandedBy(const Error& error);
    /// What the user must know to decide, about the file of that name.
    QString explanation(const QString& file) const;
};
using Consents = std::set<Consent>;

} // namespace tessera::ui

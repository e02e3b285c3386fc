#include "ui/documents/consent.h"

#include <QCoreApplication>

namespace tessera::ui {
namespace {

struct ConsentWords {
    Q_DECLARE_TR_FUNCTIONS(Consent)
};

constexpr std::array<std::string_view, 3> keys{"into-game", "into-unknown-mod", "into-edited-file"};

} // namespace

void Consent::demand(const Location& place) const {
    failIn(place.text(), ErrorKind::Refused, "writing here needs your agreement",
           {{Remedy::Kind::SetOption, std::string(keys[static_cast<std::size_t>(kind)]), {toUtf8(subject)}}});
}

std::optional<Consent> Consent::demandedBy(const Error& error) {
    const Remedy* remedy = error.remedy(Remedy::Kind::SetOption);
    if (!remedy)
        return std::nullopt;
    const auto key = std::ranges::find(keys, remedy->key);
    if (key == keys.end())
        return std::nullopt;
    return Consent{static_cast<Kind>(key - keys.begin()), tessera::toPath(remedy->values.at(0))};
}

QString Consent::explanation(const QString& file) const {
    switch (kind) {
    case Kind::IntoGame:
        return ConsentWords::tr(
                   "%1 lies among the game's own files. In a mod, your work leaves the game as it is, and no "
                   "update of the game undoes it.")
            .arg(file);
    case Kind::IntoUnknownMod:
        return ConsentWords::tr(
                   "These edits were restored from an older Tessera, which did not note the mod that they were made "
                   "for. If that was a submod, saving them to %1 changes its parent.")
            .arg(file);
    case Kind::IntoEditedFile:
        return ConsentWords::tr(
                   "This would change %1, which is open with unsaved edits of its own. Those stay, and can be "
                   "merged when you save them.")
            .arg(file);
    }
    return {};
}

} // namespace tessera::ui

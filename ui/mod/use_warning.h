#pragma once

#include "ui/mod/open_mods.h"

namespace tessera::ui {

/// Asks before any edit takes away a name that the mod uses, whichever command it comes from.
class UseWarning : public QObject {
    Q_OBJECT
public:
    UseWarning(const Context& context, const OpenMods& mods);

private:
    bool isAllowed(const EditTarget& target, const Changes& changes, bool areLoose) const;

    const Context& context_;
    const OpenMods& mods_;
};

} // namespace tessera::ui

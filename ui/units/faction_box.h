#pragma once

#include "core/game/models/assembly.h"

#include <QComboBox>

namespace tessera::ui {

/// Picks whose colour a model wears.
class FactionBox : public QComboBox {
    Q_OBJECT

public:
    FactionBox();

    /// Keeps the chosen faction if it is among `factions`.
    void setFactions(const std::vector<game::Faction>& factions);
    /// Nothing means each unit's own colour.
    std::optional<glm::vec3> colour() const;

private:
    std::vector<game::Faction> factions_;
};

} // namespace tessera::ui

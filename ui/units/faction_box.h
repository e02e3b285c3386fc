#pragma once

#include "core/game/models/assembly.h"

#include <QComboBox>

namespace tessera::ui {

/// Picks whose colour a model wears.
class FactionBox : public QComboBox {
    Q_OBJECT

public:
    FactionBox();

    /// The choice stays, if it is among them.
    void setFactions(const std::vector<game::Faction>& factions);
    /// Nothing for each unit's own.
    std::optional<glm::vec3> colour() const;

private:
    std::vector<game::Faction> factions_;
};

} // namespace tessera::ui

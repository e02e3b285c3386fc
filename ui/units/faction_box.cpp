#include "ui/units/faction_box.h"

#include "ui/common/text.h"

#include <QAbstractItemView>

namespace tessera::ui {

FactionBox::FactionBox() {
    setAccessibleName(tr("Faction"));
    setToolTip(tr("The team colour: its own, or a faction's as in a skirmish"));
    view()->setMinimumWidth(180);
    setFactions({});
}

void FactionBox::setFactions(const std::vector<game::Faction>& factions) {
    const QString chosen = currentText();
    const QSignalBlocker blocker(this);
    factions_ = factions;
    clear();
    addItem(tr("Own colour"));
    for (const game::Faction& faction : factions) {
        QPixmap swatch(12, 12);
        swatch.fill(QColor::fromRgbF(faction.colour.r, faction.colour.g, faction.colour.b));
        addItem(swatch, shown(faction.name));
    }
    setCurrentIndex(std::max(0, findText(chosen)));
}

std::optional<glm::vec3> FactionBox::colour() const {
    return currentIndex() > 0 ? std::optional(factions_[currentIndex() - 1].colour) : std::nullopt;
}

} // namespace tessera::ui

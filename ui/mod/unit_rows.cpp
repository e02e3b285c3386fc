#include "ui/mod/unit_rows.h"

#include <QCoreApplication>

namespace tessera::ui {

void showUnits(RowTree& tree, FolderNode& top, const game::Units& units, bool withInherited) {
    std::vector<const game::Unit*> listed;
    for (const game::Unit& unit : units.all())
        if ((withInherited || unit.layer == 0) && !equalsIgnoringCase(unit.kind, "Particle"))
            listed.push_back(&unit);
    if (listed.empty() && !top.units)
        return;
    tree.change(top, [&] {
        if (!top.units) {
            top.units = std::make_shared<UnitsNode>();
            top.units->label = QCoreApplication::translate("Mod", "Units");
            top.units->parent = &top;
            top.children.insert(top.children.begin(), top.units);
        }
        std::map<std::string, NodePtr> old;
        for (const NodePtr& row : std::exchange(top.units->children, {})) {
            row->parent = nullptr;
            old[row->as<UnitNode>()->unit().name] = row;
        }
        for (const game::Unit* unit : listed) {
            const NodePtr row = old.contains(unit->name) ? old[unit->name] : std::make_shared<UnitNode>();
            row->as<UnitNode>()->setUnit(*unit);
            top.units->adopt(row);
        }
        if (listed.empty()) {
            std::erase(top.children, top.units);
            std::exchange(top.units, nullptr)->parent = nullptr;
        }
    });
}

} // namespace tessera::ui

#pragma once

#include "core/archive/import.h"

namespace tessera::samples {

/// The parts of the sample mod's command bar, all of our own drawing.

/// For the variants 0 and 1.
constexpr const char* dashboardNames[] = {"Dashboard_Blue.dds", "Dashboard_Red.dds"};
Image dashboard(int variant, int scale);
/// Those of the buttons.
Imports orderSprites();
Bytes tacticalShell();
Bytes galacticShell();
std::string componentsXml();

} // namespace tessera::samples

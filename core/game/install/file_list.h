#pragma once

#include "core/game/install/install.h"
#include "core/game/readers/xml_scanner.h"

namespace tessera::game {

/// The files that the children of a list's root name. What is wrong with the list is added to `problems`.
std::vector<XmlScanner::Value> readFileList(const Install& install, const Hit& list, Problems& problems);

/// A warning about a file that is being read.
Problem warningAt(const Location& location, int line, std::string code, std::string message);
/// The error being handled, as a warning. Call inside a catch block. A cancellation is rethrown.
Problem unreadableAt(const Location& location);

} // namespace tessera::game

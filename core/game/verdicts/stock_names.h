#pragma once

#include <string_view>

/// Facts about the atlas of Forces of Corruption. A model-written script computed them from the stock XML.
namespace tessera::game {

/// Whether the stock XML names this sprite although the stock atlas lacks it.
bool isMissingInStock(std::string_view name);
/// Whether the executable may ask for this sprite: it is a stock sprite that no XML names, or of a family of those.
bool mayBeNamedByProgram(std::string_view name);

} // namespace tessera::game

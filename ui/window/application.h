#pragma once

namespace tessera::ui {

/// Sets its name and version, which needs no display.
void nameApplication();
/// Sets the application's name, style, theme, icon and language. Call once, before making a window.
void setUpApplication();

} // namespace tessera::ui

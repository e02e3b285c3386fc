#pragma once

namespace tessera::ui {

class Actions;
class ViewerPanel;

/// Joins the View menu and the tool choice to the viewer, and fills its tool bar.
void bindViewCommands(Actions& actions, ViewerPanel& viewer);

} // namespace tessera::ui

#pragma once

namespace tessera::ui {

class Actions;
struct Context;
class ViewerPanel;

/// Joins the View menu and the tool choice to the viewer, and fills its tool bar.
void bindViewCommands(const Context& context, Actions& actions, ViewerPanel& viewer);

} // namespace tessera::ui

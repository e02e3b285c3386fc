#pragma once

#include <QIcon>

#include <functional>

class QLayout;

namespace tessera::ui {

/// An icon of resources/icons.txt, drawn at the current size and colours so that it suits any scale and theme.
QIcon icon(const QString& name);

/// Adds a flat button with that icon, and with its name as its tooltip.
void addToolButton(QLayout& layout, const QString& iconName, const QString& name, const std::function<void()>& run);

} // namespace tessera::ui

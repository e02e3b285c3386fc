#pragma once

#include <QIcon>

#include <functional>

class QLayout;

namespace tessera::ui {

/// One of resources/icons.txt. It is drawn at the size and in the colours of the moment, so it suits any scale and
/// theme.
QIcon icon(const QString& name);

/// Adds a flat button with that icon, and with its name as its tooltip.
void addToolButton(QLayout& layout, const QString& iconName, const QString& name, const std::function<void()>& run);

} // namespace tessera::ui

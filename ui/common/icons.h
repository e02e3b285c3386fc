#pragma once

#include <QIcon>

namespace tessera::ui {

/// One of resources/icons.txt. It is drawn at the size and in the colours of the moment, so it suits any scale and
/// theme.
QIcon icon(const QString& name);

} // namespace tessera::ui

#pragma once

#include <QKeyEvent>

namespace tessera::ui {

/// In a list of names, a letter finds a name and never fires a shortcut. Returns whether the event was such a letter's.
inline bool claimsTypedLetter(QEvent& event) {
    if (event.type() != QEvent::ShortcutOverride)
        return false;
    const auto& key = static_cast<QKeyEvent&>(event);
    const bool isLetter = !key.text().isEmpty() && key.text().front().isPrint() &&
                          !(key.modifiers() & (Qt::ControlModifier | Qt::AltModifier));
    if (isLetter)
        event.accept();
    return isLetter;
}

} // namespace tessera::ui

#pragma once

#include <QKeyEvent>

namespace tessera::ui {

inline bool isTypedLetter(const QKeyEvent& key) {
    return !key.text().isEmpty() && key.text().front().isPrint() &&
           !(key.modifiers() & (Qt::ControlModifier | Qt::AltModifier));
}

/// In a list of names, a letter finds a name and never fires a shortcut. Returns whether the event was such a letter.
inline bool claimsTypedLetter(QEvent& event) {
    if (event.type() != QEvent::ShortcutOverride)
        return false;
    const bool isLetter = isTypedLetter(static_cast<QKeyEvent&>(event));
    if (isLetter)
        event.accept();
    return isLetter;
}

} // namespace tessera::ui

#pragma once

#include "ui/model/context.h"

#include <QFrame>

class QLabel;

namespace tessera::ui {

class Actions;

/// Above the viewer: says that the current archive lacks its image or was changed by another program, and offers the
/// way on.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner(const Context& context, const Actions& actions);

private:
    void refresh();

    const Context& context_;
    QLabel* text_;
    QList<QWidget*> buttons_;
};

} // namespace tessera::ui

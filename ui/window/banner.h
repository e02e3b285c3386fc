#pragma once

#include "ui/model/context.h"

#include <QFrame>

class QLabel;

namespace tessera::ui {

class Actions;

/// Above the centre: says that the current archive lacks its image or was changed by another program, and offers the
/// way on.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner(const Context& context, const Actions& actions);

    /// They stay until dismissed, or until the next ones come. With none, nothing changes.
    void showCautions(const QStringList& lines);

private:
    void refresh();

    const Context& context_;
    QLabel* text_;
    QList<QWidget*> buttons_;
    QWidget* dismiss_;
    QString cautions_;
};

} // namespace tessera::ui

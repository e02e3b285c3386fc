#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QFrame>

class QLabel;
class QToolButton;

namespace tessera::ui {

class Actions;
class SaveFlow;

/// Above the centre: says that the current archive lacks its image or was changed by another program, and offers a
/// remedy.
class Banner : public QFrame {
    Q_OBJECT

public:
    Banner(const Context& context, const Actions& actions, SaveFlow& saving);

    /// The warnings stay until they are dismissed or replaced, or their subject is left. An empty list changes nothing.
    void showWarnings(const QStringList& lines);

Q_SIGNALS:
    /// Another archive or open folder is the current one, or a step was undone or redone.
    void subjectLeft();

private:
    void refresh();
    void followSelection();
    void leaveSubject();

    const Context& context_;
    QLabel* text_;
    QWidget* locate_ = nullptr;
    QWidget* merge_ = nullptr;
    QToolButton* overwrite_ = nullptr;
    QWidget* saveAs_ = nullptr;
    QWidget* reload_ = nullptr;
    QWidget* dismiss_ = nullptr;

    QString warnings_;
    bool areOfEdit_ = false;
    std::weak_ptr<const Node> subject_;
};

} // namespace tessera::ui

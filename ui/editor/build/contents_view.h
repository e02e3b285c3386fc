#pragma once

#include "core/tasks/pack.h"

#include <QWidget>

class QLabel;
class QStringListModel;

namespace tessera::ui {

/// Lists the files that a build would take, and says what it would leave out.
class ContentsView : public QWidget {
    Q_OBJECT

public:
    ContentsView();

    void showContents(const PackContents& contents);
    void showNothing(const QString& reason);

private:
    QLabel* summary_;
    QStringListModel* files_;
    QLabel* warnings_;
};

} // namespace tessera::ui

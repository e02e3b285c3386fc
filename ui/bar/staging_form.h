#pragma once

#include "core/game/bar/staging.h"

#include <QWidget>

class QComboBox;

namespace tessera::ui {

/// The choice of shell, variant, screen and state.
class StagingForm : public QWidget {
    Q_OBJECT

public:
    StagingForm();

    /// `bar` says which shells and variants there are.
    void showStaging(const game::Staging& staging, const game::CommandBar& bar);

Q_SIGNALS:
    /// `change` sets what the user has chosen.
    void chosen(const std::function<void(tessera::game::Staging&)>& change);

private:
    void takeScreen();

    QComboBox* shell_;
    QComboBox* variant_;
    QComboBox* screen_;
    QComboBox* state_;
    Size shownScreen_;
};

} // namespace tessera::ui

#pragma once

#include "core/game/install/chain.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QComboBox;
class QDialogButtonBox;
class QLabel;
class QListWidget;

namespace tessera::ui {

/// Shows the game and the parents that were found for a mod, and lets the user correct them.
class ChainDialog : public QDialog {
    Q_OBJECT

public:
    ChainDialog(QWidget* parent, Jobs& jobs, Path mod, game::ChainHints hints);

    const game::ChainHints& hints() const { return hints_; }

private:
    void find();
    void showChain(const game::Chain& chain);
    void changeParents(const std::function<void(std::vector<Path>&, int row)>& change);

    LatestJob finding_;
    Path mod_;
    game::ChainHints hints_;
    std::vector<Path> parentFolders_;
    QListWidget* parents_;
    QComboBox* variant_;
    QLabel* game_;
    QLabel* explanation_;
    QDialogButtonBox* buttons_;
};

} // namespace tessera::ui

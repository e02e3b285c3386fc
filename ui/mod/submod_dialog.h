#pragma once

#include "core/game/install/folders.h"
#include "ui/common/jobs.h"

#include <QDialog>

class QComboBox;
class QDialogButtonBox;
class QLabel;
class QLineEdit;

namespace tessera::ui {

struct InstalledMods {
    std::vector<Path> games;
    std::vector<game::InstalledMod> mods;
};
/// Returns the search of this computer and of the game that was last chosen, for a worker.
std::function<InstalledMods(Progress&)> searchForMods();

/// Asks for the name, the parent and the place of a new mod, and makes it.
class SubmodDialog : public QDialog {
    Q_OBJECT

public:
    /// `current` is offered as the parent, whether it is installed or not.
    SubmodDialog(QWidget* parent, Jobs& jobs, std::optional<game::InstalledMod> current);

    void accept() override;

Q_SIGNALS:
    void created(const tessera::Path& realFolder);

private:
    void offer(InstalledMods installed, const std::optional<game::InstalledMod>& current);
    void describe();

    std::vector<game::InstalledMod> parents_;
    QLineEdit* name_;
    QComboBox* parent_;
    QLineEdit* place_;
    QLabel* status_;
    QDialogButtonBox* buttons_;
    LatestJob job_;
    LatestJob looking_;
};

} // namespace tessera::ui

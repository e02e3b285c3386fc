#pragma once

#include "core/archive/interim.h"
#include "ui/common/jobs.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace tessera::ui {

class PicturePair;

/// For a build that improves by degrees: each original beside its result so far, and a way to stop and keep that.
/// It stays hidden for any other build.
class InterimView : public QWidget {
    Q_OBJECT

public:
    InterimView();

    /// Null stops watching.
    void watch(ProgressPtr progress);

private:
    void poll();
    void showPicture(bool keepPosition);

    ProgressPtr progress_;
    std::shared_ptr<const Interim> interim_;
    QComboBox* names_;
    QLabel* size_;
    QPushButton* stop_;
    PicturePair* pictures_;
};

} // namespace tessera::ui

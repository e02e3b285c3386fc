#pragma once

#include "core/io/text.h"
#include "core/tasks/pack.h"
#include "ui/common/jobs.h"
#include "ui/model/context.h"

#include <QDialog>

class QComboBox;
class QDialogButtonBox;
class QLabel;
class QLineEdit;
class QProgressBar;

namespace tessera::ui {

class ContentsView;
class InterimView;
class OptionsForm;

/// Builds an archive or image from a folder, image, ZIP or other archive. It stays open on a refusal, so that
/// another option can be tried.
class BuildDialog : public QDialog {
    Q_OBJECT

public:
    /// Nothing is written into the game or the parents of `mod`, which may be null. `targetFolder` is suggested
    /// where the source's own would be refused, and is empty otherwise.
    BuildDialog(const Context& context, const QString& source, ModLayersPtr mod, Path targetFolder = {});
    void accept() override;

Q_SIGNALS:
    void built(const tessera::Path& target, const tessera::PackReport& report,
               const std::vector<tessera::Path>& realPaths);

private:
    const Format& format() const;
    void readSource();
    /// Says what the chosen format would take from the source, or why it would refuse it.
    void showContents();
    void followFormat();
    void suggestTarget();
    void build(const Answers& answers);
    void handleFailure(Answers answers, const Error& error);
    void setBusy(bool busy);

    const Context& context_;
    ModLayersPtr mod_;
    Path targetFolder_;
    std::vector<const Format*> formats_;
    QWidget* fields_;
    /// The contents and the options.
    QWidget* choices_;
    QLineEdit* source_;
    QComboBox* format_;
    OptionsForm* options_;
    QLineEdit* target_;
    ContentsView* contents_;
    QLabel* status_;
    InterimView* interim_;
    QProgressBar* bar_;
    QDialogButtonBox* buttons_;
    ProgressPtr progress_;
    /// The target as suggested from the source, until the user chooses one.
    QString suggested_;
    /// Whether the user has picked the format, so that it no longer follows the source.
    bool isFormatChosen_ = false;
    /// Whether Build was pressed while the source was being read.
    bool isBuildWanted_ = false;
    std::shared_ptr<const PackSource> read_;
    LatestJob reading_;
    LatestJob listing_;
};

} // namespace tessera::ui

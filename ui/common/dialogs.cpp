#include "ui/common/dialogs.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"

#include <QDesktopServices>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QScrollBar>
#include <QVBoxLayout>

namespace tessera::ui {
namespace {

/// GTK's dialog matches patterns by letter case, and the games' files are often in capitals.
QString inAnyCase(const QString& filter) {
#ifdef Q_OS_WIN
    return filter;
#else
    QStringList filters = filter.split(";;", Qt::SkipEmptyParts);
    for (QString& each : filters) {
        const qsizetype start = each.lastIndexOf('(');
        QString patterns;
        for (const QChar letter : each.mid(start))
            patterns += letter.isLetter() ? QString("[%1%2]").arg(letter.toLower()).arg(letter.toUpper()) : letter;
        // The dialog hides the last brackets, so the first ones are for the reader.
        each += " " + patterns;
    }
    return filters.join(";;");
#endif
}

std::vector<Path> runFileDialog(QWidget* parent, const QString& title, const QString& filter,
                                QFileDialog::FileMode mode, const QString& suggestion = {}, bool asksToReplace = true) {
    QFileDialog dialog(parent, title, settings::get(settings::lastFolder).toString(), inAnyCase(filter));
    dialog.setOption(QFileDialog::HideNameFilterDetails, inAnyCase(filter) != filter);
    dialog.setFileMode(mode);
    dialog.setOption(QFileDialog::ShowDirsOnly, mode == QFileDialog::Directory);
    if (mode == QFileDialog::AnyFile) {
        dialog.setAcceptMode(QFileDialog::AcceptSave);
        dialog.setOption(QFileDialog::DontConfirmOverwrite, !asksToReplace);
        dialog.selectFile(suggestion);
    }
    std::vector<Path> paths;
    if (dialog.exec() != QDialog::Accepted)
        return paths;
    for (const QString& file : dialog.selectedFiles())
        paths.push_back(toPath(file));
    if (!paths.empty())
        settings::set(settings::lastFolder,
                      fromPath(mode == QFileDialog::Directory ? paths.front() : paths.front().parent_path()));
    return paths;
}

/// As wide as its content, and as high as there is room for.
class UprightScrollArea final : public QScrollArea {
public:
    explicit UprightScrollArea(QWidget* content) {
        setFrameShape(NoFrame);
        setWidgetResizable(true);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setWidget(content);
    }

    QSize minimumSizeHint() const override {
        return {widget()->minimumSizeHint().width() + verticalScrollBar()->sizeHint().width(), 0};
    }
    QSize sizeHint() const override { return {minimumSizeHint().width(), widget()->sizeHint().height()}; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() == QEvent::LayoutRequest)
            updateGeometry();
        return QScrollArea::eventFilter(watched, event);
    }
};

std::optional<Path> firstOf(const std::vector<Path>& paths) {
    return paths.empty() ? std::nullopt : std::optional(paths.front());
}

} // namespace

void Dialogs::showWarning(QWidget* parent, const QString& message, const QStringList& details) {
    constexpr int mostShown = 8;
    auto* box = new QMessageBox(QMessageBox::Warning, "Tessera", {}, QMessageBox::Ok, parent);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setTextFormat(Qt::PlainText);
    box->setText((QStringList{message} + details.mid(0, mostShown)).join("\n\n"));
    if (details.size() > mostShown)
        box->setDetailedText(details.join('\n'));
    box->open();
}

void Dialogs::openElsewhere(QWidget* parent, const QString& path) {
    if (!QDesktopServices::openUrl(QUrl::fromLocalFile(path)))
        showWarning(parent, tr("No program could be started to show this:"), {path});
}

int Dialogs::ask(QWidget* parent, const QString& question, const QStringList& answers, int safe) {
    QMessageBox box(QMessageBox::Question, tr("Question"), {}, QMessageBox::NoButton, parent);
    box.setTextFormat(Qt::PlainText);
    box.setText(question);
    QList<QPushButton*> buttons;
    for (const QString& answer : answers)
        buttons << box.addButton(answer, buttons.size() + 1 == answers.size() ? QMessageBox::RejectRole
                                                                              : QMessageBox::AcceptRole);
    box.setDefaultButton(buttons.value(safe, buttons.back()));
    box.setEscapeButton(buttons.back());
    box.exec();
    const qsizetype chosen = buttons.indexOf(qobject_cast<QPushButton*>(box.clickedButton()));
    return static_cast<int>(chosen < 0 ? answers.size() - 1 : chosen);
}

std::optional<QString> Dialogs::askText(QWidget* parent, const QString& title, const QString& label,
                                        const QString& initial) {
    QDialog dialog(parent);
    dialog.setWindowTitle(title);
    dialog.setMinimumWidth(420);
    auto* field = new QLineEdit(initial);
    field->setAccessibleName(label);
    // Typing replaces the name, and leaves its folders and suffix.
    const auto start = static_cast<int>(std::max(initial.lastIndexOf('\\'), initial.lastIndexOf('/')) + 1);
    field->setSelection(
        start, static_cast<int>(initial.lastIndexOf('.') > start ? initial.lastIndexOf('.') : initial.size()) - start);
    auto* layout = new QVBoxLayout(&dialog);
    layout->addWidget(plainLabel(label));
    layout->addWidget(field);
    layout->addWidget(buttons(&dialog, tr("OK")));
    return dialog.exec() == QDialog::Accepted ? std::optional(field->text().trimmed()) : std::nullopt;
}

QString Dialogs::filterFor(const std::function<bool(const Format&)>& accept, bool together) {
    QStringList filters;
    QStringList patterns;
    for (const Format* format : formats()) {
        if (!accept(*format))
            continue;
        patterns << "*" + shown(format->suffix);
        for (const std::string& other : format->otherSuffixes)
            patterns.back() += " *" + shown(other);
        filters << translated(format->title) + " (" + patterns.back() + ")";
    }
    // A model is no archive, but opens all the same.
    if (std::ranges::all_of(formats(), [&](const Format* format) { return accept(*format); })) {
        patterns << "*.alo";
        filters << tr("Empire at War model (*.alo)");
    }
    if (together && patterns.size() > 1)
        filters.prepend(tr("All that Tessera reads (%1)").arg(patterns.join(' ')));
    if (together)
        filters << tr("All files (*)");
    return filters.join(";;");
}

QString Dialogs::imageFilter() {
    return filterFor([](const Format& format) { return codecNamed(format.id).has_value(); }, true);
}

std::vector<Path> Dialogs::filesToOpen(QWidget* parent, const QString& title, const QString& filter) {
    return runFileDialog(parent, title, filter, QFileDialog::ExistingFiles);
}

std::optional<Path> Dialogs::fileToOpen(QWidget* parent, const QString& title, const QString& filter) {
    return firstOf(runFileDialog(parent, title, filter, QFileDialog::ExistingFile));
}

std::optional<Path> Dialogs::folder(QWidget* parent, const QString& title) {
    return firstOf(runFileDialog(parent, title, {}, QFileDialog::Directory));
}

std::optional<Path> Dialogs::fileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                                        const QString& filter,
                                        const std::function<bool(const std::string&)>& isFitting) {
    std::optional<Path> file = firstOf(runFileDialog(parent, title, filter, QFileDialog::AnyFile, suggestion));
    const std::string name = file ? toUtf8(file->filename()) : "";
    const QString suffix = QFileInfo(suggestion).suffix();
    if (!file || suffix.isEmpty() || (isFitting ? isFitting(name) : !suffixOf(name).empty()))
        return file;
    // The dialog has asked only about the name as it was typed.
    *file += toPath("." + suffix);
    if (!QFileInfo::exists(fromPath(*file)))
        return file;
    const int answer = ask(parent, tr("%1 exists already.").arg(shown(toUtf8(*file))),
                           {tr("Overwrite"), tr("Choose Another Name…"), tr("Cancel")}, 1);
    if (answer == 1)
        return fileToSave(parent, title, fromPath(*file), filter, isFitting);
    return answer == 0 ? file : std::nullopt;
}

std::optional<Path> Dialogs::fileToWrite(QWidget* parent, const QString& title, const QString& suggestion,
                                         const QString& filter) {
    std::optional<Path> file = firstOf(runFileDialog(parent, title, filter, QFileDialog::AnyFile, suggestion, false));
    if (const QString suffix = QFileInfo(suggestion).suffix(); file && !file->has_extension() && !suffix.isEmpty())
        *file += toPath("." + suffix);
    return file;
}

QDialogButtonBox* Dialogs::buttons(QDialog* dialog, const QString& acceptText) {
    auto* box = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel, dialog);
    box->button(QDialogButtonBox::Ok)->setText(acceptText);
    QObject::connect(box, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(box, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    return box;
}

void Dialogs::resize(QDialog& dialog, QSize wanted) {
    const QSize frame(16, 40);
    const QSize ofParent = dialog.parentWidget() ? dialog.parentWidget()->window()->size() : QSize();
    dialog.resize(wanted.boundedTo((dialog.screen()->availableSize() - frame).expandedTo(ofParent)));
}

QWidget* Dialogs::scrolling(QWidget* part) {
    return new UprightScrollArea(part);
}

void enableOrExplain(QWidget& widget, bool isEnabled, const QString& reason) {
    widget.setEnabled(isEnabled);
    widget.setToolTip(isEnabled ? QString() : reason);
}

} // namespace tessera::ui

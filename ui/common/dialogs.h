#pragma once

#include "core/io/error.h"
#include "core/io/text.h"

#include <QCoreApplication>
#include <QSize>
#include <QStringList>

class QDialog;
class QDialogButtonBox;
class QWidget;

namespace tessera {
struct Format;
}

namespace tessera::ui {

/// The small standard dialogs, with all text shown as it is.
class Dialogs {
    Q_DECLARE_TR_FUNCTIONS(Dialogs)

public:
    /// Does not block.
    static void showWarning(QWidget* parent, const QString& message, const QStringList& details = {});
    /// Opens a folder or a page in the system's program for it, or says that there is none.
    static void openElsewhere(QWidget* parent, const QString& path);
    /// The index of the chosen answer. Escape gives the last one, and so does Enter unless `safe` names another.
    static int ask(QWidget* parent, const QString& question, const QStringList& answers, int safe = -1);
    static std::optional<QString> askText(QWidget* parent, const QString& title, const QString& label,
                                          const QString& initial);

    /// A file dialog's filter for the formats that `accept` takes; with `together`, led by one for all of them.
    static QString filterFor(const std::function<bool(const Format&)>& accept, bool together);
    static QString imageFilter();
    static std::vector<Path> filesToOpen(QWidget* parent, const QString& title, const QString& filter);
    static std::optional<Path> fileToOpen(QWidget* parent, const QString& title, const QString& filter);
    static std::optional<Path> folder(QWidget* parent, const QString& title);
    /// Adds the suggestion's suffix to a name that has none, or none that `isFitting` takes. The user has agreed to
    /// replace the file that comes back.
    static std::optional<Path> fileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                                          const QString& filter,
                                          const std::function<bool(const std::string&)>& isFitting = {});
    /// Like fileToSave(), but does not ask about replacing. The write asks, once it knows that it is allowed.
    static std::optional<Path> fileToWrite(QWidget* parent, const QString& title, const QString& suggestion,
                                           const QString& filter);
    /// Resizes to `wanted`, or to as much as fits on the screen.
    static void resize(QDialog& dialog, QSize wanted);
    /// For the part of a dialog that may be higher than a small screen.
    static QWidget* scrolling(QWidget* part);
    /// A button that accepts, named for what it does, and Cancel.
    static QDialogButtonBox* buttons(QDialog* dialog, const QString& acceptText);
};

/// While it is greyed out, its tooltip gives the reason.
void enableOrExplain(QWidget& widget, bool isEnabled, const QString& reason);

} // namespace tessera::ui

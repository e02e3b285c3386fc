#pragma once

#include "ui/documents/document.h"

#include <QCoreApplication>

namespace tessera::ui {

using Documents = std::vector<QPointer<Document>>;

class UnsavedDialog {
    Q_DECLARE_TR_FUNCTIONS(UnsavedDialog)

public:
    /// One list of all that is unsaved. Returns those to save, or nothing when the user cancels.
    static std::optional<Documents> ask(QWidget* parent, const Documents& unsaved);
};

} // namespace tessera::ui

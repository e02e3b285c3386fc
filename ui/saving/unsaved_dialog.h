#pragma once

#include "ui/documents/document.h"

#include <QCoreApplication>

namespace tessera::ui {

class UnsavedDialog {
    Q_DECLARE_TR_FUNCTIONS(UnsavedDialog)

public:
    /// One list of all that is unsaved. Returns those to save, or nothing when the user cancels.
    static std::optional<DocumentList> ask(QWidget* parent, const DocumentList& unsaved);

private:
    static QString placeText(const Document& document);
};

} // namespace tessera::ui

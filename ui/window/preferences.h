#pragma once

#include <QDialog>

namespace tessera::ui {

void applyStyle();
/// Applies the theme that the settings name.
void applyTheme();
void applyMemoryBudget();

/// Stores the settings when accepted.
class PreferencesDialog : public QDialog {
    Q_OBJECT

public:
    explicit PreferencesDialog(QWidget* parent);
};

} // namespace tessera::ui

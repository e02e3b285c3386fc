#pragma once

#include <QDialog>

class QFormLayout;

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

private:
    void addProgramRow(QFormLayout& form, const QString& title, const char* key);
};

} // namespace tessera::ui

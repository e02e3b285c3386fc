#pragma once

#include "core/archive/format.h"

#include <QWidget>

class QFormLayout;

namespace tessera::ui {

/// Fields for the options that a format declares.
class OptionsForm : public QWidget {
    Q_OBJECT

public:
    OptionsForm();
    /// `archive`, which may be null, supplies the choices that depend on it.
    void setOptions(const std::vector<Option>& options, const Archive* archive);
    /// Excludes the options left at their default.
    const Options& values() const { return values_; }

    /// Hides the fields of the other options, unless they are set.
    void showOnly(const std::function<bool(const std::string& key)>& applies);
    /// The text of a button for the remedy. Empty when no field here can apply it.
    QString titleOf(const Remedy& remedy) const;
    void apply(const Remedy& remedy);

Q_SIGNALS:
    void changed();

private:
    void setValue(const std::string& key, const QString& value);

    QFormLayout* form_;
    /// By the keys of their options.
    std::map<std::string, QWidget*> fields_;
    Options values_;
};

} // namespace tessera::ui

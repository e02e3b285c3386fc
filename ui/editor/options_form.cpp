#include "ui/editor/options_form.h"

#include "ui/common/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace tessera::ui {

OptionsForm::OptionsForm() : form_(new QFormLayout(this)) {
    form_->setContentsMargins({});
}

void OptionsForm::setValue(const std::string& key, const QString& value) {
    if (value.trimmed().isEmpty())
        values_.erase(key);
    else
        values_[key] = value.trimmed().toStdString();
    Q_EMIT changed();
}

void OptionsForm::setOptions(const std::vector<Option>& options, const Archive* archive) {
    values_.clear();
    while (form_->rowCount() > 0)
        form_->removeRow(0);
    for (const Option& option : options) {
        const std::vector<std::string> choices =
            option.choices.empty() && archive ? archive->choicesFor(option.key) : option.choices;
        const QString label = translated(option.label);
        if (option.kind == Option::Kind::Switch) {
            auto* box = new QCheckBox(label);
            connect(box, &QCheckBox::toggled, this,
                    [this, key = option.key](bool on) { setValue(key, on ? "yes" : ""); });
            form_->addRow(box);
        } else if (choices.empty()) {
            auto* field = new QLineEdit;
            field->setPlaceholderText(tr("automatic"));
            connect(field, &QLineEdit::textChanged, this,
                    [this, key = option.key](const QString& text) { setValue(key, text); });
            form_->addRow(label + ":", field);
        } else {
            auto* box = new QComboBox;
            box->addItem(tr("automatic"), QString());
            for (const std::string& choice : choices)
                box->addItem(translated(choice), shown(choice));
            connect(box, &QComboBox::currentIndexChanged, this,
                    [this, box, key = option.key] { setValue(key, box->currentData().toString()); });
            form_->addRow(label.section(':', 0, 0) + ":", box);
        }
    }
}

} // namespace tessera::ui

#include "ui/common/options_form.h"

#include "ui/common/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QRegularExpression>

namespace tessera::ui {

namespace {

QString choiceTitle(const std::string& choice) {
    static const QRegularExpression size(R"(^(\d+)x(\d+)$)");
    return choice == "keep" ? OptionsForm::tr("the size of the entry replaced")
                            : translated(choice).replace(size, "\\1 × \\2");
}

} // namespace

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

void OptionsForm::showOnly(const std::function<bool(const std::string& key)>& applies) {
    for (const auto& [key, field] : fields_)
        form_->setRowVisible(field, applies(key) || values_.contains(key));
}

QString OptionsForm::titleOf(const Remedy& remedy) const {
    const auto field = fields_.find(remedy.key);
    if (field == fields_.end())
        return {};
    if (const auto* box = qobject_cast<const QCheckBox*>(field->second))
        return box->text();
    return remedy.values.empty()
               ? QString()
               : tr("%1: %2").arg(field->second->accessibleName(), choiceTitle(remedy.values.front()));
}

void OptionsForm::apply(const Remedy& remedy) {
    QWidget* field = fields_.at(remedy.key);
    if (auto* box = qobject_cast<QCheckBox*>(field))
        box->setChecked(true);
    else
        static_cast<QComboBox*>(field)->setCurrentText(choiceTitle(remedy.values.front()));
}

void OptionsForm::setOptions(const std::vector<Option>& options, const Archive* archive) {
    values_.clear();
    fields_.clear();
    while (form_->rowCount() > 0)
        form_->removeRow(0);
    for (const Option& option : options) {
        std::vector<std::string> choices = archive ? archive->choicesFor(option.key) : std::vector<std::string>();
        const bool takesAnyText = option.kind == Option::Kind::Text && (choices.empty() || option.key == "size");
        if (choices.empty())
            choices = option.choices;
        const QString label = translated(option.label);
        if (option.kind == Option::Kind::Switch) {
            auto* box = new QCheckBox(label);
            connect(box, &QCheckBox::toggled, this,
                    [this, key = option.key](bool on) { setValue(key, on ? "yes" : ""); });
            form_->addRow(fields_[option.key] = box);
        } else {
            auto* box = new QComboBox;
            box->setAccessibleName(label.section(':', 0, 0));
            box->addItem(option.key == "resize"       ? tr("no")
                         : option.key == "dds-format" ? tr("as it is")
                                                      : tr("automatic"),
                         QString());
            for (const std::string& choice : choices)
                box->addItem(choiceTitle(choice), shown(choice));
            box->setEditable(takesAnyText);
            box->setInsertPolicy(QComboBox::NoInsert);
            connect(box, &QComboBox::currentTextChanged, this, [this, box, key = option.key](const QString& text) {
                const int listed = box->findText(text);
                setValue(key,
                         listed >= 0 ? box->itemData(listed).toString() : QString(text).remove(' ').replace("×", "x"));
            });
            form_->addRow(label.section(':', 0, 0) + ":", fields_[option.key] = box);
        }
    }
}

} // namespace tessera::ui

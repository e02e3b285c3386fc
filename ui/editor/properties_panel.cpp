#include "ui/editor/properties_panel.h"

#include "core/archive/format.h"
#include "ui/common/text.h"
#include "ui/model/selection.h"

#include <QCheckBox>
#include <QComboBox>
#include <QEvent>
#include <QFormLayout>
#include <QLabel>
#include <QSpinBox>

namespace tessera::ui {
namespace {

const std::map<std::string, int Rect::*> rectFields{
    {"x", &Rect::x}, {"y", &Rect::y}, {"width", &Rect::width}, {"height", &Rect::height}};

void showValue(QWidget* field, const Property& property) {
    const QSignalBlocker blocker(field);
    if (auto* label = qobject_cast<QLabel*>(field)) {
        // Long names have no spaces to wrap at.
        QString text = shown(property.text());
        label->setToolTip(plainToolTip(text));
        label->setText(text.replace('_', "_\u200B").replace('\\', "\\\u200B").replace('/', "/\u200B"));
    } else if (auto* box = qobject_cast<QCheckBox*>(field)) {
        box->setChecked(std::get<bool>(property.value));
    } else if (auto* spin = qobject_cast<QSpinBox*>(field)) {
        spin->setValue(static_cast<int>(
            std::clamp<std::int64_t>(std::get<std::int64_t>(property.value), -Rect::reach, Rect::reach)));
    } else if (auto* choices = qobject_cast<QComboBox*>(field)) {
        choices->setCurrentText(shown(property.text()));
    }
}

} // namespace

PropertiesPanel::PropertiesPanel(const Context& context) : context_(context) {
    setAccessibleName(tr("Properties"));
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&context.selection, &Selection::changed, this, &PropertiesPanel::refresh);
}

std::vector<PropertiesPanel::Row> PropertiesPanel::rowsToShow() const {
    std::vector<Row> rows;
    const Document* document = context_.selection.document();
    if (!document)
        return rows;
    const Archive& archive = *document->archive();
    const Node& node = *context_.selection.current();
    if (const EntryPtr entry = node.document && node.entry ? nullptr : node.subject()) {
        const std::size_t count = context_.selection.nodes().size();
        rows.push_back({{}, count > 1 ? tr("Entry (%1 selected)").arg(count) : tr("Entry")});
        for (Property& property : allProperties(*entry)) {
            if (rectFields.contains(property.key) && entry->isFile())
                continue;
            property.editable |=
                rectFields.contains(property.key) && entry->position && count <= 1 && !archive.missingCompanion();
            if (property.editable && property.choices.empty())
                property.choices = archive.choicesFor(property.key);
            rows.push_back({std::move(property)});
        }
    }
    rows.push_back({{}, tr("File")});
    rows.push_back({{"file", "Name", document->name().toStdString()}});
    rows.push_back({{"format", "Format", translated(archive.format().title).toStdString()}});
    if (!archive.format().isPicture())
        rows.push_back({numberProperty("entries", "Entries", archive.entries().size())});
    for (Property& property : archive.properties())
        rows.push_back({std::move(property)});
    return rows;
}

void PropertiesPanel::refresh() {
    const std::vector<Row> rows = rowsToShow();
    std::string shape;
    for (const Row& row : rows)
        shape += fmt::format("{} {} {} {};", row.property.key, row.property.editable, row.property.value.index(),
                             row.property.choices.size());
    if (std::exchange(shape_, shape) != shape)
        rebuild(rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].heading.isEmpty())
            showValue(fields_[i], rows[i].property);
        else
            static_cast<QLabel*>(fields_[i])->setText(rows[i].heading);
    }
}

void PropertiesPanel::rebuild(const std::vector<Row>& rows) {
    // One of its fields may be in the middle of a signal.
    if (QWidget* old = takeWidget())
        old->deleteLater();
    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    form->setVerticalSpacing(4);
    fields_.clear();
    for (const Row& row : rows) {
        QWidget* field = fields_.emplace_back(row.heading.isEmpty() ? makeField(row.property) : plainLabel());
        if (row.heading.isEmpty()) {
            form->addRow(translated(row.property.label), field);
            continue;
        }
        QFont bold = font();
        bold.setBold(true);
        field->setFont(bold);
        field->setContentsMargins(0, form->rowCount() > 0 ? 10 : 0, 0, 0);
        form->addRow(field);
    }
    setWidget(page);
}

QWidget* PropertiesPanel::makeField(const Property& property) {
    QWidget* field = nullptr;
    if (!property.editable) {
        field = plainLabel();
    } else if (std::holds_alternative<bool>(property.value)) {
        auto* box = new QCheckBox;
        connect(box, &QCheckBox::clicked, this, [this, property](bool on) { commit(property, on); });
        field = box;
    } else if (std::holds_alternative<std::string>(property.value)) {
        auto* box = new QComboBox;
        for (const std::string& choice : property.choices)
            box->addItem(shown(choice));
        connect(box, &QComboBox::textActivated, this,
                [this, property](const QString& text) { commit(property, text.toStdString()); });
        field = box;
    } else {
        auto* spin = new QSpinBox;
        spin->setRange(-Rect::reach, Rect::reach);
        spin->setKeyboardTracking(false);
        connect(spin, &QSpinBox::valueChanged, this,
                [this, property](int value) { commit(property, std::int64_t{value}); });
        field = spin;
    }
    QSizePolicy policy = field->sizePolicy();
    policy.setHorizontalPolicy(QSizePolicy::Ignored);
    field->setSizePolicy(policy);
    if (property.editable) {
        field->setAccessibleName(translated(property.label));
        field->setFocusPolicy(Qt::StrongFocus);
        field->installEventFilter(this);
    }
    return field;
}

bool PropertiesPanel::eventFilter(QObject* watched, QEvent* event) {
    // Scrolling past a field must not edit the archive.
    if (event->type() == QEvent::Wheel && std::ranges::count(fields_, watched) > 0) {
        event->ignore();
        return true;
    }
    return QScrollArea::eventFilter(watched, event);
}

void PropertiesPanel::commit(const Property& property, const Property::Value& value) {
    Document* document = context_.selection.owner();
    const EntryPtr current = document ? context_.selection.current()->entry : nullptr;
    if (!current)
        return;
    EntryIds ids = context_.selection.editableIds();
    if (ids.empty())
        ids = {current->id};
    document->edit(
        tr("Change %1").arg(translated(property.label)),
        [ids, key = property.key, value](const Archive& archive, Progress& progress) {
            if (!rectFields.contains(key))
                return archive.withProperty(ids, key, value, progress);
            Rect rect = archive.entries()[archive.indexOf(ids.front())]->rect();
            rect.*rectFields.at(key) = static_cast<int>(std::get<std::int64_t>(value));
            return archive.withRect(ids.front(), rect);
        },
        {},
        [this](const Error& error) {
            context_.say(errorText(error));
            refresh();
        });
}

} // namespace tessera::ui

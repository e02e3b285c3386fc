#include "ui/editor/entries/properties_panel.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/tasks/edit.h"
#include "ui/common/dialogs.h"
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

bool isRectField(const std::string& key) {
    return key == "x" || key == "y" || key == "width" || key == "height";
}

/// A picture has the same ones whether it is loose or a member.
Properties propertiesOf(const Entry& entry) {
    if (!entry.isFile())
        return allProperties(entry);
    Properties all{{"name", "Name", entry.name}};
    try {
        const PictureFacts facts = factsOf(entry);
        if (!facts.size.empty())
            all.insert(all.end(), {numberProperty("pixels_wide", "Width", facts.size.width),
                                   numberProperty("pixels_high", "Height", facts.size.height),
                                   {"encoding", "Encoding", facts.encoding},
                                   numberProperty("levels", "Mips", facts.levels)});
        all.push_back(numberProperty("size", "Bytes", facts.bytes));
    } catch (const Error& error) {
        all.push_back({"damage", "Damage", error.what()});
    }
    for (Property& own : entry.properties())
        if (own.key != "size")
            all.push_back(std::move(own));
    return all;
}

} // namespace

PropertiesPanel::PropertiesPanel(const Context& context) : context_(context), job_(context.jobs) {
    setAccessibleName(tr("Properties"));
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&context.selection, &Selection::picked, this, &PropertiesPanel::refresh);
    connect(&context.selection, &Selection::contentChanged, this, &PropertiesPanel::refresh);
}

PropertiesPanel::Rows PropertiesPanel::commonRows(const Entries& entries, const Progress& progress) {
    Rows rows;
    for (Property& property : propertiesOf(*entries.front()))
        rows.push_back({std::move(property)});
    std::uint64_t total = 0;
    for (const EntryPtr& entry : entries.size() > 1 ? entries : Entries()) {
        progress.throwIfCancelled();
        const Properties others = propertiesOf(*entry);
        if (const auto bytes = std::ranges::find(others, "size", &Property::key); bytes != others.end())
            total += std::get<std::int64_t>(bytes->value);
        for (Row& row : rows) {
            // By label, since a file and a sprite have different keys for their sizes.
            const auto same = std::ranges::find(others, row.property.label, &Property::label);
            row.isMixed |= same == others.end() || same->value != row.property.value;
        }
    }
    if (total > 0)
        rows.insert(rows.begin(), {Property{"total", "Total size", byteCountText(total)}});
    return rows;
}

void PropertiesPanel::showValue(QWidget* field, const Row& row) {
    const Property& property = row.property;
    const QSignalBlocker blocker(field);
    if (auto* label = qobject_cast<QLabel*>(field)) {
        const QString text =
            row.isMixed ? (property.key == "name" ? tr("Several names") : tr("mixed")) : shown(property.text());
        label->setForegroundRole(row.isMixed ? QPalette::PlaceholderText : QPalette::WindowText);
        label->setToolTip(plainToolTip(text));
        label->setText(wrappable(text));
    } else if (auto* box = qobject_cast<QCheckBox*>(field)) {
        box->setCheckState(row.isMixed                      ? Qt::PartiallyChecked
                           : std::get<bool>(property.value) ? Qt::Checked
                                                            : Qt::Unchecked);
        box->setTristate(row.isMixed);
        box->setText(row.isMixed ? tr("mixed") : QString());
    } else if (auto* spin = qobject_cast<QSpinBox*>(field)) {
        spin->setValue(static_cast<int>(
            std::clamp<std::int64_t>(std::get<std::int64_t>(property.value), -Rect::reach, Rect::reach)));
    } else if (auto* choices = qobject_cast<QComboBox*>(field)) {
        choices->setPlaceholderText(tr("mixed"));
        choices->setCurrentIndex(row.isMixed ? -1 : choices->findText(shown(property.text())));
    }
}

void PropertiesPanel::refresh() {
    const Selection& selection = context_.selection;

    job_.cancel();
    Entries entries;
    for (const NodePtr& node :
         selection.nodes().size() > 1 || !selection.current() ? selection.nodes() : Nodes{selection.current()})
        if (EntryPtr entry = node->isContainer() ? nullptr : node->content())
            entries.push_back(std::move(entry));
    if (entries.empty() || (entries.size() == 1 && !entries.front()->isFile()))
        return showRows(entries.empty() ? Rows() : commonRows(entries, Progress::none()));
    job_.run(
        {}, [entries](Progress& progress) { return commonRows(entries, progress); },
        [this](Rows rows) { showRows(std::move(rows)); });
}

void PropertiesPanel::showRows(Rows rows) {
    const Selection& selection = context_.selection;
    const ArchiveRef open = selection.archive();
    const ArchivePtr archive = open ? open.archive() : nullptr;
    const std::size_t count = selection.nodes().size();
    const bool isEditable = archive && (count <= 1 || !selection.spansArchives());
    // A unit has no size in pixels.
    if (selection.current() && selection.current()->as<UnitNode>())
        std::erase_if(rows, [](const Row& row) { return isRectField(row.property.key); });
    for (Row& row : rows) {
        Property& property = row.property;
        property.editable = isEditable && (property.editable || (isRectField(property.key) && archive->as<Atlas>() &&
                                                                 count <= 1 && !missingImageOf(*archive)));
        if (property.editable && property.choices.empty())
            property.choices = archive->choicesFor(property.key);
    }
    if (!rows.empty())
        rows.insert(rows.begin(), {Property(), count > 1                             ? tr("%L1 selected").arg(count)
                                               : selection.current()->as<UnitNode>() ? tr("Unit")
                                               : selection.current()->entry()        ? tr("Entry")
                                                                                     : tr("File")});
    if (archive && (!archive->format().isPicture() || !archive->properties().empty())) {
        rows.push_back({Property(), tr("Archive")});
        rows.push_back({{"file", "Name", open.name().toStdString()}});
        rows.push_back({{"format", "Format", translated(archive->format().title).toStdString()}});
        rows.push_back({numberProperty("entries", "Entries", archive->entries().size())});
        for (Property& property : archive->properties())
            rows.push_back({std::move(property)});
    } else if (const NodePtr& node = selection.current(); node && node->kind == Node::Kind::Folder) {
        rows.push_back({Property(), tr("Folder")});
        rows.push_back({{"folder", "Path", node->location().text()}});
    }
    std::string shape;
    for (const Row& row : rows)
        shape += fmt::format("{} {} {} {};", row.property.key, row.property.editable, row.property.value.index(),
                             row.property.choices.size());
    if (shape != shape_)
        rebuild(rows);
    shape_ = shape;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].heading.isEmpty())
            showValue(fields_[i], rows[i]);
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
            // A name is known for one without a label, and needs the whole width.
            if (const std::string& key = row.property.key; key == "name" || key == "file" || key == "folder")
                form->addRow(field);
            else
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
    const ArchiveRef owner = context_.selection.owner();
    const EntryPtr current = owner ? context_.selection.current()->entry() : nullptr;
    if (!current)
        return;
    const EntryIds ids = context_.selection.editableIds();
    change(owner, ids.empty() ? EntryIds{current->id} : ids, {property.key, property.label, value}, false);
}

void PropertiesPanel::change(const ArchiveRef& archive, const EntryIds& ids, const Property& to, bool mayLose) {
    const auto onError = [=, this](const Error& error) {
        refresh();
        if (!error.remedy(Remedy::Kind::SetOption))
            context_.say(errorText(error));
        else if (Dialogs::ask(
                     this,
                     tr("With “%1” set to “%2”, %3.").arg(translated(to.label), shown(to.text()), shown(error.what())),
                     {tr("Change It Anyway"), tr("Cancel")}) == 0)
            change(archive, ids, to, true);
    };
    archive.edit({.title = tr("Change %1 of").arg(translated(to.label).toLower()) + " %1",
                  .change =
                      [=](const Archive& now, Progress& progress) {
                          return withPropertyChanged(now, ids, to.key, to.value, mayLose, progress);
                      },
                  .run = isRectField(to.key) ? fmt::format("{} {}", to.key, ids.front()) : "",
                  .onError = onError});
}

} // namespace tessera::ui

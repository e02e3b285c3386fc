#include "ui/window/preferences.h"

#include "core/io/memory_budget.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#include <QProxyStyle>
#include <QPushButton>
#include <QSpinBox>
#include <QStyleOption>

namespace tessera::ui {
namespace {

QPalette paletteFor(bool dark) {
    const QColor text(dark ? 0xE6E6EA : 0x1B1B1F);
    const QColor faint(dark ? 0x86868E : 0x8E8E96);
    QPalette palette(QColor(dark ? 0x3A3A40 : 0xEFEFF1), QColor(dark ? 0x2B2B30 : 0xEFEFF1));
    palette.setColor(QPalette::Base, dark ? 0x1F1F23 : 0xFFFFFF);
    palette.setColor(QPalette::Highlight, 0x2F6FD0);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, faint);
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, faint);
    }
    // Fusion etches disabled text with this colour.
    palette.setColor(QPalette::Disabled, QPalette::Light, palette.color(QPalette::Window));
    return palette;
}

/// Fusion is the one style with a dark form on every system, but there its boxes, menus and pressed buttons barely
/// show.
class Style final : public QProxyStyle {
public:
    Style() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        const bool isFramed = element == PE_IndicatorCheckBox || element == PE_PanelMenu || element == PE_FrameMenu;
        if (isFramed && option->palette.window().color().lightness() < 128) {
            painter->save();
            painter->setPen(option->palette.color(QPalette::PlaceholderText));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        } else if (element == PE_PanelButtonTool && option->state.testFlag(State_On)) {
            QColor tint = option->palette.color(QPalette::Active, QPalette::Highlight);
            tint.setAlpha(55);
            painter->fillRect(option->rect.adjusted(2, 2, -2, -2), tint);
        }
    }
};

} // namespace

void applyStyle() {
    QApplication::setStyle(new Style);
}

void applyTheme() {
    const QString theme = settings::get(settings::theme).toString();
    // A palette with nothing set gives way to the system's.
    QApplication::setPalette(theme == "dark" || theme == "light" ? paletteFor(theme == "dark") : QPalette());
    // Windows all but hides the selection of a list without the focus, and there are always several lists.
    QPalette palette = QApplication::palette();
    for (const QPalette::ColorRole role : {QPalette::Highlight, QPalette::HighlightedText})
        palette.setColor(QPalette::Inactive, role, palette.color(QPalette::Active, role));
    // Qt's own blue cannot be read on a dark page.
    if (palette.base().color().lightness() < 128)
        palette.setColor(QPalette::Link, 0x8AB4F8);
    QApplication::setPalette(palette);
}

void applyMemoryBudget() {
    const int mebibytes =
        std::max(settings::minimumCacheMiB, settings::get(settings::cacheMiB, settings::defaultCacheMiB).toInt());
    memory::setBudget(static_cast<std::size_t>(mebibytes) << 20);
}

void PreferencesDialog::addProgramRow(QFormLayout& form, const QString& title, const char* key) {
    auto* field = new QLineEdit(settings::get(key).toString());
    field->setPlaceholderText(tr("The system's choice"));
    auto* label = new QLabel(title);
    label->setBuddy(field);
    auto* browse = new QPushButton(tr("Choose…"));
    browse->setAutoDefault(false);
    auto* row = new QHBoxLayout;
    row->addWidget(field);
    row->addWidget(browse);
    form.addRow(label, row);
    connect(browse, &QPushButton::clicked, this, [this, field] {
        if (const auto program = Dialogs::fileToOpen(this, tr("Choose a Program"), {}))
            field->setText(fromPath(*program));
    });
    connect(this, &QDialog::accepted, this, [field, key] { settings::set(key, field->text().trimmed()); });
}

PreferencesDialog::PreferencesDialog(QWidget* parent) : QDialog(parent) {
    setWindowTitle(tr("Preferences"));
    setMinimumWidth(480);
    auto* theme = new QComboBox;
    theme->addItem(tr("As the system"), "system");
    theme->addItem(tr("Light"), "light");
    theme->addItem(tr("Dark"), "dark");
    theme->setCurrentIndex(std::max(0, theme->findData(settings::get(settings::theme))));
    auto* cache = new QSpinBox;
    cache->setRange(settings::minimumCacheMiB, 16384);
    cache->setSuffix(" MiB");
    cache->setValue(settings::get(settings::cacheMiB, settings::defaultCacheMiB).toInt());
    auto* dragFormat = new QComboBox;
    dragFormat->addItem(tr("Files as they are, other pictures as PNG"), QString());
    for (const QString format : {"PNG", "TGA", "BMP", "DDS"})
        dragFormat->addItem(format, format.toLower());
    dragFormat->setCurrentIndex(std::max(0, dragFormat->findData(settings::get(settings::dragFormat).toString())));
    auto* dragsOpaque = new QCheckBox(tr("Drop their &alpha"));
    dragsOpaque->setChecked(settings::get(settings::dragsOpaque).toBool());
    auto* paintFormat = new QComboBox;
    paintFormat->addItem("PNG", "png");
    paintFormat->addItem("TGA", "tga");
    paintFormat->addItem(tr("Uncompressed DDS"), "dds");
    paintFormat->addItem(tr("The file as it is"), "stored");
    paintFormat->setCurrentIndex(std::max(0, paintFormat->findData(settings::get(settings::paintFormat).toString())));
    auto* form = new QFormLayout(this);
    form->addRow(tr("&Theme:"), theme);
    form->addRow(tr("&Memory for caches and undo:"), cache);
    form->addRow(tr("&Dragged and copied pictures:"), dragFormat);
    form->addRow(QString(), dragsOpaque);
    addProgramRow(*form, tr("&Paint program:"), settings::editor);
    form->addRow(tr("It is &given:"), paintFormat);
    addProgramRow(*form, tr("Text &editor:"), settings::textEditor);
    form->addRow(Dialogs::buttons(this, tr("OK")));
    connect(this, &QDialog::accepted, this, [=] {
        settings::set(settings::theme, theme->currentData());
        settings::set(settings::cacheMiB, cache->value());
        settings::set(settings::paintFormat, paintFormat->currentData());
        settings::set(settings::dragFormat, dragFormat->currentData());
        settings::set(settings::dragsOpaque, dragsOpaque->isChecked());
        applyTheme();
        applyMemoryBudget();
    });
}

} // namespace tessera::ui

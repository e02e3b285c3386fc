#include "ui/viewer/text_view.h"

#include "ui/common/icons.h"

#include <QBoxLayout>
#include <QFontDatabase>
#include <QGuiApplication>
#include <QLineEdit>
#include <QPainter>
#include <QPlainTextEdit>
#include <QTextBlock>
#include <QToolButton>

namespace tessera::ui {

class TextView::Editor final : public QPlainTextEdit {
public:
    Editor() : gutter_(new Gutter(this)) {
        setAccessibleName(TextView::tr("File content"));
        setReadOnly(true);
        setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
        setAcceptDrops(false);
        setLineWrapMode(NoWrap);
        setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        connect(this, &QPlainTextEdit::updateRequest, gutter_, qOverload<>(&QWidget::update));
        connect(this, &QPlainTextEdit::cursorPositionChanged, this, [this] {
            QTextEdit::ExtraSelection line{textCursor(), {}};
            line.cursor.clearSelection();
            line.format.setBackground(QColor(128, 128, 128, 50));
            line.format.setProperty(QTextFormat::FullWidthSelection, true);
            setExtraSelections({line});
        });
    }

    void show(TextContent content) {
        setExtraSelections({});
        if (content.document) {
            content.document->setDefaultFont(font());
            content.document->setDocumentLayout(new QPlainTextDocumentLayout(content.document.get()));
        }
        setDocument(content.document.get());
        content_ = std::move(content);
        setTabStopDistance(4 * fontMetrics().horizontalAdvance(' '));
        setViewportMargins(content_.isHex ? 0 : fontMetrics().horizontalAdvance(QString::number(blockCount())) + 14, 0,
                           0, 0);
        placeGutter();
    }

protected:
    void resizeEvent(QResizeEvent* event) override {
        QPlainTextEdit::resizeEvent(event);
        placeGutter();
    }

    void paintEvent(QPaintEvent* event) override {
        // Only what comes into view is coloured, so that a long file opens at once.
        forEachVisibleLine([this](QTextBlock& line, int) { colour(line); });
        QPlainTextEdit::paintEvent(event);
    }

private:
    struct Gutter final : QWidget {
        using QWidget::QWidget;

        void paintEvent(QPaintEvent*) override {
            QPainter painter(this);
            painter.fillRect(rect(), palette().window());
            painter.setPen(palette().placeholderText().color());
            static_cast<Editor*>(parent())->forEachVisibleLine([&](const QTextBlock& line, int top) {
                painter.drawText(0, top, width() - 6, fontMetrics().height(), Qt::AlignRight,
                                 QString::number(line.blockNumber() + 1));
            });
        }
    };

    void placeGutter() {
        gutter_->setGeometry(frameWidth(), frameWidth(), viewportMargins().left(), viewport()->height());
    }

    void forEachVisibleLine(const std::function<void(QTextBlock&, int top)>& visit) {
        double top = blockBoundingGeometry(firstVisibleBlock()).translated(contentOffset()).top();
        for (QTextBlock line = firstVisibleBlock(); line.isValid() && top < viewport()->height(); line = line.next()) {
            visit(line, qRound(top));
            top += blockBoundingRect(line).height();
        }
    }

    void colour(QTextBlock& line) {
        const int theme = palette().base().color().lightness() < 128 ? 1 : 0;
        if (content_.spans.empty() || line.userState() == theme)
            return;
        constexpr std::array<std::array<QRgb, 3>, 2> colours{
            {{0x1F5FBF, 0xA3450F, 0x4F7F4F}, {0x7FB3F5, 0xE9A56B, 0x84B084}}};
        QList<QTextLayout::FormatRange> ranges;
        for (auto span = std::ranges::upper_bound(content_.spans, line.position(), {}, &TextContent::Span::end);
             span != content_.spans.end() && span->start < line.position() + line.length(); ++span) {
            const int start = std::max(span->start - line.position(), 0);
            ranges.append({start, std::min(span->end - line.position(), line.length()) - start, {}});
            ranges.back().format.setForeground(QColor(colours[theme][static_cast<std::size_t>(span->style)]));
        }
        line.setUserState(theme);
        line.layout()->setFormats(ranges);
        line.layout()->clearLayout();
    }

    Gutter* gutter_;
    TextContent content_;
};

TextView::TextView() : editor_(new Editor), search_(new QLineEdit) {
    search_->setAccessibleName(tr("Search the text"));
    search_->setPlaceholderText(tr("Search the text (Ctrl+F while in it)"));
    search_->setClearButtonEnabled(true);
    search_->setAcceptDrops(false);
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(2, 2, 2, 2);
    bar->addWidget(search_);
    for (const bool backwards : {true, false}) {
        auto* button = new QToolButton;
        button->setIcon(icon(backwards ? "up" : "down"));
        button->setText(backwards ? tr("Previous match (Shift+Enter)") : tr("Next match (Enter)"));
        button->setToolTip(button->text());
        button->setAutoRaise(true);
        connect(button, &QToolButton::clicked, this, [this, backwards] { search(backwards, false); });
        bar->addWidget(button);
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(editor_);
    setFocusProxy(editor_);
    connect(search_, &QLineEdit::textChanged, this, [this] { search(false, true); });
    connect(search_, &QLineEdit::returnPressed, this,
            [this] { search(QGuiApplication::keyboardModifiers().testFlag(Qt::ShiftModifier), false); });
}

TextView::~TextView() {
    // The editor must let go of its document before that goes.
    editor_->show({});
}

void TextView::setContent(TextContent content) {
    editor_->show(std::move(content));
}

void TextView::goToLine(int line) {
    editor_->setTextCursor(
        QTextCursor(editor_->document()->findBlockByNumber(std::clamp(line, 1, editor_->blockCount()) - 1)));
    editor_->centerCursor();
}

void TextView::focusSearch() {
    search_->setFocus();
    search_->selectAll();
}

void TextView::search(bool backwards, bool fromStartOfMatch) {
    const QTextDocument& document = *editor_->document();
    const QTextDocument::FindFlags flags = backwards ? QTextDocument::FindBackward : QTextDocument::FindFlags();
    const QTextCursor now = editor_->textCursor();
    QTextCursor found = fromStartOfMatch ? document.find(search_->text(), now.selectionStart())
                                         : document.find(search_->text(), now, flags);
    if (found.isNull())
        found = document.find(search_->text(), backwards ? document.characterCount() - 1 : 0, flags);
    QPalette colours;
    if (found.isNull() && !search_->text().isEmpty())
        colours.setColor(QPalette::Text, QColor(0xE5484D));
    search_->setPalette(colours);
    if (!found.isNull())
        editor_->setTextCursor(found);
}

} // namespace tessera::ui

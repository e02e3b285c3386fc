#include "ui/editor/widgets/text_difference.h"

#include "ui/common/text.h"

#include <QFontDatabase>
#include <QTextBlock>

namespace tessera::ui {
namespace {

/// With its tabs made visible, since they may be all that differs.
QString lineText(const std::string& line) {
    constexpr std::size_t mostBytes = 1000;
    std::string text;
    for (const char letter : line.substr(0, mostBytes))
        text += letter == '\t' ? std::string("→ ") : std::string(1, letter);
    return line.size() <= mostBytes
               ? shown(text)
               : shown(text) + TextDifference::tr("… and %L1 more bytes").arg(line.size() - mostBytes);
}

} // namespace

std::optional<TextDifference::Lines> TextDifference::between(const EntryPtr& before, const EntryPtr& after) {
    constexpr std::uint64_t mostBytes = 16 << 20;
    std::array<Bytes, 2> texts;
    for (const auto& [file, text] : {std::pair{before, &texts.front()}, {after, &texts.back()}}) {
        if (file && (!file->isFile() || file->bytes()->size() > mostBytes))
            return std::nullopt;
        *text = file ? file->bytes()->readAll() : Bytes();
        if (std::ranges::count(*text, 0) > 0)
            return std::nullopt;
    }
    const Lines all = diffLines(asText(texts.front()), asText(texts.back()));

    constexpr std::ptrdiff_t around = 3;
    Lines near;
    for (auto line = all.begin(); line != all.end(); ++line)
        if (std::any_of(line - std::min(around, line - all.begin()), line + std::min(around + 1, all.end() - line),
                        [](const DiffLine& each) { return each.kind != DiffLine::Kind::Same; }))
            near.push_back(*line);
    return near;
}

TextDifference::TextDifference() {
    setAccessibleName(tr("Lines that differ"));
    setReadOnly(true);
    setLineWrapMode(NoWrap);
    setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    setPlaceholderText(tr("No line differs, apart from how lines end."));
}

void TextDifference::showLines(const Lines& lines) {
    // More would stall the window.
    constexpr std::size_t mostLines = 5000;
    clear();
    QTextCursor cursor(document());
    cursor.beginEditBlock();
    const auto add = [&](const QString& text, const QBrush& colour) {
        if (!cursor.atStart())
            cursor.insertBlock();
        QTextBlockFormat format;
        format.setBackground(colour);
        cursor.setBlockFormat(format);
        cursor.insertText(text);
    };
    const DiffLine* last = nullptr;
    for (const DiffLine& line : std::span(lines).first(std::min(mostLines, lines.size()))) {
        const bool isSame = line.kind == DiffLine::Kind::Same;
        const bool isAdded = line.kind == DiffLine::Kind::Added;
        if (last && isSame && last->kind == line.kind && line.number > last->number + 1)
            add("     …", {});
        const QString text = lineText(line.text);
        add(QString("%1 %2 ")
                    .arg(line.number, 6)
                    .arg(isSame    ? ' '
                         : isAdded ? '+'
                                   : '-') +
                text,
            isSame    ? QBrush()
            : isAdded ? QColor(48, 164, 108, 60)
                      : QColor(229, 72, 77, 60));
        last = &line;
    }
    if (lines.size() > mostLines)
        add(tr("And %L1 more lines.").arg(lines.size() - mostLines), {});
    cursor.endEditBlock();
    moveCursor(QTextCursor::Start);
}

} // namespace tessera::ui

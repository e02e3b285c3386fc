#include "ui/viewer/text_content.h"

#include <QCoreApplication>
#include <QTextDocument>

#include <fmt/format.h>

namespace tessera::ui {
namespace {

constexpr std::size_t mostTextBytes = 4 << 20;
constexpr std::size_t mostHexBytes = 32 << 10;

std::string hexDump(ByteView bytes) {
    std::string dump;
    for (std::size_t at = 0; at < bytes.size(); at += 16) {
        std::string digits;
        std::string letters;
        for (const std::uint8_t byte : bytes.subspan(at, std::min<std::size_t>(16, bytes.size() - at))) {
            digits += fmt::format("{:02X} ", byte);
            letters += byte >= 0x20 && byte < 0x7F ? static_cast<char>(byte) : '.';
        }
        dump += fmt::format("{:08X}  {:<48} {}\n", at, digits, letters);
    }
    return dump;
}

/// Mod XML is often ill-formed, so this only looks for brackets.
std::vector<TextContent::Span> xmlSpans(const QString& text) {
    using Style = TextContent::Style;
    std::vector<TextContent::Span> spans;
    const auto endOf = [&](QLatin1String closer, qsizetype from) {
        const qsizetype at = text.indexOf(closer, from);
        return static_cast<int>(at < 0 ? text.size() : at + closer.size());
    };
    for (int open = 0; (open = static_cast<int>(text.indexOf('<', open))) >= 0; open = spans.back().end) {
        if (QStringView(text).mid(open).startsWith(u"<!--")) {
            spans.push_back({open, endOf(QLatin1String("-->"), open + 4), Style::Comment});
            continue;
        }
        const int close = endOf(QLatin1String(">"), open);
        bool isQuoted = false;
        spans.push_back({open, close, Style::Tag});
        for (int at = open; at < close; ++at) {
            if (text[at] != '"')
                continue;
            isQuoted = !isQuoted;
            spans.back().end = isQuoted ? at : at + 1;
            spans.push_back({spans.back().end, close, isQuoted ? Style::Value : Style::Tag});
        }
    }
    return spans;
}

} // namespace

TextContent textContentOf(const ByteSource& bytes) {
    Bytes head = bytes.head(mostTextBytes);
    // A character cut in two would make all of it look like another encoding.
    while (head.size() < bytes.size() && !head.empty() && head.size() + 4 > mostTextBytes && head.back() >= 0x80)
        head.pop_back();
    std::string text = decodeText(head);
    TextContent content;
    if (std::ranges::any_of(text, [](char c) {
            return c >= 0 && c < 0x20 && c != '\t' && c != '\n' && c != '\r' && c != '\f' && c != 0x1A;
        })) {
        head.resize(std::min(head.size(), mostHexBytes));
        text = hexDump(head);
        content.isHex = true;
    }
    QString shown = QString::fromStdString(text).replace("\r\n", "\n").replace('\r', '\n');
    if (head.size() < bytes.size())
        shown += "\n" + QCoreApplication::translate("Preview", "[The first %1 of %2. Export it to see the rest.]")
                            .arg(QString::fromStdString(byteCountText(head.size())),
                                 QString::fromStdString(byteCountText(bytes.size())));
    if (!content.isHex && (suffixOf(bytes.name()) == ".xml" || shown.startsWith("<?xml")))
        content.spans = xmlSpans(shown);
    content.document.reset(new QTextDocument, [](QTextDocument* document) { document->deleteLater(); });
    content.document->setUndoRedoEnabled(false);
    content.document->setPlainText(shown);
    content.document->moveToThread(QCoreApplication::instance()->thread());
    return content;
}

} // namespace tessera::ui

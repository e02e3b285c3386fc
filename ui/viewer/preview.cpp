#include "ui/viewer/preview.h"

#include <QCoreApplication>

#include <fmt/format.h>

namespace tessera::ui {
namespace {

constexpr std::size_t mostTextBytes = 256 << 10;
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

} // namespace

std::vector<ViewChoice> viewChoices(const Archive& archive, const EntryPtr& entry) {
    std::vector<ViewChoice> choices;
    for (View& view : archive.views())
        choices.push_back({std::move(view), true});
    if (entry) {
        choices.push_back(
            {{"entry", choices.empty() ? "Picture" : "Selected entry", [entry] { return entry->picture(); }}});
        for (View& view : entry->otherViews())
            choices.push_back({std::move(view)});
    }
    return choices;
}

Preview makePreview(const Archive& archive, const EntryPtr& entry, const ViewChoice& choice) {
    Preview preview{choice.view.open()};
    preview.isEditable = choice.view.editable;
    if (choice.view.placeOf)
        preview.places = std::make_shared<Places>(archive, choice.view);
    if (!preview.picture)
        preview.text = textOrHex(*entry->bytes());
    return preview;
}

QString textOrHex(const ByteSource& bytes) {
    Bytes head = bytes.head(mostTextBytes);
    // A character cut in two would make all of it look like another encoding.
    while (head.size() < bytes.size() && !head.empty() && head.size() + 4 > mostTextBytes && head.back() >= 0x80)
        head.pop_back();
    std::string text = decodeText(head);
    if (std::ranges::any_of(text, [](char c) {
            return c >= 0 && c < 0x20 && c != '\t' && c != '\n' && c != '\r' && c != '\f' && c != 0x1A;
        })) {
        head.resize(std::min(head.size(), mostHexBytes));
        text = hexDump(head);
    }
    QString shown = QString::fromStdString(text);
    if (head.size() < bytes.size())
        shown += "\n" + QCoreApplication::translate("Preview", "[The first %1 of %2. Export it to see the rest.]")
                            .arg(QString::fromStdString(byteCountText(head.size())),
                                 QString::fromStdString(byteCountText(bytes.size())));
    return shown;
}

} // namespace tessera::ui

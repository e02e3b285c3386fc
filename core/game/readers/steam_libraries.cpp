#include "core/game/readers/steam_libraries.h"

#include "core/io/error.h"

#include <algorithm>

namespace tessera::game {
namespace {

constexpr std::uint64_t mostVdfBytes = 4 << 20;

[[noreturn]] void failInVdf(const ByteSource& source, std::string_view before, std::string_view cause) {
    failIn(source.name(), ErrorKind::Damaged, fmt::format("line {}: {}", 1 + std::ranges::count(before, '\n'), cause));
}

} // namespace

std::vector<std::string> parseSteamLibraries(const ByteSource& source) {
    if (source.size() > mostVdfBytes)
        failIn(source.name(), ErrorKind::OverLimit, "it is over the limit of " + byteCountText(mostVdfBytes));
    const std::string whole = decodeText(source.readAll());
    const std::string_view text = whole;
    std::vector<std::string> folders;
    std::optional<std::string> key;
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (text.substr(at, 2) == "//") {
            at = std::min(text.find('\n', at), text.size());
        } else if (c == '{' || c == '}') {
            depth += c == '{' ? 1 : -1;
            if (depth < 0 || key.has_value() != (c == '{'))
                failInVdf(source, text.substr(0, at), fmt::format("a {} is out of place", c));
            key.reset();
        } else if (c == '"') {
            const std::size_t start = at;
            std::string word;
            for (++at; at < text.size() && text[at] != '"'; ++at) {
                at += text.substr(at, 2) == "\\\\" || text.substr(at, 2) == "\\\"";
                word += text[at];
            }
            if (at == text.size())
                failInVdf(source, text.substr(0, start), "a quotation mark is never closed");
            if (!key) {
                key = std::move(word);
                continue;
            }
            const bool isNumbered = !key->empty() && key->find_first_not_of("0123456789") == std::string::npos;
            if (!word.empty() && ((depth == 1 && isNumbered) || (depth == 2 && equalsIgnoringCase(*key, "path"))))
                folders.push_back(std::move(word));
            key.reset();
        } else if (static_cast<unsigned char>(c) > ' ') {
            failInVdf(source, text.substr(0, at), "there is text outside quotation marks");
        }
    }
    if (depth > 0 || key)
        failInVdf(source, text, "it ends too early");
    return folders;
}

} // namespace tessera::game

#include "core/io/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace tessera {
namespace {

constexpr char32_t broken = 0xFFFFFFFF;

/// Takes one character off the front; one byte, and returns `broken`, where the text is not UTF-8.
char32_t takeCharacter(std::string_view& text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    const std::string_view whole = text;
    text.remove_prefix(1);
    if (length == 0)
        return lead;
    if (length == 1 || length > 4 || length > whole.size())
        return broken;
    char32_t code = lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((whole[i] & 0xC0) != 0x80)
            return broken;
        code = code << 6 | (whole[i] & 0x3F);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return broken;
    text = whole.substr(length);
    return code;
}

void appendCharacter(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80 >> tail) | (code >> (6 * tail)));
    for (int i = tail - 1; i >= 0; --i)
        text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

bool isUtf8(std::string_view text) {
    while (!text.empty())
        if (takeCharacter(text) == broken)
            return false;
    return true;
}

std::string fromUtf16(ByteView bytes, bool bigEndian) {
    const auto unit = [&](std::size_t at) -> char32_t {
        const auto value = peek<std::uint16_t>(bytes, at);
        return bigEndian ? (value >> 8 | (value & 0xFF) << 8) : value;
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if (code >> 10 == 0x36 && unit(at + 2) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
        } else if (code >> 11 == 0x1B) {
            code = 0xFFFD;
        }
        appendCharacter(text, code);
    }
    return text;
}

std::string fromWindows1252(ByteView bytes) {
    constexpr std::u16string_view row0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    static_assert(row0x80.size() == 32);
    std::string text;
    for (const std::uint8_t byte : bytes)
        appendCharacter(text, byte >= 0x80 && byte < 0xA0 ? row0x80[byte - 0x80] : byte);
    return text;
}

char32_t lowerCase(char32_t c) {
    const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
    if (within('A', 'Z') || (within(0xC0, 0xDE) && c != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F))
        return c + 0x20;
    if (within(0x400, 0x40F))
        return c + 0x50;
    if (within(0x100, 0x137) || within(0x14A, 0x177))
        return c | 1;
    if (within(0x139, 0x148) || within(0x179, 0x17E))
        return c + (c & 1);
    return c;
}

std::u32string globForm(std::string_view text) {
    std::u32string form;
    while (!text.empty()) {
        const char32_t code = lowerCase(takeCharacter(text));
        form += code == '\\' ? U'/' : code;
    }
    return form;
}

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

std::string_view takeNumber(std::string_view& text) {
    std::string_view digits = text.substr(0, std::ranges::find_if_not(text, isDigit) - text.begin());
    text.remove_prefix(digits.size());
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return digits;
}

} // namespace

std::string toUtf8(const Path& path) {
    if constexpr (std::is_same_v<Path::value_type, char>)
        return path.string();
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

Path toPath(std::string_view utf8) {
    if constexpr (std::is_same_v<Path::value_type, char>)
        return utf8;
    return {std::u8string(utf8.begin(), utf8.end())};
}

std::string fromLatin1(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes)
        appendCharacter(text, static_cast<std::uint8_t>(byte));
    return text;
}

std::optional<std::string> toLatin1(std::string_view utf8) {
    std::string bytes;
    while (!utf8.empty()) {
        const char32_t code = takeCharacter(utf8);
        if (code > 0xFF)
            return std::nullopt;
        bytes += static_cast<char>(code);
    }
    return bytes;
}

bool isPrintableAscii(std::string_view text) {
    return std::ranges::all_of(text, [](char c) { return c >= 0x20 && c < 0x7F; });
}

std::string tidyName(std::string_view name) {
    const std::string path = withSlashes(std::string(name));
    std::vector<std::string_view> parts;
    for (std::string_view rest = path; !rest.empty();) {
        const std::string_view part = rest.substr(0, rest.find('/'));
        rest.remove_prefix(std::min(rest.size(), part.size() + 1));
        if (part == ".." && !parts.empty() && parts.back() != "..")
            parts.pop_back();
        else if (!part.empty() && part != ".")
            parts.push_back(part);
    }
    return fmt::format("{}{}", path.starts_with('/') ? "/" : "", fmt::join(parts, "/"));
}

std::string decodeText(ByteView bytes) {
    const std::string_view text = asText(bytes);
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
        return fromUtf16(bytes.subspan(2), bytes[0] == 0xFE);
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return fromUtf16(bytes, bytes[0] == 0);
    if (text.starts_with("\xEF\xBB\xBF"))
        bytes = bytes.subspan(3);
    return isUtf8(asText(bytes)) ? std::string(asText(bytes)) : fromWindows1252(bytes);
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const auto lead = static_cast<std::uint8_t>(text.front());
        const char32_t code = takeCharacter(text);
        const bool reordersText = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (code == broken)
            shown += fmt::format("\\x{:02X}", lead);
        else if (code < 0x20 || (code >= 0x7F && code < 0xA0))
            shown += fmt::format("\\x{:02X}", static_cast<unsigned>(code));
        else if (reordersText)
            shown += fmt::format("\\u{:04X}", static_cast<unsigned>(code));
        else
            appendCharacter(shown, code);
    }
    return shown;
}

std::string upperAscii(std::string_view text) {
    std::string upper(text);
    for (char& c : upper)
        if (c >= 'a' && c <= 'z')
            c = static_cast<char>(c - 0x20);
    return upper;
}

std::string foldCase(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
        std::string ascii(text);
        for (char& letter : ascii)
            letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + ('a' - 'A')) : letter;
        return ascii;
    }
    std::string folded;
    folded.reserve(text.size());
    while (!text.empty()) {
        const char lead = text.front();
        const char32_t code = takeCharacter(text);
        if (code == broken)
            folded += lead;
        else
            appendCharacter(folded, lowerCase(code));
    }
    return folded;
}

bool equalsIgnoringCase(std::string_view a, std::string_view b) {
    return a.size() == b.size() && foldCase(a) == foldCase(b);
}

bool naturalLess(std::string_view a, std::string_view b) {
    // Names in a folder share long beginnings. Only whole characters and whole numbers may be skipped.
    auto same = static_cast<std::size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin());
    while (same > 0 && (isDigit(a[same - 1]) || static_cast<unsigned char>(a[same - 1]) >= 0x80))
        --same;
    std::string_view left = a.substr(same);
    std::string_view right = b.substr(same);
    while (!left.empty() && !right.empty()) {
        if (isDigit(left.front()) && isDigit(right.front())) {
            const std::string_view x = takeNumber(left);
            const std::string_view y = takeNumber(right);
            if (x.size() != y.size())
                return x.size() < y.size();
            if (const auto [inX, inY] = std::ranges::mismatch(x, y); inX != x.end())
                return *inX < *inY;
            continue;
        }
        const char32_t x = lowerCase(takeCharacter(left));
        const char32_t y = lowerCase(takeCharacter(right));
        if (x != y)
            return x < y;
    }
    return left.empty() && right.empty() ? a < b : left.empty();
}

bool globMatches(std::string_view pattern, std::string_view name) {
    const std::u32string wanted = globForm(pattern);
    const std::u32string text = globForm(name);
    std::size_t p = 0;
    std::size_t star = std::u32string::npos;
    std::size_t resume = 0;
    for (std::size_t t = 0; t < text.size();) {
        if (p < wanted.size() && wanted[p] == '*') {
            star = p++;
            resume = t;
        } else if (p < wanted.size() && (wanted[p] == '?' || wanted[p] == text[t])) {
            ++p;
            ++t;
        } else if (star != std::u32string::npos) {
            p = star + 1;
            t = ++resume;
        } else {
            return false;
        }
    }
    return wanted.find_first_not_of('*', p) == std::u32string::npos;
}

std::string_view baseName(std::string_view name) {
    // find_last_of() calls memchr() for each character, which shows in a folder of thousands.
    const auto slash = std::find_if(name.rbegin(), name.rend(), [](char c) { return c == '/' || c == '\\'; });
    return name.substr(name.rend() - slash);
}

std::string folderPart(std::string_view name) {
    return std::string(name.substr(0, name.size() - baseName(name).size()));
}

std::string suffixOf(std::string_view name) {
    const std::string_view base = baseName(name);
    const std::size_t dot = base.rfind('.');
    return dot == std::string_view::npos || dot == 0 ? std::string() : foldCase(base.substr(dot));
}

std::string withoutSuffix(std::string_view name) {
    return std::string(name.substr(0, name.size() - suffixOf(name).size()));
}

std::string byteCountText(std::uint64_t bytes) {
    if (bytes < 1024)
        return fmt::format("{} bytes", bytes);
    const int unit = std::min(3, static_cast<int>(std::bit_width(bytes) - 1) / 10);
    return fmt::format("{:.1f} {}iB", static_cast<double>(bytes) / static_cast<double>(1ULL << (10 * unit)),
                       " KMG"[unit]);
}

std::string withSlashes(std::string name) {
    std::ranges::replace(name, '\\', '/');
    return name;
}

std::string nameKey(std::string_view name) {
    return withSlashes(foldCase(name));
}

std::string listText(const std::vector<std::string>& items, std::size_t mostShown) {
    std::string text;
    const std::size_t shown = std::min(items.size(), mostShown);
    for (std::size_t i = 0; i < shown; ++i)
        text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
    return shown < items.size() ? fmt::format("{} and {} more", text, items.size() - shown) : text;
}

} // namespace tessera

#include "core/game/readers/xml_scanner.h"

#include "core/io/error.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace tessera::game {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view cdataStart = "<![CDATA[";

/// Control bytes count as blanks: real files have stray ones.
bool isXmlBlank(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

bool startsXmlName(char c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || (c >= '0' && c <= '9') || (c & 0x80) != 0;
}

constexpr auto endsXmlName = [] {
    std::array<bool, 256> table{};
    for (int c = 0; c < 256; ++c)
        table[c] = c <= ' ' || c == '>' || c == '<' || c == '/';
    return table;
}();

std::size_t endOfXmlName(std::string_view text, std::size_t at) {
    while (at < text.size() && !endsXmlName[static_cast<unsigned char>(text[at])])
        ++at;
    return at;
}

std::string_view withoutXmlBlanks(std::string_view text) {
    while (!text.empty() && isXmlBlank(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isXmlBlank(text.back()))
        text.remove_suffix(1);
    return text;
}

/// Each value is decoded by itself, since files mix UTF-8 and Windows-1252.
std::string decodedValue(std::string_view raw) {
    const bool isAscii = std::ranges::all_of(raw, [](char c) { return (c & 0x80) == 0; });
    return isAscii ? std::string(raw) : decodeText(asBytes(raw));
}

/// Appends the character that the entity at the start stands for, or else the ampersand. Returns the bytes taken.
std::size_t takeEntity(std::string_view text, std::string& into) {
    const std::size_t end = text.substr(0, 11).find(';');
    const std::string_view name = end == nowhere ? "" : text.substr(1, end - 1);
    unsigned code = name == "amp" ? '&' : name == "lt" ? '<' : name == "gt" ? '>' : name == "quot" ? '"' : 0;
    if (name == "apos")
        code = '\'';
    if (const bool isHex = name.starts_with("#x"); name.starts_with('#'))
        std::from_chars(name.data() + (isHex ? 2 : 1), name.data() + name.size(), code, isHex ? 16 : 10);
    if (code == 0 || code > 0xFFFF) {
        into += '&';
        return 1;
    }
    Bytes utf16;
    append<std::uint16_t>(utf16, 0xFEFF, code);
    into += decodeText(utf16);
    return end + 1;
}

std::string withEntitiesDecoded(std::string_view text) {
    std::string decoded;
    for (std::size_t at = 0; at < text.size();) {
        if (text[at] == '&')
            at += takeEntity(text.substr(at), decoded);
        else
            decoded += text[at++];
    }
    return decoded;
}

/// LF, CRLF and a lone CR each end a line.
int lineEndsIn(std::string_view text, std::size_t from, std::size_t to) {
    // Compilers turn a loop of fixed length without branches into vector code.
    constexpr std::size_t block = 64;
    int count = 0;
    for (; from + block < to; from += block) {
        const char* const at = text.data() + from;
        std::uint8_t ends = 0;
        for (std::size_t i = 0; i < block; ++i)
            ends += static_cast<std::uint8_t>((at[i] == '\n') + ((at[i] == '\r') & (at[i + 1] != '\n')));
        count += ends;
    }
    for (; from < to; ++from)
        count += text[from] == '\n' || (text[from] == '\r' && text.substr(from + 1, 1) != "\n");
    return count;
}

std::string shownTag(std::string_view tag) {
    return decodedValue(tag.substr(0, 80));
}

} // namespace

bool equalsIgnoringAsciiCase(std::string_view a, std::string_view b) {
    if (a.size() != b.size())
        return false;
    for (std::size_t i = 0; i < a.size(); ++i)
        if (a[i] != b[i] && ((a[i] ^ b[i]) != 0x20 || (a[i] | 0x20) < 'a' || (a[i] | 0x20) > 'z'))
            return false;
    return true;
}

std::string XmlScanner::Element::attribute(std::string_view name) const {
    std::string_view rest = attributes;
    for (std::size_t equals = rest.find('='); equals != nowhere; equals = rest.find('=')) {
        const std::string_view key = withoutXmlBlanks(rest.substr(0, equals));
        rest = withoutXmlBlanks(rest.substr(equals + 1));
        const bool isQuoted = rest.starts_with('"') || rest.starts_with('\'');
        const std::size_t end = std::min(isQuoted ? rest.find(rest[0], 1) : rest.find_first_of(" \t\r\n"), rest.size());
        if (equalsIgnoringAsciiCase(key, name))
            return withEntitiesDecoded(
                decodedValue(withoutXmlBlanks(rest.substr(0, end).substr(isQuoted).substr(0, 1024))));
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return {};
}

XmlScanner::XmlScanner(const ByteSource& source) {
    if (source.size() > mostBytes)
        failIn(
            source.name(), ErrorKind::OverLimit,
            fmt::format("{} of XML is over the limit of {}", byteCountText(source.size()), byteCountText(mostBytes)));
    bytes_ = source.readAll();
    const auto first = peek<std::uint16_t>(bytes_, 0);
    if (first == 0xFEFF || first == 0xFFFE || ((first & 0xFF) == 0) != (first >> 8 == 0)) {
        const std::string decoded = decodeText(bytes_);
        bytes_.assign(decoded.begin(), decoded.end());
    }
    text_ = asText(bytes_);
}

std::vector<Fault> XmlScanner::scan(const std::function<void()>& onLeaf) {
    onLeaf_ = &onLeaf;
    for (std::size_t at = text_.find('<'); at != nowhere; at = text_.find('<', at)) {
        const char next = at + 1 < text_.size() ? text_[at + 1] : ' ';
        if (next == '/') {
            at = closeElement(at);
        } else if (startsXmlName(next)) {
            at = openElement(at);
        } else if (next == '!' || next == '?') {
            at = skipMarkup(at);
        } else {
            complain(at, "this < begins no tag");
            ++at;
        }
    }
    if (!path_.empty())
        complain(path_.back().start, fmt::format("<{}> is never closed", shownTag(path_.back().tag)));
    while (!path_.empty())
        leave(text_.size());
    if (roots_ == 0)
        complain(0, "it holds no XML element");
    return std::move(faults_);
}

std::size_t XmlScanner::openElement(std::size_t at) {
    const std::size_t nameEnd = endOfXmlName(text_, at + 1);
    const std::string_view tag = text_.substr(at + 1, nameEnd - at - 1);
    std::size_t end = nameEnd;
    for (char quote = 0; end < text_.size() && text_[end] != '<' && (quote != 0 || text_[end] != '>'); ++end)
        if (quote != 0 ? text_[end] == quote : text_[end] == '"' || text_[end] == '\'')
            quote = quote != 0 ? '\0' : text_[end];
    const bool isWhole = end < text_.size() && text_[end] == '>';
    if (!isWhole)
        complain(at, fmt::format("the tag <{} lacks its > or a quotation mark", shownTag(tag)));
    if (path_.size() == mostDepth)
        fail(ErrorKind::OverLimit, "at line {}, elements nest deeper than the limit of {}", lineAt(at), mostDepth);
    if (path_.empty() && roots_ == 1)
        complain(at, fmt::format("<{}> is a second root, so Forces of Corruption refuses the file", shownTag(tag)));

    const bool isEmpty = isWhole && text_[end - 1] == '/';
    std::size_t& siblings = path_.empty() ? roots_ : path_.back().children;
    const std::size_t index = siblings++;
    path_.push_back({tag, text_.substr(nameEnd, end - nameEnd - isEmpty), end + isWhole, index});
    if (isEmpty)
        leave(end + 1);
    return end + isWhole;
}

std::size_t XmlScanner::closeElement(std::size_t at) {
    // Nearly every closing tag is the opening one again, which spares looking at each letter.
    if (!path_.empty()) {
        const std::string_view open = path_.back().tag;
        const std::size_t end = at + 2 + open.size();
        if (end < text_.size() && text_[end] == '>' && text_.substr(at + 2, open.size()) == open) {
            leave(at);
            return end + 1;
        }
    }
    const std::size_t end = std::min(text_.find_first_of("<>", at + 2), text_.size());
    const std::string_view tag = withoutXmlBlanks(text_.substr(at + 2, end - at - 2));
    if (path_.empty()) {
        complain(at, fmt::format("</{}> closes nothing", shownTag(tag)));
        return end;
    }
    if (!equalsIgnoringAsciiCase(tag, path_.back().tag))
        complain(at, fmt::format("<{}> is closed by </{}>", shownTag(path_.back().tag), shownTag(tag)));
    else if (text_.substr(end, 1) != ">")
        complain(at, fmt::format("the tag </{} lacks its >", shownTag(tag)));
    leave(at);
    return end;
}

std::size_t XmlScanner::skipMarkup(std::size_t at) {
    const std::string_view rest = text_.substr(at);
    const bool isComment = rest.starts_with("<!--");
    // A declaration may lack its question mark.
    const std::string_view closer = isComment ? "-->" : rest.starts_with(cdataStart) ? "]]>" : ">";
    const std::size_t end = rest.find(closer, isComment ? 4 : 2);
    if (end != nowhere)
        return at + end + closer.size();
    complain(at, fmt::format("no {} ends what begins here, so the rest of the file is not read", closer));
    return text_.size();
}

void XmlScanner::leave(std::size_t contentEnd) {
    if (path_.back().children == 0) {
        if (path_.size() == 1 && roots_ == 1)
            complain(path_.back().start, "the root has no children, so Forces of Corruption refuses the file");
        leafEnd_ = contentEnd;
        (*onLeaf_)();
    }
    path_.pop_back();
}

std::vector<XmlScanner::Value> XmlScanner::values(Form form) {
    std::vector<Value> found;
    std::string word;
    std::size_t wordStart = 0;
    bool isKey = form == Form::Pair;
    const auto finishWord = [&] {
        if (const std::string_view name = withoutXmlBlanks(word); !name.empty() && name != "TBD")
            found.push_back({decodedValue(name), lineAt(wordStart)});
        word.clear();
    };
    const std::string_view text = text_.substr(0, leafEnd_);
    std::size_t cdataEnd = nowhere;
    for (std::size_t at = path_.back().start; at < text.size();) {
        const char c = text[at];
        const bool isMarkup = c == '<' && cdataEnd == nowhere;
        if (at == cdataEnd) {
            at += 3;
            cdataEnd = nowhere;
        } else if (isMarkup && text.substr(at).starts_with(cdataStart)) {
            at += cdataStart.size();
            cdataEnd = std::min(text.find("]]>", at), text.size());
        } else if (isMarkup && text.substr(at).starts_with("<!--")) {
            at = std::min(text.find("-->", at + 4), text.size()) + 3;
        } else if (isMarkup && text.substr(at).starts_with("<?")) {
            at = std::min(text.find('>', at), text.size()) + 1;
        } else if (isKey) {
            isKey = c != ',';
            ++at;
        } else if ((form == Form::List && (c == ',' || isXmlBlank(c))) || (word.empty() && isXmlBlank(c))) {
            if (!word.empty())
                finishWord();
            ++at;
        } else {
            if (word.empty())
                wordStart = at;
            if (c == '&' && cdataEnd == nowhere)
                at += takeEntity(text.substr(at), word);
            else
                word += text[at++];
        }
    }
    finishWord();
    return found;
}

void XmlScanner::complain(std::size_t at, const std::string& message) {
    if (faults_.size() < mostFaults)
        faults_.push_back({lineAt(at), message});
    else if (faults_.size() == mostFaults)
        faults_.push_back({lineAt(at), "more faults follow from here on"});
}

int XmlScanner::lineAt(std::size_t offset) {
    line_ += offset < countedTo_ ? -lineEndsIn(text_, offset, countedTo_) : lineEndsIn(text_, countedTo_, offset);
    countedTo_ = offset;
    return line_;
}

} // namespace tessera::game

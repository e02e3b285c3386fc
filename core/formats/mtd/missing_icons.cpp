#include "core/formats/mtd/missing_icons.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/io/folder.h"

#include <charconv>
#include <set>

namespace tessera::mtd {
namespace {

constexpr std::string_view blanks = " \t\r\n";

/// Blanks out comments and CDATA marks, and ends lines with LF alone, so that line numbers still hold.
std::string withoutComments(const std::string& xml) {
    std::string text;
    std::string_view closer;
    for (std::string_view rest = xml; !rest.empty();) {
        if (closer.empty() && (rest.starts_with("<!--") || rest.starts_with("<![CDATA["))) {
            closer = rest[2] == '-' ? "-->" : "]]>";
            rest.remove_prefix(rest[2] == '-' ? 4 : 9);
        } else if (!closer.empty() && rest.starts_with(closer)) {
            rest.remove_prefix(3);
            closer = {};
        } else {
            if (rest[0] == '\n' || rest[0] == '\r')
                text += rest.starts_with("\r\n") ? "" : "\n";
            else if (closer != "-->")
                text += !closer.empty() && rest[0] == '<' ? ' ' : rest[0];
            rest.remove_prefix(1);
        }
    }
    return text;
}

std::string withEntitiesResolved(std::string_view text) {
    static const std::map<std::string_view, char> named{
        {"&amp", '&'}, {"&lt", '<'}, {"&gt", '>'}, {"&apos", '\''}, {"&quot", '"'}};
    std::string plain;
    while (!text.empty()) {
        const std::string_view entity = text[0] == '&' ? text.substr(0, text.substr(0, 10).find(';')) : "";
        unsigned code = named.contains(entity) ? named.at(entity) : 0;
        if (const bool hex = entity.starts_with("&#x"); entity.starts_with("&#"))
            std::from_chars(entity.data() + (hex ? 3 : 2), entity.data() + entity.size(), code, hex ? 16 : 10);
        const bool known = code > 0 && code < 0x80 && entity.size() < std::min<std::size_t>(text.size(), 10);
        plain += known ? static_cast<char>(code) : text[0];
        text.remove_prefix(known ? entity.size() + 1 : 1);
    }
    return plain;
}

/// Other elements with "icon" in their names hold sizes and switches too, so there only file names count.
bool namesIcon(const std::string& element, std::string_view value) {
    return element.ends_with("icon_name") || codecOfSuffix(value).has_value();
}

void reportMissing(const ByteSource& xml, const std::set<std::string>& known, Problems& problems) {
    for (const IconUse& use : iconsUsedIn(xml.readAll()))
        if (!known.contains(upperAscii(use.name)))
            problems.push_back({Severity::Error, "missing-icon", fmt::format("the atlas has no icon {}", use.name),
                                nullptr, false, xml.name(), use.line});
}

} // namespace

std::vector<IconUse> iconsUsedIn(ByteView xml) {
    const std::string whole = withoutComments(decodeText(xml));
    const std::string_view text = whole;
    std::vector<IconUse> uses;
    int line = 1;
    std::size_t counted = 0;
    for (std::size_t open = text.find('<'); open != std::string_view::npos;) {
        const std::size_t next = text.find('<', open + 1);
        const std::string_view piece = text.substr(open + 1, next - open - 1);
        const std::string element = foldCase(piece.substr(0, piece.find_first_of(" \t\n/>")));
        const std::size_t close = piece.find('>');
        const bool holdsIcons =
            element.find("icon") != std::string::npos && close != std::string_view::npos && piece[close - 1] != '/';
        for (std::size_t at = holdsIcons ? close + 1 : piece.size();
             (at = piece.find_first_not_of(", \t\n", at)) != std::string_view::npos;) {
            std::string_view value = piece.substr(at, piece.find_first_of(",\n", at) - at);
            line += static_cast<int>(std::ranges::count(text.substr(counted, open + 1 + at - counted), '\n'));
            counted = open + 1 + at;
            at += value.size();
            value = value.substr(0, value.find_last_not_of(blanks) + 1);
            if (namesIcon(element, value))
                uses.push_back({withEntitiesResolved(value), line});
        }
        open = next;
    }
    return uses;
}

Problems findMissingIcons(const Archive& atlas, const Path& modFolder, Progress& progress) {
    std::set<std::string> known;
    for (const EntryPtr& entry : atlas.entries())
        known.insert(upperAscii(entry->name));
    const std::vector<Path> files = listFiles(modFolder, progress);
    std::set<std::string> loose;
    for (const Path& file : files)
        loose.insert(foldCase(relativeName(file, modFolder)));

    Problems problems;
    bool sawXml = false;
    const auto search = [&](const ByteSource& xml) {
        sawXml = true;
        reportMissing(xml, known, problems);
    };
    progress.begin(files.size());
    for (const Path& file : files) {
        const std::string name = toUtf8(file);
        const Format* format = formatOfSuffix(name);
        try {
            if (suffixOf(name) == ".xml")
                search(*openFile(file));
            const ArchivePtr container = format && format->holdsFiles() ? openArchive({openFile(file), name}) : nullptr;
            for (const EntryPtr& member : container ? container->entries() : Entries())
                // The game reads a loose file in place of a member.
                if (suffixOf(member->name) == ".xml" && !loose.contains(foldCase(member->exportName())))
                    search(*member->bytes());
        } catch (const Error& error) {
            problems.push_back({Severity::Warning, "unreadable", error.what(), nullptr, false, name});
        }
        progress.advance();
    }
    if (!sawXml)
        problems.push_back({Severity::Warning, "no-xml",
                            fmt::format("there is no XML below {}, so no icons were looked up", toUtf8(modFolder))});
    return problems;
}

} // namespace tessera::mtd

#include "core/game/install/modinfo.h"

#include "core/io/streams/json.h"

#include <charconv>

namespace tessera::game {
namespace {

struct StrictJson {
    std::string text;
    int dependenciesLine = 1;
    /// Of each object in the list of dependencies.
    std::vector<int> objectLines;
};

/// Blanks out comments and trailing commas, and keeps every line where it is.
StrictJson strictJsonOf(std::string text) {
    for (std::size_t i = 0; i < text.size(); ++i)
        if (text[i] == '\r' && text[i + 1] != '\n')
            text[i] = '\n';
    StrictJson strict;
    std::size_t comma = std::string::npos;
    bool inDependencies = false;
    int line = 1;
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        line += c == '\n';
        if (c == '/' && (text[i + 1] == '/' || text[i + 1] == '*')) {
            const bool isBlock = text[i + 1] == '*';
            const std::size_t close = text.find(isBlock ? "*/" : "\n", i + 2);
            // The parser names the place of a comment that never ends.
            if (isBlock && close == std::string::npos)
                break;
            for (const std::size_t end = isBlock ? close + 2 : std::min(close, text.size()); i < end; ++i) {
                line += text[i] == '\n';
                text[i] = text[i] == '\n' ? '\n' : ' ';
            }
            --i;
        } else if (c == '"') {
            const std::size_t start = i;
            for (++i; i < text.size() && text[i] != '"'; ++i)
                i += text[i] == '\\';
            if (depth == 1)
                inDependencies = text.compare(start, 14, "\"dependencies\"") == 0;
            if (depth == 1 && inDependencies)
                strict.dependenciesLine = line;
        } else if (c == '{' || c == '[') {
            ++depth;
            if (depth == 3 && c == '{' && inDependencies)
                strict.objectLines.push_back(line);
        } else if (c == '}' || c == ']') {
            --depth;
            if (comma != std::string::npos)
                text[comma] = ' ';
        }
        if (c != '/' && static_cast<unsigned char>(c) > ' ')
            comma = c == ',' ? i : std::string::npos;
    }
    strict.text = std::move(text);
    return strict;
}

Dependency dependencyOf(const Json& object, int line) {
    Dependency dependency{static_cast<Dependency::Type>(integerAt(object, "modtype", 0, 2))};
    const Json* identifier = findKey(object, "identifier");
    std::string text = identifier && identifier->is_number_unsigned()
                           ? std::to_string(integerAt(object, "identifier", 0, INT64_MAX))
                           : textAt(object, "identifier");
    if (dependency.type == Dependency::Type::Virtual) {
        // Older files give only a name.
        const bool isInfo = text.find('{') != std::string::npos;
        const ModInfo info = isInfo ? parseModInfo(*borrowedSource(asBytes(text))) : ModInfo();
        if (info.fault)
            fail(ErrorKind::Damaged, "a virtual mod's identifier is no modinfo: {}", info.fault->message);
        dependency.dependencies = info.dependencies.value_or(std::vector<Dependency>());
        for (Dependency& inner : dependency.dependencies)
            inner.line = line;
        text = info.name.value_or(isInfo ? "a virtual mod" : text);
    } else {
        const bool hasDrive = text.size() > 2 && text[1] == ':' && (text[2] == '/' || text[2] == '\\');
        if (const std::size_t colon = text.find(':', hasDrive ? 2 : 0); colon != std::string::npos) {
            dependency.variant = text.substr(colon + 1);
            text.resize(colon);
        }
    }
    if (text.empty())
        fail(ErrorKind::Damaged, "\"identifier\" is empty");
    dependency.identifier = std::move(text);
    dependency.line = line;
    return dependency;
}

/// Keeps `line` at the place being read.
std::vector<Dependency> dependenciesOf(const Json& list, const StrictJson& strict, int& line) {
    std::vector<Dependency> all;
    std::string layout = "ResolveRecursive";
    for (const Json& item : list) {
        if (item.is_string() && &item == &list.front()) {
            layout = item.get<std::string>();
            if (layout != "ResolveRecursive" && layout != "ResolveLastItem" && layout != "FullResolved")
                fail(ErrorKind::Damaged, "\"{}\" is not ResolveRecursive, ResolveLastItem or FullResolved", layout);
            continue;
        }
        if (item.is_object() && all.size() < strict.objectLines.size())
            line = strict.objectLines[all.size()];
        all.push_back(dependencyOf(item, line));
        all.back().isExpanded = layout == "ResolveRecursive" || (layout == "ResolveLastItem" && &item == &list.back());
    }
    return all;
}

/// A mod that is tagged for both games is taken for Forces of Corruption.
std::optional<Edition> editionOf(const Json& info) {
    const Json* steam = findKey(info, "steamdata");
    const Json* tags = steam && steam->is_object() ? findKey(*steam, "tags") : nullptr;
    const auto has = [&](std::string_view tag) {
        return tags && tags->is_array() && std::any_of(tags->begin(), tags->end(), [&](const Json& each) {
                   return each.is_string() && equalsIgnoringCase(each.get<std::string>(), tag);
               });
    };
    if (has("FOC"))
        return Edition::ForcesOfCorruption;
    return has("EAW") ? std::optional(Edition::EmpireAtWar) : std::nullopt;
}

} // namespace

ModInfo parseModInfo(const ByteSource& source) {
    int line = 1;
    try {
        if (source.size() > ModInfo::mostBytes)
            fail(ErrorKind::OverLimit, "it is over the limit of {}", byteCountText(ModInfo::mostBytes));
        const StrictJson strict = strictJsonOf(decodeText(source.readAll()));
        const Json json = parseJson(*borrowedSource(asBytes(strict.text)));
        ModInfo info;
        if (findKey(json, "name"))
            info.name = textAt(json, "name");
        info.edition = editionOf(json);
        line = strict.dependenciesLine;
        if (findKey(json, "dependencies"))
            info.dependencies = dependenciesOf(arrayAt(json, "dependencies"), strict, line);
        return info;
    } catch (const Error& error) {
        // The JSON parser gives its line only in words.
        constexpr std::string_view lead = "not valid JSON: parse error at line ";
        if (const std::string_view words = error.what(); words.starts_with(lead))
            std::from_chars(words.data() + lead.size(), words.data() + words.size(), line);
        return {.fault = Fault{line, error.what()}};
    }
}

} // namespace tessera::game

#include "core/io/streams/json.h"

#include "core/io/limits.h"

namespace tessera {
namespace {

constexpr std::string_view base64Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Copying, printing and comparing JSON recurse, and finding a key is linear, so the shape is bounded before parsing.
void requireShapeWithinLimits(std::string_view text) {
    constexpr int mostKeys = 1000;
    std::vector<int> keysOfOpenValues;
    bool inString = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (inString && c == '\\')
            ++i;
        else if (c == '"')
            inString = !inString;
        else if (inString)
            continue;
        else if (c == '[' || c == '{')
            keysOfOpenValues.push_back(0);
        else if ((c == ']' || c == '}') && !keysOfOpenValues.empty())
            keysOfOpenValues.pop_back();
        else if (c == ':' && !keysOfOpenValues.empty())
            ++keysOfOpenValues.back();
        if (!keysOfOpenValues.empty() && keysOfOpenValues.back() > mostKeys)
            fail(ErrorKind::OverLimit, "a JSON object is over the limit of {} keys", mostKeys);
        if (std::ssize(keysOfOpenValues) > limits::jsonDepth)
            fail(ErrorKind::OverLimit, "the JSON nests deeper than the limit of {} levels", limits::jsonDepth);
    }
}

[[noreturn]] void failOnKey(const char* key, const Json* found, std::string_view wanted) {
    if (!found)
        fail(ErrorKind::Damaged, "\"{}\" is missing", key);
    fail(ErrorKind::Damaged, "\"{}\" must be {}", key, wanted);
}

} // namespace

Json parseJson(const ByteSource& source) {
    return inFile(source.name(), [&] {
        if (source.size() > limits::jsonBytes)
            fail(ErrorKind::OverLimit, "{} of JSON is over the limit of {}", byteCountText(source.size()),
                 byteCountText(limits::jsonBytes));
        const std::string text = decodeText(source.readAll());
        requireShapeWithinLimits(text);
        try {
            return Json::parse(text);
        } catch (const Json::exception& error) {
            const std::string_view words = error.what();
            fail(ErrorKind::Damaged, "not valid JSON: {}", words.substr(words.find("] ") + 2, 200));
        }
    });
}

std::string jsonText(const Json& json) {
    return json.dump(2, ' ', true, Json::error_handler_t::replace);
}

const Json* findKey(const Json& object, const char* key) {
    if (!object.is_object())
        fail(ErrorKind::Damaged, "expected a JSON object that may hold \"{}\", but found {}", key, object.type_name());
    auto found = object.find(key);
    // People write keys in capitals too.
    for (auto each = object.begin(); found == object.end() && each != object.end(); ++each)
        if (each.key().size() == std::strlen(key) && equalsIgnoringCase(each.key(), key))
            found = each;
    return found == object.end() || found->is_null() ? nullptr : &*found;
}

const Json& arrayAt(const Json& object, const char* key) {
    const Json* found = findKey(object, key);
    if (!found || !found->is_array())
        failOnKey(key, found, "a list");
    return *found;
}

std::string textAt(const Json& object, const char* key, std::optional<std::string> fallback) {
    const Json* found = findKey(object, key);
    if (!found && fallback)
        return std::move(*fallback);
    if (!found || !found->is_string())
        failOnKey(key, found, "text");
    return found->get<std::string>();
}

bool boolAt(const Json& object, const char* key, std::optional<bool> fallback) {
    const Json* found = findKey(object, key);
    if (!found && fallback)
        return *fallback;
    if (!found || !found->is_boolean())
        failOnKey(key, found, "true or false");
    return found->get<bool>();
}

std::int64_t integerAt(const Json& object, const char* key, std::int64_t least, std::int64_t most,
                       std::optional<std::int64_t> fallback) {
    const Json* found = findKey(object, key);
    if (!found && fallback)
        return *fallback;
    const bool fits = found && found->is_number_integer() &&
                      !(found->is_number_unsigned() && found->get<std::uint64_t>() > INT64_MAX);
    if (!fits || found->get<std::int64_t>() < least || found->get<std::int64_t>() > most)
        failOnKey(key, found, fmt::format("a whole number from {} to {}", least, most));
    return found->get<std::int64_t>();
}

std::string encodedPath(const Path& path) {
    return toBase64(asBytes(toUtf8(path)));
}

Path pathAt(const Json& object, const char* key) {
    return toPath(asText(fromBase64(textAt(object, key))));
}

std::string toBase64(ByteView bytes) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const unsigned group =
            bytes[at] << 16 | peek<std::uint8_t>(bytes, at + 1) << 8 | peek<std::uint8_t>(bytes, at + 2);
        for (std::size_t digit = 0; digit < 4; ++digit)
            text += at + digit <= bytes.size() ? base64Digits[group >> (18 - 6 * digit) & 63] : '=';
    }
    return text;
}

Bytes fromBase64(std::string_view text) {
    Bytes bytes;
    unsigned bits = 0;
    int count = 0;
    for (const char c : text.substr(0, text.find_last_not_of('=') + 1)) {
        const std::size_t digit = base64Digits.find(c);
        if (digit == std::string_view::npos)
            fail(ErrorKind::Damaged, "the data is not base64");
        bits = bits << 6 | static_cast<unsigned>(digit);
        count += 6;
        if (count >= 8) {
            count -= 8;
            bytes.push_back(static_cast<std::uint8_t>(bits >> count));
        }
    }
    return bytes;
}

} // namespace tessera

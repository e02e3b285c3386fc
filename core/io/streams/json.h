#pragma once

#include "core/io/error.h"
#include "core/io/streams/byte_source.h"

#include <nlohmann/json.hpp>

namespace tessera {

using Json = nlohmann::ordered_json;

/// Parses text in any encoding that decodeText() knows, within the limits on size and depth.
Json parseJson(const ByteSource& source);
/// Indented; bytes that are not UTF-8 become U+FFFD.
std::string jsonText(const Json& json);

/// Checked access to an object's keys. A missing key without a fallback, or a wrong type, is an error naming the key.
const Json* findKey(const Json& object, const char* key);
const Json& arrayAt(const Json& object, const char* key);
std::string textAt(const Json& object, const char* key, std::optional<std::string> fallback = {});
bool boolAt(const Json& object, const char* key, std::optional<bool> fallback = {});
std::int64_t integerAt(const Json& object, const char* key, std::int64_t least, std::int64_t most,
                       std::optional<std::int64_t> fallback = {});

/// As its bytes in base64, since a name need not be UTF-8.
std::string encodedPath(const Path& path);
Path pathAt(const Json& object, const char* key);

std::string toBase64(ByteView bytes);
Bytes fromBase64(std::string_view text);

} // namespace tessera

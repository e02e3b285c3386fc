#include "core/archive/format.h"

#include "core/image/codecs/image_file.h"
#include "core/io/error.h"

namespace tessera {
namespace {

/// Sure content beats the suffix, and the suffix beats a guess: a damaged file then gets its own format's error.
const Format* detect(const OpenRequest& request) {
    const Bytes head = request.bytes->head(64);
    const Format* bySuffix = formatOfSuffix(request.fileName);
    const Format* best = nullptr;
    int bestScore = 0;
    for (const Format* format : formats()) {
        const Likelihood likelihood = format->probe(head, request.bytes->size());
        const int score = static_cast<int>(likelihood) + (format == bySuffix ? 2 : 0);
        if (score > bestScore) {
            bestScore = score;
            best = format;
        }
    }
    return best;
}

} // namespace

const Format* formatOfSuffix(std::string_view fileName) {
    const std::string suffix = suffixOf(fileName);
    const auto found = std::ranges::find_if(formats(), [&](const Format* format) {
        return format->suffix == suffix || std::ranges::count(format->otherSuffixes, suffix) > 0;
    });
    return found == formats().end() ? nullptr : *found;
}

bool isZipName(std::string_view fileName) {
    const Format* format = formatOfSuffix(fileName);
    return format && format->isGeneralPurpose;
}

ArchivePtr openArchive(const OpenRequest& request) {
    return inFile(request.bytes->name(), [&] {
        refusePlaceholder(*request.bytes);
        const Format* format = detect(request);
        if (!format)
            fail(ErrorKind::NotThisFormat, "this is not an archive or image that Tessera knows");
        return format->open(request);
    });
}

void requireKnownOptions(const Options& options, const std::vector<Option>& known, const Format& format) {
    for (const auto& [key, value] : options) {
        const auto option = std::ranges::find(known, key, &Option::key);
        if (option == known.end())
            fail(ErrorKind::Usage, "--{} does not apply to this format ({})", key, format.title);
        if (option->kind == Option::Kind::Choice && std::ranges::count(option->choices, value) == 0)
            fail(ErrorKind::Usage, "--{} cannot be \"{}\"", key, value);
    }
}

} // namespace tessera

#include "core/archive/picture_file.h"
#include "core/rules/rules.h"

namespace tessera::rules {

Problems ofContent(const EntryPtr& entry, Depth depth, const Progress& progress) {
    try {
        const ByteSourcePtr bytes = entry->isFile() ? entry->bytes() : nullptr;
        if (bytes && depth == Depth::Pixels)
            bytes->verify(progress);
        const TileSourcePtr picture = entry->picture();
        const auto* file = dynamic_cast<const ImageFile*>(picture.get());
        if (picture && (depth == Depth::Pixels || (depth == Depth::Doubtful && !(file && isProvenByHeader(*file)))))
            decodeFully(*picture, progress);
        if (!file || !entry->isFile())
            return {};
        Problems found = problemsOfHeader(*file, entry);
        if (const auto note = suffixProblem(entry->name, file->codec()))
            found.emplace_back(*note).entry = entry;
        return found;
    } catch (const Error& error) {
        progress.throwIfCancelled();
        if (error.kind == ErrorKind::Unsupported)
            return {{Severity::Warning, "unsupported", error.what(), entry}};
        return {{Severity::Error, "unreadable", error.what(), entry}};
    }
}

} // namespace tessera::rules

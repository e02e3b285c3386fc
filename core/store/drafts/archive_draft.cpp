#include "core/store/drafts/archive_draft.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/io/limits.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"
#include "core/store/mount.h"

namespace tessera {
namespace {

/// Smaller files are copied into each new draft.
constexpr std::uint64_t largestCopiedFile = 64 << 20;

std::string textOf(const os::FileStamp& stamp) {
    return fmt::format("{} {} {}", stamp.size, stamp.modified, stamp.identity);
}

/// Tells whether a file or member is still the same when its stamp is not.
std::string fingerprintOf(const ByteSource& bytes) {
    return fmt::format("{}-{:08x}", bytes.size(), bytes.checksum());
}

/// Empty where the bytes are gone.
std::string fingerprintOrNothing(const ByteSourcePtr& bytes) {
    try {
        return bytes ? fingerprintOf(*bytes) : "";
    } catch (const Error&) {
        return {};
    }
}

/// A large part of the archive, which the draft refers to for all unedited content.
struct Original {
    FileExtent extent;
    std::uint64_t size = 0;
    /// The name of its copy in the draft, if it has one.
    std::string copy;
};

/// The user's own files are only referred to. What the game or a parent supplies may be updated at any time, so it is
/// copied, once for all drafts of the document.
std::vector<Original> originalsOf(const StoredArchive& origin, const ModLayersPtr& mod, DraftFiles& files,
                                  Progress& progress) {
    std::vector<Original> originals;
    for (const StoredArchive::Part& part : origin.parts) {
        const auto extent = part.bytes && part.bytes->size() > largestCopiedFile ? part.bytes->extent() : std::nullopt;
        if (!extent)
            continue;
        Original original{*extent, part.bytes->size()};
        if (mod && mod->isProtected(part.location.file) && original.size <= limits::copiedFileBytes) {
            original.copy = fingerprintOf(*part.bytes) + ".data";
            const bool isNew = files.names.insert(original.copy).second;
            if (isNew && !isFile(files.folder / original.copy))
                files.save.stage(files.folder / original.copy).copy(*part.bytes, progress);
        }
        if (!original.copy.empty() || os::stampOf(extent->path) == extent->stamp)
            originals.push_back(std::move(original));
    }
    return originals;
}

/// One file of the archive, as pieces of its own data file and of the originals.
class DraftFile final : public Sink {
public:
    DraftFile(Sink& data, const std::vector<Original>& originals) : data_(data), originals_(originals) {}

    void copy(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) override {
        source.require(offset, count, "the data");
        source.forEachPiece(offset, count, [&](const ByteSource& piece, std::uint64_t start, std::uint64_t size) {
            copyOrReferTo(piece, start, size, progress);
        });
    }

    Json describe() const {
        Json pieces = Json::array();
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            const auto& [start, offset, original] = pieces_[i];
            const std::uint64_t size = (i + 1 < pieces_.size() ? pieces_[i + 1].start : size_) - start;
            if (size == 0)
                continue;
            Json& piece = pieces.emplace_back(Json{{"offset", offset}, {"size", size}});
            if (original && !original->copy.empty())
                piece.update({{"offset", offset - original->extent.offset}, {"data", original->copy}});
            else if (original)
                piece.update({{"file", encodedPath(original->extent.path)}, {"stamp", textOf(original->extent.stamp)}});
        }
        return pieces;
    }

private:
    struct Piece {
        std::uint64_t start;
        std::uint64_t offset;
        const Original* original = nullptr;
    };

    void copyOrReferTo(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) {
        const std::optional<FileExtent> extent = source.extent();
        const std::uint64_t start = extent ? extent->offset + offset : 0;
        const auto original = std::ranges::find_if(originals_, [&](const Original& each) {
            return extent && each.extent.stamp == extent->stamp && each.extent.path == extent->path &&
                   start >= each.extent.offset && start + count <= each.extent.offset + each.size;
        });
        if (original == originals_.end())
            return Sink::copy(source, offset, count, progress);
        pieces_.push_back({size_, start, &*original});
        size_ += count;
        pieces_.push_back({size_, data_.size()});
    }

    void put(std::uint64_t offset, ByteView bytes) override {
        const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::start));
        data_.writeAt(piece.offset + (offset - piece.start), bytes);
    }

    Sink& data_;
    const std::vector<Original>& originals_;
    std::vector<Piece> pieces_{{0, 0}};
};

/// The files that are unchanged since the draft, by their paths and the draft's stamps. A file known to have changed is
/// listed with an empty stamp.
using Originals = std::map<std::pair<Path, std::string>, ByteSourcePtr>;

ByteSourcePtr pieceOfOriginal(const Json& piece, std::uint64_t offset, std::uint64_t size, const Originals& originals) {
    const Path path = pathAt(piece, "file");
    if (const auto own = originals.find({path, textAt(piece, "stamp")}); own != originals.end())
        return slice(own->second, offset, size);
    const ByteSourcePtr other = openFile(path);
    if (originals.contains({path, ""}) || textOf(other->extent()->stamp) != textAt(piece, "stamp"))
        failIn(other->name(), ErrorKind::ChangedOnDisk,
               "the unsaved edits build on this file, which has changed since");
    // A later save may replace this file, unaware that the edits read from it. So it is copied, or held open.
    if (size <= limits::copiedFileBytes)
        return privateCopy(*slice(other, offset, size));
    other->keepOpen();
    return slice(other, offset, size);
}

ByteSourcePtr assemble(const Json& file, const Path& folder, const std::string& name, const Originals& originals) {
    std::map<std::string, ByteSourcePtr> data;
    std::vector<ByteSourcePtr> pieces;
    for (const Json& piece : arrayAt(file, "pieces")) {
        const std::int64_t offset = integerAt(piece, "offset", 0, INT64_MAX);
        const std::int64_t size = integerAt(piece, "size", 0, INT64_MAX);
        const std::string dataName = textAt(piece, "data", textAt(file, "data"));
        // Held, since the draft is removed once its edits are in a new one.
        if (!data.contains(dataName))
            data[dataName] = holdFile(folder / toPath(baseName(dataName)));
        pieces.push_back(findKey(piece, "file") ? pieceOfOriginal(piece, offset, size, originals)
                                                : slice(data[dataName], offset, size));
    }
    return concatenate(std::move(pieces), name);
}

} // namespace

Json jsonOf(const Location& location) {
    return {{"file", encodedPath(location.file.empty() ? Path() : os::absolutePath(location.file))},
            {"member", location.member}};
}

Location locationOf(const Json& json) {
    return {pathAt(json, "file"), textAt(json, "member")};
}

Json describeArchive(const Archive& archive, const StoredArchive& origin, const ModLayersPtr& mod, DraftFiles& files,
                     Progress& progress) {
    Json json = jsonOf(origin.location);
    json.update({{"suffix", archive.format().suffix}, {"files", Json::array()}, {"parts", Json::array()}});
    if (origin.image)
        json["image"] = jsonOf(*origin.image);
    const ArchiveFiles archiveFiles = archive.files({.takesPatches = true}, progress);
    const std::vector<Original> originals = originalsOf(origin, mod, files, progress);
    for (const ArchiveFile& file : archiveFiles) {
        const std::string name = fmt::format("{}.data", files.names.size());
        files.names.insert(name);
        DraftFile draft(files.save.stage(files.folder / name), originals);
        file.write(draft, progress);
        json["files"].push_back({{"role", file.role}, {"data", name}, {"pieces", draft.describe()}});
    }
    for (const StoredArchive::Part& part : origin.parts) {
        json["parts"].push_back(jsonOf(part.location));
        // If only the file's time has changed, its new stamp is recorded, since the draft's pieces name that one.
        const FileSource* file = fileBehind(part.bytes);
        json["parts"].back().update({{"role", part.role},
                                     {"stamp", textOf(file ? file->extent()->stamp : part.stamp)},
                                     {"content", fingerprintOrNothing(part.bytes)}});
    }
    return json;
}

StoredArchive readArchive(const Json& json, const Path& folder) {
    StoredArchive stored{nullptr, locationOf(json)};
    if (const Json* image = findKey(json, "image"))
        stored.image = locationOf(*image);
    Originals originals;
    for (const Json& part : arrayAt(json, "parts")) {
        const Location location = locationOf(part);
        const auto now = os::stampOf(location.file);
        // A stamp that no file has makes the next save notice the change.
        stored.parts.push_back({textAt(part, "role"), location});
        const std::string content = textAt(part, "content", "");
        const bool mayBeSame = now && (!content.empty() || textOf(*now) == textAt(part, "stamp"));
        try {
            if (const ByteSourcePtr bytes = mayBeSame ? readAt(location) : nullptr;
                bytes && (content.empty() || fingerprintOf(*bytes) == content))
                stored.parts.back() = {textAt(part, "role"), location, bytes, *now};
        } catch (const Error&) {
            // A member that is gone, or that only the edited container has.
        }
        if (const ByteSourcePtr& bytes = stored.parts.back().bytes; bytes && !location.isMember())
            originals[{location.file, textAt(part, "stamp")}] = bytes;
        else if (!bytes)
            originals[{location.file, ""}] = nullptr;
    }
    const std::string name = withoutSuffix(stored.location.fileName()) + textAt(json, "suffix");
    const auto inRole = [&](const std::string& role) -> ByteSourcePtr {
        for (const Json& file : arrayAt(json, "files"))
            if (textAt(file, "role") == role)
                return assemble(file, folder, role.empty() ? name : withoutSuffix(name) + role, originals);
        return nullptr;
    };
    const ByteSourcePtr main = inRole("");
    if (!main)
        fail(ErrorKind::Damaged, "the kept edits are incomplete");
    stored.archive = openArchive({main, name, inRole});
    if (const ByteSourcePtr patches = inRole(patchesRole))
        stored.archive = stored.archive->require<Atlas>("painting").withPatches(readPatches(*patches));
    return stored;
}

} // namespace tessera

#include "core/store/draft.h"

#include "core/archive/format.h"
#include "core/io/json.h"
#include "core/io/safe_save.h"

#include <deque>

namespace tessera {
namespace {

constexpr int draftVersion = 1;
constexpr const char* indexName = "draft.json";
/// Smaller files are copied, so that their drafts outlast any change to them.
constexpr std::uint64_t largestCopiedFile = 64 << 20;

Json jsonOf(const Path& path) {
    return toBase64(asBytes(path.empty() ? "" : toUtf8(std::filesystem::absolute(path))));
}

Path pathAt(const Json& json, const char* key) {
    return toPath(asText(fromBase64(textAt(json, key))));
}

Json jsonOf(const Location& location) {
    return {{"file", jsonOf(location.file)}, {"member", location.member}};
}

Location locationOf(const Json& json) {
    return {pathAt(json, "file"), textAt(json, "member")};
}

std::string textOf(const os::FileStamp& stamp) {
    return fmt::format("{} {} {}", stamp.size, stamp.modified, stamp.identity);
}

/// One file of the archive, as pieces of its own data file and of other files.
class DraftFile final : public Sink {
public:
    DraftFile(std::string role, const Path& path, Sink& data)
        : role_(std::move(role)), name_(toUtf8(path.filename())), data_(data) {}

    void copy(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) override {
        std::optional<FileExtent> extent = source.extent();
        if (!extent || extent->stamp.size <= largestCopiedFile || os::stampOf(extent->path) != extent->stamp)
            return Sink::copy(source, offset, count, progress);
        extent->offset += offset;
        pieces_.push_back({size_, extent->offset, extent});
        size_ += count;
        pieces_.push_back({size_, data_.size()});
    }

    Json describe() const {
        Json pieces = Json::array();
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            const Piece& piece = pieces_[i];
            const std::uint64_t size = (i + 1 < pieces_.size() ? pieces_[i + 1].start : size_) - piece.start;
            if (size == 0)
                continue;
            pieces.push_back({{"offset", piece.offset}, {"size", size}});
            if (piece.elsewhere)
                pieces.back().update(
                    {{"file", jsonOf(piece.elsewhere->path)}, {"stamp", textOf(piece.elsewhere->stamp)}});
        }
        return {{"role", role_}, {"data", name_}, {"pieces", pieces}};
    }

private:
    struct Piece {
        std::uint64_t start;
        std::uint64_t offset;
        std::optional<FileExtent> elsewhere;
    };

    void put(std::uint64_t offset, ByteView bytes) override {
        const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::start));
        data_.writeAt(piece.offset + (offset - piece.start), bytes);
    }

    std::string role_;
    std::string name_;
    Sink& data_;
    std::vector<Piece> pieces_{{0, 0}};
};

struct DraftOutput final : Output {
    explicit DraftOutput(Path draftFolder) : folder(std::move(draftFolder)) {}

    Sink& file(const std::string& role) override {
        const Path path = folder / fmt::format("{}.data", files.size());
        return files.emplace_back(role, path, save.stage(path));
    }

    Path folder;
    SafeSave save;
    std::deque<DraftFile> files;
};

ByteSourcePtr assemble(const Json& file, const Path& folder, const std::string& name) {
    const ByteSourcePtr data = openFile(folder / toPath(baseName(textAt(file, "data"))));
    std::map<Path, ByteSourcePtr> others;
    std::vector<ByteSourcePtr> pieces;
    for (const Json& piece : arrayAt(file, "pieces")) {
        ByteSourcePtr source = data;
        if (findKey(piece, "file")) {
            ByteSourcePtr& other = others[pathAt(piece, "file")];
            source = other = other ? other : openFile(pathAt(piece, "file"));
            if (textOf(other->extent().value_or(FileExtent()).stamp) != textAt(piece, "stamp"))
                inFile(other->name(), [] {
                    fail(ErrorKind::ChangedOnDisk, "the unsaved edits build on this file, which has changed since");
                });
        }
        pieces.push_back(
            slice(source, integerAt(piece, "offset", 0, INT64_MAX), integerAt(piece, "size", 0, INT64_MAX)));
    }
    return concatenate(std::move(pieces), name);
}

Json readIndex(const Path& folder) {
    Json index = parseJson(*openFile(folder / indexName));
    if (integerAt(index, "version", 1, INT32_MAX) > draftVersion)
        fail(ErrorKind::Unsupported, "these unsaved edits were kept by a newer Tessera");
    return index;
}

} // namespace

void writeDraft(const Path& folder, const Archive& archive, const StoredArchive& origin, Progress& progress) {
    std::filesystem::create_directories(folder);
    DraftOutput output(folder);
    Sink& indexFile = output.save.stage(folder / indexName);
    archive.write(output, progress);

    Json index = jsonOf(origin.location);
    index.update({{"version", draftVersion},
                  {"suffix", archive.format().suffix},
                  {"files", Json::array()},
                  {"parts", Json::array()}});
    if (origin.image)
        index["image"] = jsonOf(*origin.image);
    for (const DraftFile& file : output.files)
        index["files"].push_back(file.describe());
    for (const StoredArchive::Part& part : origin.parts) {
        index["parts"].push_back(jsonOf(part.location));
        index["parts"].back().update({{"role", part.role}, {"stamp", textOf(part.stamp)}});
    }
    indexFile.write(asBytes(jsonText(index)));
    output.save.commit();
}

std::optional<Location> draftLocation(const Path& folder) {
    recoverSave(folder / indexName);
    return os::stampOf(folder / indexName) ? std::optional(locationOf(readIndex(folder))) : std::nullopt;
}

StoredArchive readDraft(const Path& folder) {
    recoverSave(folder / indexName);
    const Json index = readIndex(folder);
    StoredArchive stored{nullptr, locationOf(index)};
    if (const Json* image = findKey(index, "image"))
        stored.image = locationOf(*image);
    LocationReader reader;
    for (const Json& part : arrayAt(index, "parts")) {
        const Location location = locationOf(part);
        const os::FileStamp now = os::stampOf(location.file).value_or(os::FileStamp());
        const bool isUnchanged = textOf(now) == textAt(part, "stamp");
        // A member's bytes tell later whether a save of its container touched it.
        const bool wantsBytes = isUnchanged && !location.member.empty() && now != os::FileStamp();
        // A stamp that no file has makes the next save notice the change.
        stored.parts.push_back({textAt(part, "role"), location, wantsBytes ? reader.read(location) : nullptr,
                                isUnchanged ? now : os::FileStamp()});
    }
    const std::string name = withoutSuffix(stored.location.fileName()) + textAt(index, "suffix");
    const auto inRole = [&](const std::string& role) -> ByteSourcePtr {
        for (const Json& file : arrayAt(index, "files"))
            if (textAt(file, "role") == role)
                return assemble(file, folder, role.empty() ? name : withoutSuffix(name) + role);
        return nullptr;
    };
    const ByteSourcePtr main = inRole("");
    if (!main)
        fail(ErrorKind::Damaged, "the kept edits are incomplete");
    stored.archive = openArchive({main, name, inRole});
    return stored;
}

} // namespace tessera

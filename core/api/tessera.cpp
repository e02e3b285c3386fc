#include "tessera/tessera.h"

#include "core/archive/format.h"
#include "core/image/pyramid.h"
#include "core/io/error.h"
#include "core/store/stored_archive.h"

namespace tessera {

struct ArchiveReader::State {
    ArchivePtr archive;
    std::string name;

    const Entry& at(std::size_t index) const {
        if (index >= archive->entries().size())
            fail(ErrorKind::Refused, "there is no entry {}", index);
        return *archive->entries()[index];
    }

    Pixels decode(std::size_t index, int level, const std::optional<Rect>& part) const {
        const TileSourcePtr stored = at(index).picture();
        if (!stored)
            fail(ErrorKind::Refused, "{} is not a picture", at(index).name);
        const TileSourcePtr picture = withAllLevels(stored);
        if (level < 0 || level >= picture->levelCount())
            fail(ErrorKind::Refused, "there is no level {}", level);
        const Rect area = part.value_or(picture->bounds(level));
        if (area.empty() || std::max({area.x, area.y, area.width, area.height}) > Rect::reach ||
            !picture->bounds(level).contains(area))
            fail(ErrorKind::Refused, "the rectangle is not inside the level");
        const Image image = picture->read(level, area);
        return {image.width(), image.height(), {image.bytes().begin(), image.bytes().end()}};
    }
};

namespace {

template <typename Work>
auto reporting(const std::string& file, Work&& work) {
    try {
        return inFile(file, work);
    } catch (...) {
        throw ReadError(describe(currentError()));
    }
}

} // namespace

ArchiveReader::ArchiveReader(std::shared_ptr<const State> state) : state_(std::move(state)) {}

ArchiveReader ArchiveReader::open(const std::filesystem::path& path) {
    return reporting(toUtf8(path), [&] {
        return ArchiveReader(std::make_shared<State>(State{openStored(locate(path)).archive, toUtf8(path)}));
    });
}

ArchiveReader ArchiveReader::openMemory(std::span<const std::byte> bytes, const std::string& name) {
    const ByteView view(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
    return reporting(name, [&] {
        return ArchiveReader(std::make_shared<State>(State{openArchive({borrowedSource(view, name), name}), name}));
    });
}

std::string ArchiveReader::format() const {
    return state_->archive->format().id;
}

std::size_t ArchiveReader::entryCount() const {
    return state_->archive->entries().size();
}

EntryInfo ArchiveReader::entry(std::size_t index) const {
    return reporting(state_->name, [&] {
        const Entry& found = state_->at(index);
        return EntryInfo{found.name, found.size.width, found.size.height};
    });
}

Pixels ArchiveReader::decode(std::size_t index, int level) const {
    return reporting(state_->name, [&] { return state_->decode(index, level, std::nullopt); });
}

Pixels ArchiveReader::decode(std::size_t index, int level, int x, int y, int width, int height) const {
    return reporting(state_->name, [&] { return state_->decode(index, level, Rect{x, y, width, height}); });
}

std::vector<std::uint8_t> ArchiveReader::readFile(std::size_t index) const {
    return reporting(state_->name, [&] {
        const ByteSourcePtr bytes = state_->at(index).bytes();
        if (!bytes)
            fail(ErrorKind::Refused, "{} is a picture, not a file", state_->at(index).name);
        return bytes->readAll();
    });
}

} // namespace tessera

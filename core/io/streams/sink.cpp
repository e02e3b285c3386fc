#include "core/io/streams/sink.h"

#include "core/io/error.h"
#include "core/io/system/paths.h"
#include "core/io/system/save_step.h"

#include <algorithm>
#include <random>

namespace tessera {

void Sink::writeAt(std::uint64_t offset, ByteView bytes) {
    if (bytes.empty())
        return;
    put(offset, bytes);
    size_ = std::max(size_, offset + bytes.size());
}

void Sink::copy(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress) {
    Bytes buffer(std::min<std::uint64_t>(count, 1 << 20));
    for (std::uint64_t done = 0; done < count; done += buffer.size()) {
        progress.throwIfCancelled();
        buffer.resize(std::min<std::uint64_t>(buffer.size(), count - done));
        source.read(offset + done, buffer);
        write(buffer);
    }
}

Writer writerOf(ByteSourcePtr bytes) {
    return [bytes = std::move(bytes)](Sink& sink, Progress& progress) { sink.copy(*bytes, progress); };
}

void MemorySink::put(std::uint64_t offset, ByteView bytes) {
    bytes_.resize(std::max<std::size_t>(bytes_.size(), offset + bytes.size()));
    std::memcpy(bytes_.data() + offset, bytes.data(), bytes.size());
}

PlainFileSink::PlainFileSink(const Path& path, bool overwrite) : path_(path), writing_(path) {
    if (overwrite) {
        if (!os::isLink(path) && isFile(path) && !os::isWritable(path))
            failIn(toUtf8(path), ErrorKind::Io, "cannot write: the file is read-only");
        // The name keeps its spelling, but a link is replaced and never written through.
        if (os::namesIgnoreCase() && !os::isLink(path))
            path_ = os::followLinks(path);
        writing_ = path.parent_path() / (".tessera-" + randomToken());
    }
    namingTarget(path_, [&] { file_.emplace(writing_, os::File::Mode::CreateNew); });
}

PlainFileSink::~PlainFileSink() {
    file_.reset();
    try {
        if (!finished_)
            os::removeFile(writing_);
    } catch (const Error&) {
        // The failure that led here is the one to report.
    }
}

void PlainFileSink::finish() {
    file_.reset();
    if (writing_ != path_)
        namingTarget(path_, [&] { renameWithRetries(writing_, path_); });
    finished_ = true;
}

void PlainFileSink::put(std::uint64_t offset, ByteView bytes) {
    namingTarget(path_, [&] { file_->writeAt(offset, bytes); });
}

std::string randomToken() {
    thread_local std::random_device device;
    return fmt::format("{:08x}{:08x}", device(), device());
}

void namingTarget(const Path& target, const std::function<void()>& work) {
    try {
        work();
    } catch (Error& error) {
        error.file = toUtf8(target);
        throw;
    }
}

} // namespace tessera

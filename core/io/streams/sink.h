#pragma once

#include "core/io/progress.h"
#include "core/io/streams/byte_source.h"

namespace tessera {

/// A file being written, from one thread at a time.
class Sink {
public:
    virtual ~Sink() = default;

    void write(ByteView bytes) { writeAt(size_, bytes); }
    /// May overwrite earlier bytes, or leave a gap that a later call fills.
    void writeAt(std::uint64_t offset, ByteView bytes);
    /// Appends part of a source. A sink may keep a reference in place of the bytes, so never overwrite them.
    virtual void copy(const ByteSource& source, std::uint64_t offset, std::uint64_t count, const Progress& progress);
    void copy(const ByteSource& source, const Progress& progress) { copy(source, 0, source.size(), progress); }

    std::uint64_t size() const { return size_; }

protected:
    virtual void put(std::uint64_t offset, ByteView bytes) = 0;

    std::uint64_t size_ = 0;
};

/// Writes the whole content of a file.
using Writer = std::function<void(Sink&, Progress&)>;
Writer writerOf(ByteSourcePtr bytes);

class MemorySink final : public Sink {
public:
    Bytes take() { return std::move(bytes_); }

private:
    void put(std::uint64_t offset, ByteView bytes) override;

    Bytes bytes_;
};

/// A file that needs no flush, such as an export. Unless finish() is reached, the folder is left as it was.
class PlainFileSink final : public Sink {
public:
    PlainFileSink(const Path& path, bool overwrite);
    ~PlainFileSink() override;
    void finish();

private:
    void put(std::uint64_t offset, ByteView bytes) override;

    Path path_;
    Path writing_;
    std::optional<os::File> file_;
    bool finished_ = false;
};

/// Hexadecimal digits that no other call, in any process, is likely to return.
std::string randomToken();

/// Runs `work`, whose errors then name the user's file in place of a temporary one.
void namingTarget(const Path& target, const std::function<void()>& work);

} // namespace tessera

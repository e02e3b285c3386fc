#include "core/io/zip/libzip.h"

#include "core/io/error.h"

#include <zip.h>

#include <deque>

namespace tessera::zip {
namespace {

using ZipPtr = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using SourcePtr = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

/// `server` answers libzip's commands, and must outlive the source.
template <typename Server>
SourcePtr sourceServedBy(Server& server) {
    const auto callback = [](void* self, void* data, zip_uint64_t size, zip_source_cmd_t command) {
        return static_cast<Server*>(self)->serve(data, size, command);
    };
    SourcePtr made(zip_source_function_create(callback, &server, nullptr), zip_source_free);
    if (!made)
        throw std::bad_alloc();
    return made;
}

/// What the two kinds of callback for libzip share.
class ZipStream {
public:
    ZipStream() { zip_error_init(&error_); }
    ~ZipStream() { zip_error_fini(&error_); }
    ZipStream(const ZipStream&) = delete;
    ZipStream& operator=(const ZipStream&) = delete;

    /// No exception may pass through libzip, which knows only that a read or write failed.
    void rethrowFailure() const {
        if (failure_)
            std::rethrow_exception(failure_);
    }

protected:
    /// `move` reads or writes `count` bytes at the position that it is given.
    zip_int64_t transfer(std::uint64_t count, int errorCode, const std::function<void(std::uint64_t)>& move) {
        try {
            move(position_);
        } catch (...) {
            failure_ = std::current_exception();
            zip_error_set(&error_, errorCode, 0);
            return -1;
        }
        position_ += count;
        return static_cast<zip_int64_t>(count);
    }

    zip_int64_t seek(std::uint64_t length, void* request, zip_uint64_t size) {
        const zip_int64_t target = zip_source_seek_compute_offset(position_, length, request, size, &error_);
        if (target < 0)
            return -1;
        position_ = static_cast<std::uint64_t>(target);
        return 0;
    }

    zip_int64_t serveCommon(void* data, zip_uint64_t size, zip_source_cmd_t command, std::uint64_t readableBytes) {
        switch (command) {
        case ZIP_SOURCE_OPEN:
            position_ = 0;
            return 0;
        case ZIP_SOURCE_TELL:
        case ZIP_SOURCE_TELL_WRITE:
            return static_cast<zip_int64_t>(position_);
        case ZIP_SOURCE_STAT:
            static_cast<zip_stat_t*>(data)->size = readableBytes;
            static_cast<zip_stat_t*>(data)->valid |= ZIP_STAT_SIZE;
            return sizeof(zip_stat_t);
        case ZIP_SOURCE_ERROR:
            return zip_error_to_data(&error_, data, size);
        default:
            return 0;
        }
    }

    std::uint64_t position() const { return position_; }

private:
    std::uint64_t position_ = 0;
    zip_error_t error_;
    std::exception_ptr failure_;
};

/// Lets libzip read a ByteSource, so that the whole ZIP is never in memory beside its members.
class ZipInput : public ZipStream {
public:
    ZipInput(const ByteSource& bytes, const Progress& progress) : bytes_(bytes), progress_(progress) {}

    zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
        switch (command) {
        case ZIP_SOURCE_SUPPORTS:
            return ZIP_SOURCE_SUPPORTS_SEEKABLE;
        case ZIP_SOURCE_READ: {
            const ByteSpan into(static_cast<std::uint8_t*>(data),
                                std::min<std::uint64_t>(size, bytes_.size() - position()));
            return transfer(into.size(), ZIP_ER_READ, [&](std::uint64_t at) {
                progress_.throwIfCancelled();
                bytes_.read(at, into);
            });
        }
        case ZIP_SOURCE_SEEK:
            return seek(bytes_.size(), data, size);
        default:
            return serveCommon(data, size, command, bytes_.size());
        }
    }

private:
    const ByteSource& bytes_;
    const Progress& progress_;
};

/// Lets libzip write a new ZIP into a Sink.
class ZipOutput : public ZipStream {
public:
    explicit ZipOutput(Sink& sink) : sink_(sink) {}

    zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
        switch (command) {
        case ZIP_SOURCE_SUPPORTS:
            return ZIP_SOURCE_SUPPORTS_WRITABLE;
        case ZIP_SOURCE_WRITE:
            return transfer(size, ZIP_ER_WRITE, [&](std::uint64_t at) {
                sink_.writeAt(at, {static_cast<const std::uint8_t*>(data), size});
            });
        case ZIP_SOURCE_SEEK_WRITE:
            return seek(sink_.size(), data, size);
        default:
            return serveCommon(data, size, command, 0);
        }
    }

private:
    Sink& sink_;
};

ZipPtr openZip(zip_source_t* source, int flags) {
    zip_error_t error;
    zip_error_init(&error);
    ZipPtr zip(zip_open_from_source(source, flags, &error), zip_discard);
    const std::string cause = zip ? "" : zip_error_strerror(&error);
    zip_error_fini(&error);
    if (!zip)
        fail(ErrorKind::Damaged, "cannot read the ZIP: {}", cause);
    // The archive took over one reference; the caller keeps its own.
    zip_source_keep(source);
    return zip;
}

void readWithLibzip(const ByteSource& bytes, const std::function<void(zip_t*)>& read) {
    ZipInput input(bytes, Progress::none());
    const SourcePtr source = sourceServedBy(input);
    try {
        read(openZip(source.get(), ZIP_RDONLY).get());
    } catch (const Error&) {
        input.rethrowFailure();
        throw;
    }
}

} // namespace

bool canUnpack(std::uint16_t method) {
    return zip_compression_method_supported(method, 0) != 0;
}

std::string nameOfFirstMember(const ByteSource& zip) {
    std::string name;
    readWithLibzip(zip, [&](zip_t* opened) {
        const char* decoded = zip_get_name(opened, 0, 0);
        if (!decoded)
            fail(ErrorKind::Damaged, "cannot read a name: {}", zip_strerror(opened));
        name = decoded;
    });
    return name;
}

void unpackFirstMember(const ByteSource& zip, std::size_t pieceBytes, const std::function<bool(ByteView)>& take) {
    readWithLibzip(zip, [&](zip_t* opened) {
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(opened, 0, 0), zip_fclose);
        if (!file)
            fail(ErrorKind::Damaged, "cannot unpack: {}", zip_strerror(opened));
        Bytes piece(pieceBytes);
        for (bool wantsMore = true; wantsMore;) {
            const zip_int64_t got = zip_fread(file.get(), piece.data(), piece.size());
            if (got < 0)
                fail(ErrorKind::Damaged, "cannot unpack: {}", zip_file_strerror(file.get()));
            wantsMore = got > 0 && take(ByteView(piece).first(static_cast<std::size_t>(got)));
        }
    });
}

std::time_t fixedDate() {
    // ZIP dates are local time.
    static const std::time_t fixed = [] {
        std::tm date{};
        date.tm_year = 100;
        date.tm_mday = 1;
        date.tm_hour = 12;
        date.tm_isdst = -1;
        return std::mktime(&date);
    }();
    return fixed;
}

void writeFiles(const std::vector<File>& files, const Packing& packing, Sink& sink, const Progress& progress) {
    constexpr zip_uint32_t usualLevel = 6;
    std::deque<ZipInput> contents;
    ZipOutput output(sink);
    const SourcePtr target = sourceServedBy(output);
    ZipPtr zip = openZip(target.get(), ZIP_TRUNCATE);
    for (const File& member : files) {
        SourcePtr content = sourceServedBy(contents.emplace_back(*member.bytes, progress));
        const zip_int64_t index = zip_file_add(zip.get(), member.name.c_str(), content.get(), ZIP_FL_ENC_UTF_8);
        if (index < 0)
            fail(ErrorKind::Io, "cannot add {} to the ZIP: {}", member.name, zip_strerror(zip.get()));
        std::ignore = content.release();
        zip_set_file_compression(zip.get(), static_cast<zip_uint64_t>(index),
                                 packing.isDeflated ? ZIP_CM_DEFLATE : ZIP_CM_STORE, usualLevel);
        zip_file_set_mtime(zip.get(), static_cast<zip_uint64_t>(index), packing.date, 0);
    }
    if (zip_close(zip.get()) != 0) {
        output.rethrowFailure();
        for (const ZipInput& content : contents)
            content.rethrowFailure();
        fail(ErrorKind::Io, "cannot write the ZIP: {}", zip_strerror(zip.get()));
    }
    std::ignore = zip.release();
}

} // namespace tessera::zip

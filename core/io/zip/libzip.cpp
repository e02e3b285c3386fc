#include "core/io/zip/libzip.h"

#include "core/io/error.h"
#include "core/io/limits.h"
#include "core/io/streams/stash.h"

#include <zip.h>

#include <ctime>
#include <deque>

namespace tessera {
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
    explicit ZipInput(const ByteSource& bytes) : bytes_(bytes) {}

    zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
        switch (command) {
        case ZIP_SOURCE_SUPPORTS:
            return ZIP_SOURCE_SUPPORTS_SEEKABLE;
        case ZIP_SOURCE_READ: {
            const ByteSpan into(static_cast<std::uint8_t*>(data),
                                std::min<std::uint64_t>(size, bytes_.size() - position()));
            return transfer(into.size(), ZIP_ER_READ, [&](std::uint64_t at) { bytes_.read(at, into); });
        }
        case ZIP_SOURCE_SEEK:
            return seek(bytes_.size(), data, size);
        default:
            return serveCommon(data, size, command, bytes_.size());
        }
    }

private:
    const ByteSource& bytes_;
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

/// Grows with the data that really arrives, whatever size the header claims.
Bytes unpack(zip_t* zip, zip_uint64_t index, std::uint64_t& allowance, Bytes& chunk) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip, index, 0), zip_fclose);
    if (!file)
        fail(ErrorKind::Damaged, "cannot unpack: {}", zip_strerror(zip));
    Bytes bytes;
    while (const zip_int64_t got = zip_fread(file.get(), chunk.data(), chunk.size())) {
        if (got < 0)
            fail(ErrorKind::Damaged, "cannot unpack: {}", zip_file_strerror(file.get()));
        if (static_cast<std::uint64_t>(got) > allowance)
            fail(ErrorKind::Damaged, "it unpacks to more than the ZIP declares");
        allowance -= static_cast<std::uint64_t>(got);
        appendBytes(bytes, ByteView(chunk).first(static_cast<std::size_t>(got)));
    }
    return bytes;
}

std::uint64_t declaredSize(zip_t* zip, zip_uint64_t count) {
    std::uint64_t total = 0;
    for (zip_uint64_t i = 0; i < count; ++i) {
        zip_stat_t status{};
        zip_stat_index(zip, i, 0, &status);
        if (status.size > limits::unpackedBytes - total)
            fail(ErrorKind::OverLimit, "the ZIP unpacks to more than the limit of {}",
                 byteCountText(limits::unpackedBytes));
        total += status.size;
    }
    return total;
}

bool isLinkIn(zip_t* zip, zip_uint64_t index) {
    constexpr zip_uint32_t kindOfFile = 0170000, link = 0120000;
    zip_uint8_t system = 0;
    zip_uint32_t attributes = 0;
    zip_file_get_external_attributes(zip, index, 0, &system, &attributes);
    return (system == ZIP_OPSYS_UNIX || system == ZIP_OPSYS_OS_X) && (attributes >> 16 & kindOfFile) == link;
}

std::vector<ZipMember> membersIn(zip_source_t* source, const std::string& zipName, const Progress& progress) {
    const ZipPtr zip = openZip(source, ZIP_RDONLY);
    const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(zip.get(), 0));
    std::uint64_t allowance = declaredSize(zip.get(), count);
    std::vector<ZipMember> members;
    Bytes chunk(1 << 18);
    Stash stash;
    for (zip_uint64_t i = 0; i < count; ++i) {
        progress.throwIfCancelled();
        const char* stored = zip_get_name(zip.get(), i, 0);
        const std::string name = stored ? stored : "";
        if (baseName(name).empty())
            continue;
        Bytes bytes = inEntry(name, [&] { return unpack(zip.get(), i, allowance, chunk); });
        const char* raw = zip_get_name(zip.get(), i, ZIP_FL_ENC_RAW);
        members.push_back({name, stash.put(std::move(bytes), fmt::format("{}/{}", zipName, name)),
                           isLinkIn(zip.get(), i), raw && name != raw});
    }
    return members;
}

} // namespace

bool looksLikeZip(ByteView head) {
    return asText(head).starts_with("PK\3\4") || asText(head).starts_with("PK\5\6");
}

std::vector<ZipMember> readZip(const ByteSource& zipBytes, const Progress& progress) {
    return inFile(zipBytes.name(), [&] {
        ZipInput input(zipBytes);
        const SourcePtr source = sourceServedBy(input);
        try {
            return membersIn(source.get(), zipBytes.name(), progress);
        } catch (const Error&) {
            input.rethrowFailure();
            throw;
        }
    });
}

void writeZip(const std::vector<ZipMember>& members, Sink& sink) {
    // ZIP dates are local time.
    std::tm date{};
    date.tm_year = 100;
    date.tm_mday = 1;
    date.tm_hour = 12;
    date.tm_isdst = -1;
    const std::time_t fixedTime = std::mktime(&date);

    std::deque<ZipInput> contents;
    ZipOutput output(sink);
    const SourcePtr target = sourceServedBy(output);
    ZipPtr zip = openZip(target.get(), ZIP_TRUNCATE);
    for (const ZipMember& member : members) {
        SourcePtr content = sourceServedBy(contents.emplace_back(*member.bytes));
        const zip_int64_t index = zip_file_add(zip.get(), member.name.c_str(), content.get(), ZIP_FL_ENC_UTF_8);
        if (index < 0)
            fail(ErrorKind::Io, "cannot add {} to the ZIP: {}", member.name, zip_strerror(zip.get()));
        std::ignore = content.release();
        zip_set_file_compression(zip.get(), static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
        zip_file_set_mtime(zip.get(), static_cast<zip_uint64_t>(index), fixedTime, 0);
    }
    if (zip_close(zip.get()) != 0) {
        output.rethrowFailure();
        for (const ZipInput& content : contents)
            content.rethrowFailure();
        fail(ErrorKind::Io, "cannot write the ZIP: {}", zip_strerror(zip.get()));
    }
    std::ignore = zip.release();
}

} // namespace tessera

#include "core/io/zip_file.h"

#include "core/io/error.h"
#include "core/io/limits.h"

#include <zip.h>

#include <ctime>

namespace tessera {
namespace {

using ZipPtr = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using SourcePtr = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

SourcePtr bufferSource(ByteView bytes) {
    SourcePtr source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    if (!source)
        throw std::bad_alloc();
    return source;
}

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
Bytes unpack(zip_t* zip, zip_uint64_t index, std::uint64_t& allowance) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip, index, 0), zip_fclose);
    if (!file)
        fail(ErrorKind::Damaged, "cannot unpack: {}", zip_strerror(zip));
    Bytes bytes;
    Bytes chunk(1 << 16);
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

} // namespace

bool looksLikeZip(ByteView head) {
    return asText(head).starts_with("PK\3\4") || asText(head).starts_with("PK\5\6");
}

std::vector<ZipMember> readZip(const ByteSource& zipBytes, const Progress& progress) {
    return inFile(zipBytes.name(), [&] {
        const Bytes whole = zipBytes.readAll();
        const SourcePtr source = bufferSource(whole);
        const ZipPtr zip = openZip(source.get(), ZIP_RDONLY);
        const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(zip.get(), 0));
        std::uint64_t allowance = declaredSize(zip.get(), count);
        std::vector<ZipMember> members;
        for (zip_uint64_t i = 0; i < count; ++i) {
            progress.throwIfCancelled();
            const char* stored = zip_get_name(zip.get(), i, 0);
            const std::string name = stored ? stored : "";
            if (baseName(name).empty())
                continue;
            Bytes bytes = inEntry(name, [&] { return unpack(zip.get(), i, allowance); });
            members.push_back({name, memorySource(std::move(bytes), zipBytes.name() + "/" + name)});
        }
        return members;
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

    std::vector<Bytes> contents;
    const SourcePtr target = bufferSource({});
    ZipPtr zip = openZip(target.get(), ZIP_TRUNCATE);
    for (const ZipMember& member : members) {
        SourcePtr content = bufferSource(contents.emplace_back(member.bytes->readAll()));
        const zip_int64_t index = zip_file_add(zip.get(), member.name.c_str(), content.get(), ZIP_FL_ENC_UTF_8);
        if (index < 0)
            fail(ErrorKind::Io, "cannot add {} to the ZIP: {}", member.name, zip_strerror(zip.get()));
        std::ignore = content.release();
        zip_set_file_compression(zip.get(), static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
        zip_file_set_mtime(zip.get(), static_cast<zip_uint64_t>(index), fixedTime, 0);
    }
    if (zip_close(zip.get()) != 0)
        fail(ErrorKind::Io, "cannot write the ZIP: {}", zip_strerror(zip.get()));
    std::ignore = zip.release();

    if (zip_source_open(target.get()) != 0)
        fail(ErrorKind::Io, "cannot write the ZIP");
    Bytes chunk(1 << 20);
    for (zip_int64_t got = 0; (got = zip_source_read(target.get(), chunk.data(), chunk.size())) > 0;)
        sink.write(ByteView(chunk).first(static_cast<std::size_t>(got)));
    zip_source_close(target.get());
}

} // namespace tessera

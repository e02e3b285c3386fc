#include "core/io/zip/member_bytes.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// Counts what is read of it.
class CountingSource final : public ByteSource {
public:
    explicit CountingSource(Bytes bytes) : ByteSource("a.zip", bytes.size()), bytes_(std::move(bytes)) {}
    mutable std::uint64_t bytesRead = 0;

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        bytesRead += into.size();
        std::memcpy(into.data(), &bytes_[offset], into.size());
    }

    Bytes bytes_;
};

Bytes zipOfFiles(const std::vector<zip::File>& files, bool isDeflated) {
    MemorySink sink;
    zip::writeFiles(files, {isDeflated}, sink);
    return sink.take();
}

Bytes noiseBytes(int side) {
    const Image image = noiseImage({side, side}, 1);
    return {image.bytes().begin(), image.bytes().end()};
}

} // namespace

TEST_CASE("a ZIP's directory is read without its members") {
    const ByteSourcePtr content = memorySource(noiseBytes(128));
    std::vector<zip::File> files(100);
    for (std::size_t i = 0; i < files.size(); ++i)
        files[i] = {std::to_string(i), content};
    const auto source = std::make_shared<CountingSource>(zipOfFiles(files, false));
    CHECK(zip::readDirectory(source).records.size() == 100);
    // The directory, and the last 64 KiB, in which its end is sought.
    CHECK(source->bytesRead < 80'000);
}

TEST_CASE("a comment that holds the end of an empty ZIP hides no member") {
    zip::Directory directory = zip::readDirectory(memorySource(zipOfFiles({{"a", memorySource(Bytes{1})}}, false)));
    const auto written = [&] {
        MemorySink sink;
        Progress progress;
        zip::writeZip(directory, sink, progress);
        return sink.take();
    };
    Bytes inner;
    append<std::uint32_t>(inner, 0x06054B50, 0, 0, 0, written().size());
    append<std::uint16_t>(inner, 0);
    directory.comment = asText(inner);
    CHECK(zip::readDirectory(memorySource(written())).records.size() == 1);
}

TEST_CASE("a large member gives its header without the rest, and is tested when it is read further") {
    const bool isDeflated = GENERATE(false, true);
    const int side = GENERATE(512, 1100);
    const Bytes content = noiseBytes(side);
    Bytes file = zipOfFiles({{"a", borrowedSource(content)}}, isDeflated);
    CHECK(zip::unpacked(zip::readDirectory(borrowedSource(file)).records[0], "a")->readAll() == content);

    file[file.size() / 2] ^= 1;
    const auto source = std::make_shared<CountingSource>(file);
    const ByteSourcePtr member = zip::unpacked(zip::readDirectory(source).records[0], "a.zip/a");
    CHECK(member->head(32) == Bytes(content.begin(), content.begin() + 32));
    CHECK(source->bytesRead < 200'000);
    CHECK(mentions(failureOf([&] { member->read(10'000, 1); }), "a.zip/a"));
}

TEST_CASE("a ZIP that is written again from its directory has the same bytes") {
    const Bytes file = zipOfFiles({{"a.txt", textSource("aaaaaaaa")}, {"ö/b", textSource("")}}, true);
    MemorySink again;
    Progress progress;
    zip::writeZip(zip::readDirectory(borrowedSource(file)), again, progress);
    CHECK(again.take() == file);
}

TEST_CASE("a ZIP that is cut off is not taken for one that was stored in it") {
    const Bytes inner = zipOfFiles({{"inner.txt", textSource("x")}}, false);
    Bytes outer = zipOfFiles({{"a.zip", borrowedSource(inner)}}, false);
    outer.resize(outer.size() - 30);
    CHECK(mentions(failureOf([&] { zip::readDirectory(borrowedSource(outer)); }), "cut off"));
}

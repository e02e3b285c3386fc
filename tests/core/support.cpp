#include "tests/core/support.h"

#include "core/archive/pack_source.h"
#include "core/formats/mega/geometry.h"
#include "core/io/streams/spool.h"
#include "core/rules/judging.h"

#include <fstream>
#include <random>

namespace tessera::test {
namespace fs = std::filesystem;

Path corpus() {
    const char* folder = std::getenv("TESSERA_CORPUS");
    return folder ? toPath(folder) : Path();
}

TempFolder::TempFolder() : path_(fs::canonical(fs::temp_directory_path()) / ("tessera-test-" + randomToken())) {
    fs::create_directories(path_);
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

Bytes readFile(const Path& path) {
    return openFile(path)->readAll();
}

void writeFile(const Path& path, ByteView bytes) {
    fs::create_directories(path.parent_path());
    const auto before = os::stampOf(path);
    std::ofstream(path, std::ios::binary) << asText(bytes);
    // File times move in ticks, and a test is faster than one.
    if (before)
        fs::last_write_time(path, fs::last_write_time(path) + std::chrono::seconds(2));
}

std::map<std::string, Bytes> snapshot(const Path& folder) {
    std::map<std::string, Bytes> files;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder))
        if (isFile(entry.path()))
            files[withSlashes(toUtf8(entry.path().lexically_relative(folder)))] = readFile(entry.path());
    return files;
}

Image noiseImage(Size size, unsigned seed) {
    std::mt19937 random(seed);
    Image image(size);
    std::ranges::generate(image.pixels(), [&] { return std::bit_cast<Rgba>(static_cast<std::uint32_t>(random())); });
    return image;
}

Import importOfImage(const std::string& fileName, Image image) {
    return {fileName, nullptr, pictureOf(std::move(image))};
}

ArchivePtr packed(const std::string& suffix, Imports files, const Options& options) {
    Progress progress;
    return formatOfSuffix("any" + suffix)->pack({"test", std::move(files)}, options, progress);
}

SaveReport saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target, Intent intent,
                       Progress& progress) {
    intent.target = target;
    if (!intent.answers.to({Question::Kind::StaleCopy}))
        intent.answers.give(Question::Kind::StaleCopy, Answer::No);
    return planSave(archive.shared_from_this(), origin, intent, progress).commit(progress);
}

SavedFile saveFile(const FileState& state, const OnDisk& disk, const Location& target, Intent intent,
                   Progress& progress) {
    intent.target = target;
    return commitAndReadBack(planSave(state, disk, intent, progress), progress);
}

void saveNew(const Archive& archive, const Path& path) {
    Progress progress;
    Intent intent = overwriting;
    intent.makesFolders = true;
    for (const Question::Kind kind : {Question::Kind::InGame, Question::Kind::InParent})
        intent.answers.give(kind, Answer::Yes);
    saveArchive(archive, {}, {path}, intent, progress);
}

std::map<std::string, Bytes> bytesOf(const Archive& archive) {
    Progress progress;
    std::map<std::string, Bytes> files;
    for (const ArchiveFile& file : archive.files({}, progress))
        files[file.role] = spooled(file.write, {}, progress)->readAll();
    return files;
}

Image pixelsOf(const Archive& archive, const std::string& name) {
    return archive.named(name)->picture()->readAll();
}

void writeSparseMega(const Path& path, int side) {
    const mega::Geometry geometry({side, side});
    writeFile(path, geometry.header());
    fs::resize_file(path, geometry.fileBytes());
}

std::string failureOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return describe(error);
    }
    return {};
}

bool mentions(const Problem& problem, std::string_view part) {
    return mentions(linesOf({problem}).front(), part);
}

bool mentions(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

Imports twoPictures() {
    return {importOfImage("a.png", noiseImage({8, 8}, 1)), importOfImage("b.png", noiseImage({8, 8}, 2))};
}

std::map<std::string, ByteSourcePtr> sourcesOf(const Archive& archive) {
    std::map<std::string, ByteSourcePtr> sources;
    for (auto& [role, bytes] : bytesOf(archive))
        sources[role] = memorySource(std::move(bytes));
    return sources;
}

void writeMeg(const Path& path, const std::map<std::string, ByteSourcePtr>& members) {
    Imports files;
    for (const auto& [name, bytes] : members)
        files.push_back({name, bytes});
    saveNew(*packed(".meg", std::move(files)), path);
}

ByteSourcePtr textSource(std::string_view text) {
    return memorySource({text.begin(), text.end()});
}

} // namespace tessera::test

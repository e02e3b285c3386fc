#include "resources/samples/samples.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// For a MEG of version 1.
void checkAlikeButForNameOrder(const Bytes& written, const Bytes& original) {
    const auto partsOf = [](const Bytes& file) {
        std::vector<std::string> names;
        std::size_t at = 8;
        for (; names.size() < peek<std::uint32_t>(file, 0); at += 2 + names.back().size())
            names.emplace_back(asText(file).substr(at + 2, peek<std::uint16_t>(file, at)));
        std::vector<std::string> parts;
        // A record ends in the index of its name.
        for (; parts.size() < peek<std::uint32_t>(file, 4); at += 20)
            parts.push_back(std::string(asText(file).substr(at, 16)) + names.at(peek<std::uint32_t>(file, at + 16)));
        parts.emplace_back(asText(file).substr(at));
        return parts;
    };
    CHECK(written.size() == original.size());
    CHECK((partsOf(written) == partsOf(original)));
}

/// Returns how many files it checked.
int checkWritersBelow(const Path& folder) {
    int count = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
        const std::string suffix = suffixOf(toUtf8(file.path()));
        if (suffix != ".meg" && suffix != ".zbd" && suffix != ".mtx")
            continue;
        INFO(toUtf8(file.path()));
        Progress progress;
        // Removing nothing is an edit, after which an archive no longer stands for its file.
        const ArchivePtr edited = openStored({file.path()}).archive->without({}, progress);
        CHECK_FALSE(edited->files({}, progress).at(0).unchanged);
        const Bytes written = bytesOf(*edited).at("");
        // The writer lists names in the order of their records, which this one file does not.
        if (file.path().filename() == "Cinematics.meg")
            checkAlikeButForNameOrder(written, readFile(file.path()));
        else
            CHECK((written == readFile(file.path())));
        ++count;
    }
    return count;
}

} // namespace

TEST_CASE("the MEG, ZBD and MTX writers give the samples back byte for byte") {
    const TempFolder folder;
    samples::writeSamples(folder.path(), 8);
    CHECK(checkWritersBelow(folder.path()) >= 3);
}

TEST_CASE("the MEG, ZBD and MTX writers give real archives back byte for byte") {
    NEEDS_CORPUS()
    CHECK(checkWritersBelow(corpus()) == 16);
}

TEST_CASE("every real archive is saved elsewhere as it is, with its companions") {
    NEEDS_CORPUS()
    int count = 0;
    for (const auto& file : std::filesystem::recursive_directory_iterator(corpus())) {
        const Format* format = formatOfSuffix(toUtf8(file.path()));
        if (!format || !format->can(Ability::Save) || codecOfSuffix(toUtf8(file.path())) ||
            file.path().stem() == "no_header")
            continue;
        const TempFolder folder;
        const StoredArchive stored = openStored({file.path()});
        Progress progress;
        saveArchive(*stored.archive, stored, {folder.path() / file.path().filename()}, {}, progress);
        for (const StoredArchive::Part& part : stored.parts)
            CHECK((readFile(folder.path() / part.location.file.filename()) == readFile(part.location.file)));
        ++count;
    }
    CHECK(count == 42);
}

#pragma once

#include "core/archive/format.h"
#include "core/io/error.h"
#include "core/io/streams/file_source.h"
#include "core/store/stored_archive.h"
#include "core/tasks/save.h"

namespace tessera::test {

/// $TESSERA_CORPUS; empty when that is not set.
Path corpus();

class TempFolder {
public:
    TempFolder();
    ~TempFolder();
    const Path& path() const { return path_; }
    Path operator/(const std::string& name) const { return path_ / toPath(name); }

private:
    Path path_;
};

Bytes readFile(const Path& path);
/// Overwrites in place, as careless programs do.
void writeFile(const Path& path, ByteView bytes);
/// The bytes of every file below, hidden ones too.
std::map<std::string, Bytes> snapshot(const Path& folder);

/// Random in all four channels.
Image noiseImage(Size size, unsigned seed);
Import importOfImage(const std::string& fileName, Image image);
/// a.png and b.png, each 8x8.
Imports twoPictures();
ArchivePtr packed(const std::string& suffix, Imports files, const Options& options = {});
/// Unless the intent says otherwise, a compressed copy is left as it is.
SaveReport saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target, Intent intent,
                       Progress& progress);
/// As the window does.
SavedFile saveFile(const FileState& state, const OnDisk& disk, const Location& target, Intent intent,
                   Progress& progress);
inline const Intent overwriting{.answers = {{Question::Kind::Exists, Answer::Yes}}};
inline const Intent rebuilding{.answers = {{Question::Kind::StaleCopy, Answer::Yes}}};
/// Anywhere, over whatever is there.
void saveNew(const Archive& archive, const Path& path);
/// Its files by role, to put into a MEG.
std::map<std::string, ByteSourcePtr> sourcesOf(const Archive& archive);
void writeMeg(const Path& path, const std::map<std::string, ByteSourcePtr>& members);
ByteSourcePtr textSource(std::string_view text);
/// By role.
std::map<std::string, Bytes> bytesOf(const Archive& archive);
Image pixelsOf(const Archive& archive, const std::string& name);
/// A .mega of zeros that takes no room on disk.
void writeSparseMega(const Path& path, int side);

/// What `work` throws, in words; empty when it does not.
std::string failureOf(const std::function<void()>& work);
bool mentions(const std::string& text, std::string_view part);
/// In the line that a program would print for it.
bool mentions(const Problem& problem, std::string_view part);

} // namespace tessera::test

#pragma once

#include "core/archive/members.h"
#include "core/formats/zip/frame.h"
#include "core/io/zip/directory.h"

namespace tessera::zip {

struct ZipMember final : FileMember {
    RecordPtr record;
    /// The .meta that makes it a frame, or null.
    RecordPtr meta;
    /// The file name of the ZIP, for messages.
    std::string container;

    /// For a frame. Throws when its .meta is unsound.
    FramePlace place() const;
    /// Whether it is a frame of another size than its crop. False for one that cannot be read.
    bool isSqueezed() const;

    ByteSourcePtr metaBytes() const { return bytesOf(meta); }

    ByteSourcePtr bytes() const override;
    bool isFrame() const override { return meta != nullptr; }
    /// Without a sound .meta, the picture by itself.
    TileSourcePtr shownPicture() const override;
    TileSourcePtr pictureToPaint() const override { return isSqueezed() ? picture() : shownPicture(); }
    std::vector<View> otherViews() const override;
    Properties properties() const override;

private:
    ByteSourcePtr bytesOf(const RecordPtr& any) const;
};

inline const ZipMember& zipMemberOf(const EntryPtr& entry) {
    return static_cast<const ZipMember&>(*entry);
}

/// Whether the member can be read, and has these very bytes.
bool holdsBytes(const Entry& member, const ByteSource& bytes);

bool isMeta(std::string_view name);
/// What the names of a frame and its .meta have in common.
std::string frameKey(std::string_view name);

/// Gives each TGA the .meta of its stem, and takes away one that is gone.
void pairFrames(Entries& members);
/// What keeps the game from showing the frames among them as they were painted.
Problems frameProblems(const Entries& members, const Progress& progress);
/// What the names show to be amiss, if the members are the frames of a unit.
Problems unitProblems(const Entries& members);

} // namespace tessera::zip

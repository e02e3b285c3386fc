#pragma once

#include "core/image/codecs/dds_writer.h"
#include "core/image/texture/role.h"
#include "core/image/texture/texture.h"

namespace tessera {

/// What the user has asked to change. All else is kept where the destination can hold it.
struct TextureOptions {
    bool isOpaque = false;
    bool bleeds = false;
    /// Scales it to fit.
    std::optional<Size> box;
    /// Halves it until it fits.
    std::optional<int> maxSide;
    bool isHalved = false;
    bool maskAlpha = false;
    /// What is kept of the replaced picture. If the colour is kept, the new picture's brightness becomes the alpha.
    Kept kept = Kept::Nothing;
    /// Whether an opaque picture that replaces a masked one keeps that alpha.
    bool keepsMask = false;

    // The rest are for a DDS.
    struct Encoding {
        /// Nothing for uncompressed.
        std::optional<BlockFormat> blocks;
        /// DXT1, or DXT5 where alpha is in use. Direct3D 9 takes either only in whole blocks.
        bool isAutomatic = false;
    };
    std::optional<Encoding> encoding;
    bool dropsMips = false;
    bool addsMips = false;
    bool isCutOut = false;
    bool isFast = false;
    /// Whether a file is re-encoded with the encoding and mips of the file that it replaces, instead of being copied.
    bool keepsEncoding = false;

    bool changesSize() const { return box || maxSide || isHalved; }
};

/// What a texture's destination can hold.
struct TextureTarget {
    /// Nothing for an entry that holds only pixels, such as a sprite.
    std::optional<Codec> codec;
    /// The most that such an entry holds.
    Precision precision = Precision::Byte;
    /// The file that it replaces, whose encoding, mips and other faces are kept. May be null.
    ImageFilePtr replaced;
    /// For an entry that holds only pixels, opens its current pixels. May be empty.
    std::function<TileSourcePtr()> replacedPixels;
    TextureRole role = TextureRole::Unknown;
    /// The faces or slices of that file which the texture's surfaces replace, in rising order.
    std::vector<int> surfaces;
    /// Whether `replaced` only describes a file that was exported as another kind of picture.
    bool isExportedAgain = false;
    /// A new encoding must be one that Direct3D 9 loads.
    bool isForGame = false;
    /// The codec's plainest form, whatever the texture's own: one uncompressed level.
    bool isPlain = false;
};

/// Converts a texture for any destination. The constructor makes every decision and finds the losses, but writes
/// nothing.
class Conversion {
public:
    Conversion(const Texture& texture, const TextureOptions& options, const TextureTarget& target,
               const Progress& progress);

    const Problems& losses() const { return losses_; }
    /// The problems that the new file will have and the replaced file did not.
    Problems problems() const;
    /// The file that the target replaces. May be null.
    const ImageFilePtr& replaced() const { return replaced_; }
    /// Whether an opaque picture takes the place of one with a mask.
    bool replacesMask() const { return replacesMask_; }
    /// The first surface, after the options.
    const TileSourcePtr& picture() const { return picture_; }
    /// The result, when an existing file is used unchanged. Else null.
    const ByteSourcePtr& untouchedBytes() const { return untouched_; }
    /// Empty unless a DDS is written.
    std::string encodingName() const { return plan_ ? plan_->header.layout.name() : std::string(); }
    /// Whether write() would only hand picture() to writeImages().
    bool isStreamed() const { return !untouched_ && !plan_ && !model_; }

    /// For a target with a codec. Advances `progress` by the picture's pixels.
    void write(Sink& sink, Progress& progress) const;

private:
    std::optional<Codec> codec_;
    ImageFilePtr replaced_;
    TileSourcePtr picture_;
    Problems losses_;
    ByteSourcePtr untouched_;
    std::optional<dds::Plan> plan_;
    ImageFilePtr model_;
    Problems knownProblems_;
    bool replacesMask_ = false;
};

} // namespace tessera

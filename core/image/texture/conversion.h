#pragma once

#include "core/image/codecs/dds_writer.h"
#include "core/image/texture/texture.h"

namespace tessera {

/// What the user has asked to change. All else is kept where the destination can hold it.
struct TextureOptions {
    bool isOpaque = false;
    bool bleeds = false;
    /// Scales it to fit.
    std::optional<Size> box;
    bool maskAlpha = false;

    // The rest are for a DDS.
    struct Encoding {
        /// Nothing for uncompressed.
        std::optional<BlockFormat> blocks;
    };
    std::optional<Encoding> encoding;
    bool dropsMips = false;
    bool isCutOut = false;
    bool isFast = false;
};

/// What the place that a texture goes to can hold.
struct TextureTarget {
    /// Nothing for an entry that holds only pixels, such as a sprite.
    std::optional<Codec> codec;
    /// The most that such an entry holds.
    Precision precision = Precision::Byte;
    /// The file that it replaces, whose encoding, mips and other faces are kept. May be null.
    ImageFilePtr replaced;
    /// The faces or slices of that file which the texture's surfaces replace, in rising order.
    std::vector<int> surfaces;
    /// Whether `replaced` only describes a file that was exported as another kind of picture.
    bool isExportedAgain = false;
    /// A new encoding must be one that Direct3D 9 loads.
    bool isForGame = false;
    /// The codec's plainest form, whatever the texture's own: one uncompressed level.
    bool isPlain = false;
};

/// The one way of a texture into any place. Making it decides everything and finds the losses, and writes nothing.
class Conversion {
public:
    Conversion(const Texture& texture, const TextureOptions& options, const TextureTarget& target,
               const Progress& progress);

    const Problems& losses() const { return losses_; }
    /// What will be amiss in the file, and was not in the one that it replaces.
    Problems problems() const;
    /// That of the target. May be null.
    const ImageFilePtr& replaced() const { return replaced_; }
    /// The first surface, after the options.
    const TileSourcePtr& picture() const { return picture_; }
    /// The result, when that is a file which is there already. Else null.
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
};

} // namespace tessera

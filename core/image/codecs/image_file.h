#pragma once

#include "core/image/tile_source.h"
#include "core/io/problem.h"
#include "core/io/streams/sink.h"

namespace tessera {

enum class Codec { Png, Tga, Bmp, Dds, Jpeg };

constexpr bool canWrite(Codec codec) {
    return codec != Codec::Jpeg;
}

/// "png", "tga", "bmp", "dds" or "jpeg".
std::string_view codecName(Codec codec);
std::optional<Codec> codecNamed(std::string_view name);
std::optional<Codec> codecOfSuffix(std::string_view fileName);
/// Pictures that cannot be written: JPEG and the like.
bool hasUnsupportedImageSuffix(std::string_view fileName);
/// Those of pictures that cannot be read, such as .psd.
bool hasUnreadImageSuffix(std::string_view fileName);
/// By content. TGA has no magic number, so it is only a plausible guess.
std::optional<Codec> recogniseImage(ByteView head);
constexpr std::size_t imageHeadBytes = 32;

/// `fault` goes on from "Direct3D 9", as "cannot load this" does.
inline Problem direct3d9Problem(const std::string& fault) {
    return {.severity = Severity::Warning,
            .code = "game-limit",
            .message = "Direct3D 9, which Empire at War uses, " + fault,
            .isOfEmpireAtWar = true};
}

class ImageFile;
using ImageFilePtr = std::shared_ptr<const ImageFile>;

/// A picture read on demand from an image file.
class ImageFile : public TileSource {
public:
    ImageFile(ByteSourcePtr bytes, Size size) : TileSource(size), bytes_(std::move(bytes)) {}

    const ByteSourcePtr& bytes() const { return bytes_; }
    virtual Codec codec() const = 0;
    /// Such as "32-bit, RLE, bottom-up".
    virtual std::string encoding() const = 0;
    virtual bool isLossy() const { return false; }
    /// Whether the file has a channel for alpha, used or not.
    virtual bool storesAlpha() const { return true; }
    /// From the header alone.
    virtual Problems problems() const { return {}; }

    /// The faces of a cube map, or the slices of an array or volume. An opened file shows the first.
    virtual int surfaceCount() const { return 1; }
    /// Such as "+X" or "slice 3".
    virtual std::string surfaceName(int index) const;
    /// Such as "face-px" or "slice-3": stable, and fit for a file name.
    virtual std::string surfaceKey(int index) const;
    virtual ImageFilePtr surface(int index) const;
    /// False for one of several that surface() gave.
    virtual bool standsForWholeFile() const { return true; }

    /// Whether it stores only red and green, as a normal map may.
    virtual bool hasTwoChannels() const { return false; }
    virtual bool isPremultiplied() const { return false; }

    /// Writes `changed` in this file's container, compression and row order. Only a Conversion calls this.
    virtual void rewrite(const TileSource& changed, Sink& sink, Progress& progress) const;

protected:
    void requireSurface(int index) const;
    virtual Image decodeFile(int level, const Rect& area, const Progress& progress) const = 0;

private:
    Image decode(int level, const Rect& area, const Progress& progress) const final;

    ByteSourcePtr bytes_;
};

/// Reads the header only.
ImageFilePtr openImage(ByteSourcePtr bytes);
/// Throws, saying so, when the bytes are an empty file, a Git LFS pointer, or a kind of picture that must be exported
/// from its editor first.
void refusePlaceholder(const ByteSource& bytes);

/// Takes a picture from the top, band by band.
class ImageWriter {
public:
    virtual ~ImageWriter() = default;
    virtual void write(const Image& band) = 0;
    /// For writers made with more than byte precision.
    virtual void writeFloats(std::span<const float> band);
};

/// One picture on its way into a file, at the best precision that source and codec share.
struct ImageOutput {
    const TileSource* source;
    Sink* sink;
    Codec codec;
};

/// Streams the sources, which are of one size, advancing `progress` by their pixels. They are read in step, so that
/// those which share one decode pay for it once.
void writeImages(std::span<const ImageOutput> outputs, Progress& progress);
void writeImage(const TileSource& source, Codec codec, Sink& sink, Progress& progress);
Bytes encodeImage(const TileSource& source, Codec codec);

/// Rows of `width` pixels that make a band of moderate size.
int bandRows(int width);

} // namespace tessera

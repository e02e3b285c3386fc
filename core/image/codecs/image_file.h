#pragma once

#include "core/image/tile_source.h"
#include "core/io/sink.h"

namespace tessera {

enum class Codec { Png, Tga, Bmp, Dds };

/// "png", "tga", "bmp" or "dds".
std::string_view codecName(Codec codec);
std::optional<Codec> codecNamed(std::string_view name);
std::optional<Codec> codecOfSuffix(std::string_view fileName);
/// JPEG and the like.
bool hasUnsupportedImageSuffix(std::string_view fileName);
/// By content. TGA has no magic number, so it is only a plausible guess.
std::optional<Codec> recogniseImage(ByteView head);
constexpr std::size_t imageHeadBytes = 32;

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
    /// Writes `changed` in this file's container, compression and row order.
    virtual void rewrite(const TileSource& changed, Sink& sink, Progress& progress) const;

protected:
    virtual Image decodeFile(int level, const Rect& area, const Progress& progress) const = 0;

private:
    Image decode(int level, const Rect& area, const Progress& progress) const final;

    ByteSourcePtr bytes_;
};

using ImageFilePtr = std::shared_ptr<const ImageFile>;

/// Reads the header only.
ImageFilePtr openImage(ByteSourcePtr bytes);
/// Throws, saying so, when the bytes are an empty file or a Git LFS pointer.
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

/// Streams `area` of each source, advancing `progress` by its pixels. The sources are read in step, so that those
/// which share one decode pay for it once.
void writeImages(std::span<const ImageOutput> outputs, int level, const Rect& area, Progress& progress);
void writeImage(const TileSource& source, Codec codec, Sink& sink, Progress& progress);
Bytes encodeImage(const TileSource& source, Codec codec);

/// Rows of `width` pixels that make a band of moderate size.
int bandRows(int width);

} // namespace tessera

#include "core/image/codecs/jpeg.h"

#include "core/image/codecs/exif.h"
#include "core/io/limits.h"
#include "core/io/streams/reader.h"

#include <array>
#include <csetjmp>
#include <cstdio>

// These need <cstdio> first, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

namespace tessera {
namespace {

struct JpegHeader {
    Size stored;
    int components = 0;
    bool progressive = false;
    /// Exif's, from 1 to 8.
    int orientation = 1;
};

std::uint32_t numberAt(ByteView bytes, std::uint64_t offset, int length) {
    std::uint32_t value = 0;
    for (int i = 0; i < length && offset + length <= bytes.size(); ++i)
        value = value << 8 | bytes[offset + i];
    return value;
}

/// libjpeg could say all this, but only from the whole file.
JpegHeader readJpegHeader(const ByteSource& bytes) {
    constexpr int startOfScan = 0xDA, endOfImage = 0xD9, exif = 0xE1;
    Reader reader(bytes, "the JPEG header", 2);
    JpegHeader header;
    while (true) {
        int marker = reader.u8();
        while (marker != 0xFF)
            marker = reader.u8();
        while (marker == 0xFF)
            marker = reader.u8();
        if (marker == startOfScan || marker == endOfImage)
            break;
        if (marker <= 1 || (marker >= 0xD0 && marker <= 0xD8))
            continue;
        const ByteView segment = reader.bytes(std::max(2U, numberAt(reader.bytes(2), 0, 2)) - 2);
        if (marker == exif && asText(segment).starts_with(std::string_view("Exif\0\0", 6)))
            header.orientation = orientationIn(segment.subspan(6));
        const bool isFrame = marker >> 4 == 0xC && marker != 0xC4 && marker != 0xC8 && marker != 0xCC;
        if (!isFrame || header.components != 0)
            continue;
        if ((marker & 7) > 2 || numberAt(segment, 0, 1) != 8)
            fail(ErrorKind::Unsupported, "lossless, hierarchical and 12-bit JPEG are not supported");
        header.stored = checkedSize(numberAt(segment, 3, 2), numberAt(segment, 1, 2));
        header.components = static_cast<int>(numberAt(segment, 5, 1));
        header.progressive = (marker & 3) == 2;
    }
    if (header.components == 0)
        fail(ErrorKind::Damaged, "damaged JPEG: it does not say its size");
    return header;
}

/// One pass of libjpeg over a file.
class JpegDecoder {
public:
    explicit JpegDecoder(const Progress& progress) : progress_(progress) {
        info_.err = jpeg_std_error(&errors_);
        info_.client_data = this;
        errors_.error_exit = onError;
        errors_.emit_message = onMessage;
        monitor_.progress_monitor = onProgress;
    }

    ~JpegDecoder() { jpeg_destroy_decompress(&info_); }
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;

    Image decode(ByteView file, Size size) {
        Image image(size);
        file_ = file;
        guarded([&] {
            jpeg_create_decompress(&info_);
            info_.progress = &monitor_;
            jpeg_mem_src(&info_, file.data(), static_cast<unsigned long>(file.size()));
            jpeg_read_header(&info_, TRUE);
        });
        if (Size{static_cast<int>(info_.image_width), static_cast<int>(info_.image_height)} != size)
            fail(ErrorKind::Damaged, "damaged JPEG: it gives two sizes");
        const bool isInk = info_.num_components == 4;
        info_.out_color_space = isInk ? JCS_CMYK : JCS_EXT_RGBA;
        guarded([&] { jpeg_start_decompress(&info_); });
        requireEveryScan();
        guarded([&] {
            while (info_.output_scanline < info_.output_height) {
                auto* row = reinterpret_cast<JSAMPROW>(image.row(static_cast<int>(info_.output_scanline)));
                jpeg_read_scanlines(&info_, &row, 1);
            }
        });
        // Inks are stored inverted, as Photoshop has it, so each is the light that it lets through.
        if (isInk)
            std::ranges::transform(image.pixels(), image.pixels().begin(), premultiplied);
        image.makeOpaque();
        return image;
    }

private:
    /// libjpeg's errors must leave by longjmp, so `calls` must create nothing that has a destructor.
    template <typename Calls>
    void guarded(const Calls& calls) {
        if (setjmp(escape_) == 0)
            return calls();
        progress_.throwIfCancelled();
        fail(ErrorKind::Damaged, "damaged JPEG: {}", message_[0] != 0 ? message_.data() : "it has too many scans");
    }

    static JpegDecoder& owner(j_common_ptr info) { return *static_cast<JpegDecoder*>(info->client_data); }

    static void onError(j_common_ptr info) {
        info->err->format_message(info, owner(info).message_.data());
        std::longjmp(owner(info).escape_, 1);
    }

    /// After most of its warnings, libjpeg makes pixels up.
    static void onMessage(j_common_ptr info, int level) {
        JpegDecoder& self = owner(info);
        const int code = info->err->msg_code;
        if (level >= 0 && code != JTRC_RST)
            self.isInScan_ = code == JTRC_SOS_PARAMS;
        self.mayLackScans_ |= code == JWRN_JPEG_EOF || code == JWRN_BOGUS_PROGRESSION;
        if (level < 0 && !self.isHarmless(code))
            onError(info);
    }

    bool isHarmless(int warning) const {
        if (warning == JWRN_EXTRANEOUS_DATA)
            return !isInScan_ || hasSkippedPadding();
        // Huffman's decoder warns by itself when its data runs out, and the arithmetic one does not.
        if (warning == JWRN_JPEG_EOF)
            return info_.arith_code == FALSE;
        return warning == JWRN_JFIF_MAJOR || warning == JWRN_ADOBE_XFORM || warning == JWRN_NOT_SEQUENTIAL ||
               warning == JWRN_BOGUS_PROGRESSION;
    }

    /// Other bytes that are left over after a scan mean that it was decoded out of step.
    bool hasSkippedPadding() const {
        const JOCTET* end = info_.src->next_input_byte;
        const std::ptrdiff_t count = errors_.msg_parm.i[0];
        if (end <= file_.data() || end > file_.data() + file_.size() || count > end - file_.data())
            return false;
        return std::count(end - count, end, count == 1 ? 0 : end[-1]) == count;
    }

    /// A file that ends between two scans gives no other sign of it.
    void requireEveryScan() const {
        for (int i = 0; i < info_.num_components; ++i) {
            const bool isCoarse = mayLackScans_ && info_.coef_bits &&
                                  std::ranges::any_of(info_.coef_bits[i], [](int lacking) { return lacking != 0; });
            if (isCoarse || !info_.comp_info[i].quant_table)
                fail(ErrorKind::Damaged, "damaged JPEG: it ends before its last scan");
        }
    }

    static void onProgress(j_common_ptr info) {
        // Each scan costs a pass over the picture, for a few bytes. Real files have about ten.
        constexpr int mostScans = 200;
        JpegDecoder& self = owner(info);
        if (self.progress_.cancelled() || self.info_.input_scan_number > mostScans)
            std::longjmp(self.escape_, 1);
    }

    const Progress& progress_;
    ByteView file_;
    bool isInScan_ = false;
    bool mayLackScans_ = false;
    jpeg_decompress_struct info_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr monitor_{};
    std::jmp_buf escape_{};
    std::array<char, JMSG_LENGTH_MAX> message_{};
};

class JpegFile final : public ImageFile {
public:
    JpegFile(const ByteSourcePtr& bytes, const JpegHeader& header) : ImageFile(bytes, header.stored), header_(header) {}

    Codec codec() const override { return Codec::Jpeg; }
    bool isLossy() const override { return true; }
    bool hasAlpha() const override { return false; }
    bool storesAlpha() const override { return false; }

    std::string encoding() const override {
        return fmt::format("{}, {}",
                           header_.components == 1   ? "grey"
                           : header_.components == 4 ? "CMYK"
                                                     : "colour",
                           header_.progressive ? "progressive" : "sequential");
    }

private:
    Image decodeFile(int, const Rect& area, const Progress& progress) const override {
        const auto decodeWhole = [&] { return JpegDecoder(progress).decode(bytes()->readAll(), header_.stored); };
        // A caller that reads the whole picture holds on to it, so it is not cached here.
        return area == bounds() ? decodeWhole() : whole_.get(decodeWhole).cropped(area);
    }

    JpegHeader header_;
    Lazy<Image> whole_;
};

} // namespace

ImageFilePtr openJpeg(const ByteSourcePtr& bytes) {
    if (bytes->size() > limits::unpackedBytes)
        fail(ErrorKind::OverLimit, "the JPEG is over the limit of {} bytes", limits::unpackedBytes);
    const JpegHeader header = readJpegHeader(*bytes);
    // Huffman coding spends at least a bit on each block of 64 pixels.
    bytes->require(0, header.stored.area() / 1024, "the pixel data");
    return upright(std::make_shared<JpegFile>(bytes, header), header.orientation);
}

void refuseToWriteJpeg() {
    fail(ErrorKind::Unsupported,
         "JPEG is read but not written, since it loses quality and has no alpha; choose PNG, TGA, BMP or DDS");
}

} // namespace tessera

#include "core/archive/format.h"
#include "core/formats/loose/loose_image.h"
#include "core/formats/meg/meg_archive.h"
#include "core/formats/mega/mega_archive.h"
#include "core/formats/mtd/mtd_archive.h"
#include "core/formats/mtx/mtx_archive.h"
#include "core/formats/ntc/format/ntc_archive.h"
#include "core/formats/zbd/zbd_archive.h"
#include "core/formats/zip/zip_archive.h"

namespace tessera {

const std::vector<const Format*>& formats() {
    static const std::vector<const Format*> table{
        &mtd::format(),
        &meg::format(),
        &zip::format(),
        &zbd::format(),
        &mtx::format(),
        &mega::format(),
        &ntc::format(),
        &loose::format(Codec::Png),
        &loose::format(Codec::Tga),
        &loose::format(Codec::Bmp),
        &loose::format(Codec::Dds),
        &loose::format(Codec::Jpeg),
    };
    return table;
}

} // namespace tessera

#pragma once

#include "core/archive/format.h"

/// The .mtd file itself. docs/dev/formats/mtd.md has the layout tables.
namespace tessera::mtd {

enum class Layout { Classic, Remastered };

/// One record, as stored.
struct Record {
    /// The whole field, with whatever follows the name's NUL.
    Bytes nameField;
    std::array<std::int64_t, 4> rect{};
    /// Remastered only; usually 0, 0, width, height.
    std::array<std::int32_t, 4> trim{};
    std::uint8_t flag = 1;

    std::string_view rawName() const { return untilNul(nameField); }
    /// Throws when the name cannot be stored.
    void setName(const std::string& name, Layout layout);
    void setRect(const Rect& to);
    /// Coordinates far outside any image are clamped.
    Rect clampedRect() const;
    /// What the game finds it by.
    std::uint32_t crc() const;
};

struct Directory {
    Layout layout = Layout::Classic;
    std::vector<Record> records;
    /// What follows the last record. Other readers ignore it, so it is kept as it is.
    Bytes trailer;
};

Likelihood probeDirectory(ByteView head, std::uint64_t size);
Directory readDirectory(const ByteSource& bytes);
Bytes writeDirectory(Layout layout, const std::vector<const Record*>& records);

} // namespace tessera::mtd

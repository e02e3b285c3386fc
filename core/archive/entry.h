#pragma once

#include "core/image/tile_source.h"
#include "core/io/problem.h"
#include "core/io/streams/byte_source.h"

#include <map>
#include <variant>

namespace tessera {

/// Stays with an entry through edits, and is never reused within a run.
using EntryId = std::uint64_t;
EntryId newEntryId();

struct Property {
    using Value = std::variant<std::string, std::int64_t, double, bool>;

    /// The JSON key, and what Archive::withProperty() takes.
    std::string key;
    std::string label;
    Value value;
    bool editable = false;
    /// The allowed values of an editable text.
    std::vector<std::string> choices;

    std::string text() const;
};
using Properties = std::vector<Property>;

/// Spares a cast at each use, since few integer types convert to Value unaided.
template <typename Number>
Property numberProperty(std::string key, std::string label, Number value) {
    return {std::move(key), std::move(label), static_cast<std::int64_t>(value)};
}

/// An entry's settings other than name and pixels, as text. Only those that differ from a new entry's are listed.
using Settings = std::map<std::string, std::string>;

/// One way of looking at an entry or a whole archive.
struct View {
    std::string key;
    std::string label;
    /// May read from disk.
    std::function<TileSourcePtr()> open;
    /// For an archive's view: where the entry at that index appears.
    std::function<Rect(std::size_t index)> placeOf;
    /// Whether edits use this view's coordinates.
    bool editable = false;
    /// Whether it moves entries from where the format has them, for easier viewing.
    bool isRearranged = false;
    /// Whether the view is a face or slice, rather than another rendering of the same picture.
    bool isSurface = false;
};

/// The key of the view that a format's own exchange tool exports.
constexpr const char* exchangeView = "exchange";
/// The key of the view that shows two channels as a normal map.
constexpr const char* normalView = "normal";
/// The key of the view that shows a frame on its canvas.
constexpr const char* canvasView = "canvas";

/// One item of an archive. Immutable and self-contained: an edit makes a new object with the same id,
/// so the same object always means the same pixels.
struct Entry {
    Entry() = default;
    Entry(const Entry&) = default;
    Entry& operator=(const Entry&) = default;
    virtual ~Entry() = default;

    EntryId id = newEntryId();
    /// Names may repeat.
    std::string name;
    /// Empty for a file.
    Size size;
    /// Set in an atlas.
    std::optional<Point> position;
    /// Whether its picture has values that only a float file keeps.
    bool holdsFloats = false;

    Rect rect() const { return Rect::at(position.value_or(Point()), size); }

    /// A file exports as its bytes; anything else as its picture.
    virtual bool isFile() const { return false; }
    /// May read from disk. Null for a file that is no picture.
    virtual TileSourcePtr picture() const = 0;
    virtual ByteSourcePtr bytes() const { return nullptr; }
    /// Whether it is a frame of an animation: a cropped picture that has a place on a larger canvas.
    virtual bool isFrame() const { return false; }
    /// The picture to look at. For a frame that is its whole canvas.
    virtual TileSourcePtr shownPicture() const { return picture(); }
    /// Like shownPicture(), unless that shows less than is stored.
    virtual TileSourcePtr pictureToPaint() const { return picture(); }

    /// The properties other than name, size and position. Never reads from disk.
    virtual Properties properties() const { return {}; }
    virtual Settings settings() const { return {}; }
    /// The views other than picture().
    virtual std::vector<View> otherViews() const { return {}; }
    virtual std::vector<std::string> treePath() const { return {name}; }
    /// The name to export under, not yet made safe. A picture's has no suffix, and a file's includes its folders.
    virtual std::string exportName() const { return name; }
    /// Entries of one non-null group share their decoding, so they are exported in step.
    virtual const void* decodeGroup() const { return nullptr; }
    /// Whether it differs from `other`, which has its id, only because the entries around it were edited.
    virtual bool isRemakeOf(const Entry& /*other*/) const { return false; }
};

using Entries = std::vector<EntryPtr>;
using EntryIds = std::vector<EntryId>;

/// Name, size and position, then the entry's own properties, which win where keys repeat.
Properties allProperties(const Entry& entry);

/// An entry given by functions, for what needs no record of its own: a palette, a mip, a descriptor.
struct SimpleEntry : Entry {
    std::vector<std::string> path;
    Properties facts;
    std::vector<View> views;
    std::function<TileSourcePtr()> openPicture;
    std::function<ByteSourcePtr()> openBytes;

    bool isFile() const override { return !openPicture; }
    TileSourcePtr picture() const override { return openPicture ? openPicture() : nullptr; }
    ByteSourcePtr bytes() const override { return openBytes ? openBytes() : nullptr; }
    Properties properties() const override { return facts; }
    std::vector<View> otherViews() const override { return views; }
    std::vector<std::string> treePath() const override { return path.empty() ? Entry::treePath() : path; }
};

} // namespace tessera

#pragma once

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/atlas/placement.h"
#include "core/atlas/sprite_facts.h"
#include "core/formats/mtd/directory.h"
#include "core/image/codecs/image_file.h"

namespace tessera::mtd {

const Format& format();

struct Sprite final : Entry {
    Record record;
    /// The atlas as it was when this sprite last changed. No edit touches another sprite's pixels, so that is enough.
    CanvasPtr canvas;

    void setName(const std::string& to, Layout layout);
    void setRect(const Rect& to);

    /// Takes the flag and the trim.
    void setSettings(const Settings& to);

    TileSourcePtr picture() const override;
    Properties properties() const override;
    Settings settings() const override;
    std::string exportName() const override;
};

/// A directory with its image. Reading and writing are in mtd_archive.cpp, edits in mtd_edits.cpp and
/// checking and repair in mtd_check.cpp.
class MtdArchive final : public Archive, public Atlas, public Paintable {
public:
    MtdArchive() : Archive(mtd::format(), {}) {}
    static ArchivePtr open(const OpenRequest& request);
    static ArchivePtr pack(const PackSource& source, const Options& options, Progress& progress);

    Properties properties() const override;
    std::vector<View> views() const override;
    std::optional<std::string> missingImage() const override;
    bool isOfLaterGame() const override { return layout_ == Layout::Remastered; }
    ArchiveFiles files(const FileTarget& target, const Progress& progress) const override;
    void describeIn(nlohmann::ordered_json& manifest, const std::vector<std::string>& files) const override;

    bool takesSettingsOf(const Entry& original) const override { return dynamic_cast<const Sprite*>(&original); }
    std::vector<std::string> choicesFor(std::string_view key) const override;
    std::string entryNameFor(const std::string& fileName) const override;
    ArchivePtr without(const EntryIds& ids, Progress& progress) const override;

    ArchivePtr withProperty(const EntryIds& ids, const std::string& key, const Property::Value& value,
                            Progress& progress) const override;
    ArchivePtr moved(const EntryIds& ids, Point by, Progress& progress) const override;
    ArchivePtr withRect(EntryId id, const Rect& rect) const override;
    ArchivePtr withNewRect(const std::string& name, const Rect& rect) const override;
    ArchivePtr repacked(const Options& options, Progress& progress) const override;
    /// The rings follow the sprites that it reaches.
    ArchivePtr painted(const Import& import, Point at, Progress& progress) const override;
    ArchivePtr withPatches(const Patches& patches) const override;
    ArchivePtr withSettings(const std::map<EntryId, Settings>& settings) const override;

    Problems indexProblems() const override;
    Problems pixelProblems(const std::optional<Entries>& among, Progress& progress) const override;
    ArchivePtr withRepairs(const ProblemTest& isWanted, Progress& progress) const override;
    std::optional<std::string> faultOfCompressedCopy(const ByteSourcePtr& copy, Progress& progress) const override;
    void writeCompressedCopy(const ByteSourcePtr& model, Sink& sink, Progress& progress) const override;

private:
    enum class Order { ByName, ByCrc, AsFound };
    /// Pixels for the sprite at an index.
    using Placements = std::vector<std::pair<std::size_t, Image>>;

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override;

    const Sprite& sprite(std::size_t index) const { return static_cast<const Sprite&>(*entries_[index]); }
    std::vector<Rect> rects() const;
    const Canvas& requireCanvas() const;
    std::string storedName(const std::string& name) const override;
    ArchivePtr withNames(const NewNames& names) const override;
    void requireRoom(const Rect& rect, const std::string& name, const RectIndex& footprints, std::size_t self) const;
    ArchiveFiles imageFiles(const FileTarget& target, const Progress& progress) const;
    Problems nameProblems() const;
    std::optional<Problem> placeProblem(std::size_t index, const RectIndex& footprints) const;
    /// With `isSurveyed`, the survey of the base image is complete, and answers for the sprites that it has seen.
    Problems problemsOfPixels(std::size_t index, const RectIndex& footprints, bool isSurveyed) const;
    std::optional<Problem> compressedCopyProblem(Progress& progress) const;

    // These change a copy that no one else has seen yet.
    std::shared_ptr<MtdArchive> copy() const { return std::make_shared<MtdArchive>(*this); }
    Sprite& change(std::size_t index);
    Sprite& appendSprite(const std::string& name);
    std::shared_ptr<Canvas> startPainting(Size size);
    /// Makes that picture the canvas's base, which later edits are patches over.
    void takeAsBase(TileSourcePtr picture, std::vector<Rect> sprites);
    void repaintInPlace(const Placements& placements);
    void relocate(const Placements& placements, const Progress& progress);
    void layOut(Placements placements, const Options& options, const Progress& progress);
    /// Decodes them, unless their sizes show that no atlas holds them all.
    std::vector<Image> loadSprites(const Imports& imports, Progress& progress);
    void takeSettings(std::size_t index, const Settings& settings);
    void detectOrder(std::size_t count);
    void restoreOrder();

    std::string stem_;
    Layout layout_ = Layout::Classic;
    Order order_ = Order::ByName;
    /// The files as they were opened, null for a new atlas; and whether they still hold this state.
    ByteSourcePtr directoryFile_;
    Bytes trailer_;
    ImageFilePtr imageFile_;
    std::string imageRole_ = ".tga";
    bool imageChanged_ = false;
    /// Null while the image is missing.
    CanvasPtr canvas_;
    /// For the canvas's base, and the sprites as they were then.
    std::shared_ptr<SpriteInspector> inspector_;
    ByteSourcePtr compressedCopy_;
    bool rebuildCompressedCopy_ = false;
};

constexpr const char* compressedRole = "Compressed.dds";

} // namespace tessera::mtd

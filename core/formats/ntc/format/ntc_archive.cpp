#include "core/formats/ntc/format/ntc_archive.h"

#include "core/archive/pack_source.h"
#include "core/formats/ntc/format/build_settings.h"
#include "core/formats/ntc/format/sdk_manifest.h"
#include "core/formats/ntc/texture_set.h"
#include "core/formats/ntc/training/build.h"
#include "core/formats/ntc/writer.h"
#include "core/image/adjust.h"
#include "core/io/streams/json.h"

namespace tessera::ntc {
namespace {

/// A texture, or one of its mips.
struct TextureEntry final : Entry {
    TextureEntry(TextureSetPtr owner, std::size_t textureIndex, std::optional<int> mipLevel)
        : set(std::move(owner)), index(textureIndex), level(mipLevel) {
        name = level ? fmt::format("{}_mip{}", info().name, *level) : info().name;
        size = set->descriptor().size.atLevel(level.value_or(0));
        holdsFloats = info().format >= ChannelFormat::Float16;
    }

    const TextureInfo& info() const { return set->descriptor().textures[index]; }
    TileSourcePtr picture() const override { return texturePicture(set, index, Decoder::Tuned, level.value_or(0)); }
    const void* decodeGroup() const override { return &set->descriptor().mips[level.value_or(0)]; }

    std::vector<std::string> treePath() const override {
        return level ? std::vector{info().name + " mips", fmt::format("Mip {}", *level)} : Entry::treePath();
    }

    Properties properties() const override {
        const Mip& mip = set->descriptor().mips[level.value_or(0)];
        return {numberProperty("levels", "Levels", std::ssize(set->descriptor().mips) - level.value_or(0)),
                numberProperty("first_channel", "First channel", info().firstChannel),
                numberProperty("channels", "Channels", info().channels),
                {"channel_format", "Channel format", nameIn(channelFormatNames, info().format)},
                {"colour_space", "Colour space", nameIn(colourSpaceNames, info().rgbSpace)},
                {"bc_format", "Block format wanted", info().bcFormat.empty() ? "none" : info().bcFormat},
                {"storage", "Stored as",
                 mip.firstGrid            ? "neural"
                 : mip.perTexture.empty() ? "combined colour data"
                                          : "own colour data"}};
    }

    Settings settings() const override {
        Settings all{{"first channel", std::to_string(info().firstChannel)},
                     {"colour space", nameIn(colourSpaceNames, info().rgbSpace)}};
        if (!info().bcFormat.empty())
            all["block format"] = info().bcFormat;
        return all;
    }

    std::vector<View> otherViews() const override {
        std::vector<View> views;
        if (set->hasNetwork(DataType::FloatE4M3) && set->hasNetwork(DataType::Int8))
            views.push_back({"fp8", "Through the FP8 network", [self = *this] {
                                 return texturePicture(self.set, self.index, Decoder::Fp8, self.level.value_or(0));
                             }});
        if (info().channels == 2)
            views.push_back({normalView, "Normal map, with its blue rebuilt",
                             [self = *this] { return withBlueRebuilt(self.picture()); }});
        return views;
    }

    bool isRemakeOf(const Entry& other) const override {
        return static_cast<const TextureEntry&>(other).sourceId == sourceId;
    }

    TextureSetPtr set;
    std::size_t index;
    std::optional<int> level;
    /// Stays the same while the texture is only trained again from its own pixels.
    EntryId sourceId = id;
};

/// The features side by side, four to a row, in grey.
class GridPicture final : public TileSource {
public:
    GridPicture(TextureSetPtr set, int index)
        : TileSource(sizeFor(set->descriptor().grids[index])), set_(std::move(set)), index_(index) {}

    static Size sizeFor(const Grid& grid) {
        return {grid.size.width * 4, grid.size.height * divideUp(grid.features, 4)};
    }
    Size tileSize() const override { return set_->descriptor().grids[index_].size; }

private:
    Image decode(int, const Rect& area, const Progress&) const override {
        const LoadedGrid grid = set_->grid(index_);
        Image image(area.size());
        forEachCell(area, {1, 1}, [&](int x, int y, const Rect&) {
            if (const int feature = y / grid.size.height * 4 + x / grid.size.width; feature < grid.features) {
                const std::uint8_t grey =
                    expandTo8Bits(grid.code(feature, x % grid.size.width, y % grid.size.height), (1 << grid.bits) - 1);
                image.at(x - area.x, y - area.y) = {grey, grey, grey, 255};
            }
        });
        return image;
    }

    TextureSetPtr set_;
    int index_;
};

SimpleEntry& addDetail(Entries& details, std::string name, std::vector<std::string> path, Properties facts) {
    const auto detail = std::make_shared<SimpleEntry>();
    detail->name = std::move(name);
    detail->path = std::move(path);
    detail->path.insert(detail->path.begin(), "Structure");
    detail->facts = std::move(facts);
    details.push_back(detail);
    return *detail;
}

void addStructure(Entries& details, const TextureSetPtr& set) {
    const Descriptor& descriptor = set->descriptor();
    const auto bytesOfView = [&](int view) {
        return [set, view] { return memorySource({set->view(view).begin(), set->view(view).end()}); };
    };
    addDetail(details, "descriptor.json", {"Descriptor"}, {}).openBytes = [text = descriptor.text] {
        const std::string indented = jsonText(parseJson(*text));
        return memorySource({indented.begin(), indented.end()});
    };
    for (int i = 0; i < std::ssize(descriptor.grids); ++i) {
        const Grid& grid = descriptor.grids[i];
        const std::string label = descriptor.schema == 1
                                      ? fmt::format("Image {}, {}-res", i / 2, i % 2 == 0 ? "high" : "low")
                                      : fmt::format("Image {}", i);
        SimpleEntry& detail = addDetail(details, fmt::format("latents_{}", i), {"Latents", label},
                                        {{"grid", "Grid", fmt::format("{}x{}", grid.size.width, grid.size.height)},
                                         numberProperty("features", "Features", grid.features),
                                         numberProperty("bits", "Bits each", grid.bits)});
        detail.size = GridPicture::sizeFor(grid);
        detail.openPicture = [set, i] { return std::make_shared<GridPicture>(set, i); };
    }
    for (std::size_t n = 0; n < descriptor.networks.size(); ++n) {
        const NetworkInfo& network = descriptor.networks[n];
        for (std::size_t i = 0; i < network.size(); ++i) {
            const LayerInfo& layer = network[i];
            addDetail(details, fmt::format("network_{}_layer_{}.bin", n, i),
                      {fmt::format("Network {} ({})", n, nameIn(dataTypeNames, network.front().weightType)),
                       fmt::format("Layer {}: {} to {}", i, layer.inputs, layer.outputs)},
                      {numberProperty("inputs", "Inputs", layer.inputs),
                       numberProperty("outputs", "Outputs", layer.outputs),
                       {"weights", "Weights", nameIn(dataTypeNames, layer.weightType)},
                       {"biases", "Biases", nameIn(dataTypeNames, layer.biasType)}})
                .openBytes = bytesOfView(layer.weightView);
        }
    }
    for (int i = 0; i < std::ssize(descriptor.views); ++i) {
        const BufferView& view = descriptor.views[i];
        addDetail(details, fmt::format("view_{}.bin", i), {"Views", fmt::format("View {}", i)},
                  {numberProperty("offset", "File offset", view.offset),
                   numberProperty("stored_size", "Stored bytes", view.storedSize),
                   numberProperty("size", "Unpacked bytes", view.size),
                   {"compression", "Compression", view.compressed ? "GDeflate" : "none"}})
            .openBytes = bytesOfView(i);
    }
}

class NtcArchive final : public Archive, public Measured {
public:
    explicit NtcArchive(const ByteSourcePtr& bytes)
        : Archive(ntc::format(), {}), bytes_(bytes), set_(std::make_shared<TextureSet>(bytes)) {
        for (std::size_t i = 0; i < set_->descriptor().textures.size(); ++i) {
            entries_.push_back(std::make_shared<TextureEntry>(set_, i, std::nullopt));
            for (int level = 0; level < std::ssize(set_->descriptor().mips); ++level)
                details_.push_back(std::make_shared<TextureEntry>(set_, i, level));
        }
        addStructure(details_, set_);
    }

    static std::shared_ptr<NtcArchive> trained(const std::vector<TextureSource>& sources, LatentShape shape,
                                               int mostMips, Effort effort, Progress& progress) {
        const TargetsPtr targets = loadTargets(sources, progress, mostMips);
        const ByteSourcePtr bytes =
            memorySource(trainSet(targets, {shape, samplesFor(targets->size(), effort)}, progress));
        auto archive = std::make_shared<NtcArchive>(bytes);
        archive->isNew_ = true;
        archive->results_ = measure(*archive->set_, bytes->size(), *targets, progress);
        for (std::size_t i = 0; i < sources.size(); ++i)
            if (const TextureInfo& made = targets->textures[i];
                sources[i].firstChannel.value_or(made.firstChannel) != made.firstChannel)
                archive->addLosses(warningsOf(
                    {fmt::format("{} now needs {} channels, so it moves from channel {} to {}; a renderer must be told",
                                 made.name, made.channels, *sources[i].firstChannel, made.firstChannel)}));
        if (targets->channels == mostTrainedChannels)
            archive->addLosses(warningsOf(
                {"this set uses all 16 channels, and one of the output paths in NVIDIA's SDK refuses the last"}));
        return archive;
    }

    std::vector<std::string> report() const override { return linesOf(results_); }
    const Results& results() const override { return results_; }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        return {isNew_ ? ArchiveFile{"", writerOf(bytes_)} : unchangedFile("", bytes_)};
    }

    void describeIn(Json& manifest, const std::vector<std::string>& files) const override {
        startManifest(manifest, *this, files);
        describeSet(set_->descriptor(), manifest);
    }

    using Archive::addLosses;

    /// The set that the items are all the textures of, as they are. Null when there is anything to change.
    static std::shared_ptr<NtcArchive> copiedFrom(const std::vector<PackItem>& items, const Options& options) {
        const auto* first = dynamic_cast<const TextureEntry*>(items.front().import.original.get());
        if (!first || items.size() != first->set->descriptor().textures.size())
            return nullptr;
        const auto isUntouched = [&](const PackItem& item) {
            const auto* texture = dynamic_cast<const TextureEntry*>(item.import.original.get());
            return texture && texture->set == first->set && texture->name == item.import.entryName;
        };
        const LatentShape shape = shapeOf(first->set->descriptor());
        if (!std::ranges::all_of(items, isUntouched) || shapeFrom(options, shape) != shape)
            return nullptr;
        auto copy = std::make_shared<NtcArchive>(first->set->bytes());
        copy->isNew_ = true;
        copy->results_.summary = "There was nothing to change, so the set was copied and not trained";
        return copy;
    }

    ArchivePtr withNames(const NewNames& names) const override {
        std::shared_ptr<NtcArchive> next = std::make_shared<NtcArchive>(bytes_);
        for (const auto& [id, name] : names)
            next = std::make_shared<NtcArchive>(
                memorySource(withTextureRenamed(*next->bytes_, next->set_->descriptor(), indexOf(id), name)));
        std::vector<Identity> identities(entries_.size());
        std::ranges::transform(entries_, identities.begin(), identityOf);
        next->takeIdentities(identities);
        next->isNew_ = true;
        return next;
    }

    ArchivePtr without(const EntryIds& gone, Progress& progress) const override {
        const std::vector<TextureSource> all = ownSources();
        std::vector<TextureSource> sources;
        std::vector<Identity> identities;
        for (const EntryPtr& entry : entriesWithout(gone)) {
            sources.push_back(all[indexOf(entry->id)]);
            identities.push_back(identityOf(entry));
        }
        return sources.size() == all.size() ? shared_from_this() : retrained(sources, identities, true, {}, progress);
    }

    Properties properties() const override {
        const Descriptor& set = set_->descriptor();
        const std::int64_t texels = set.pixelsOfAllMips();
        std::int64_t rawBytes = 0;
        int usedChannels = 0;
        for (const TextureInfo& texture : set.textures) {
            rawBytes += texels * texture.channels * bytesOf(texture.format);
            usedChannels += texture.channels;
        }
        const auto fileBytes = static_cast<double>(bytes_->size());
        return {numberProperty("schema", "Schema", set.schema),
                numberProperty("width", "Width", set.size.width),
                numberProperty("height", "Height", set.size.height),
                numberProperty("used_channels", "Channels", usedChannels),
                numberProperty("channels", "Channel slots", set.channels.size()),
                numberProperty("levels", "Levels", set.mips.size()),
                {"bits_per_pixel", "Bits per pixel", 8 * fileBytes / static_cast<double>(texels)},
                numberProperty("raw_size", "Raw bytes", rawBytes),
                {"percent_of_raw", "Size against raw, %",
                 100 * fileBytes / static_cast<double>(std::max<std::int64_t>(rawBytes, 1))}};
    }

private:
    struct Identity {
        EntryId id = newEntryId();
        EntryId sourceId = newEntryId();
    };

    static Identity identityOf(const EntryPtr& entry) {
        return {entry->id, static_cast<const TextureEntry&>(*entry).sourceId};
    }

    void takeIdentities(const std::vector<Identity>& identities) {
        for (std::size_t i = 0; i < identities.size(); ++i) {
            const auto texture = std::make_shared<TextureEntry>(set_, i, std::nullopt);
            texture->id = identities[i].id;
            texture->sourceId = identities[i].sourceId;
            entries_[i] = texture;
        }
    }

    /// Each texture as an import, to be trained again.
    std::vector<TextureSource> ownSources() const {
        std::vector<TextureSource> sources;
        for (std::size_t i = 0; i < entries_.size(); ++i) {
            const TextureInfo& info = set_->descriptor().textures[i];
            sources.push_back({info.name, Import{info.name, nullptr, entries_[i]->picture()}, info.rgbSpace,
                               info.alphaSpace, info.channels, info.firstChannel, info.bcFormat});
        }
        return sources;
    }

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {
        std::vector<TextureSource> sources = ownSources();
        std::vector<Identity> identities(entries_.size());
        std::ranges::transform(entries_, identities.begin(), identityOf);
        for (const Import& incoming : imports) {
            if (incoming.replaces) {
                TextureSource& source = sources[indexOf(*incoming.replaces)];
                source.import = incoming;
                identities[indexOf(*incoming.replaces)].sourceId = newEntryId();
            } else {
                sources.push_back(sourceFor(incoming, nullptr));
                identities.emplace_back();
            }
        }
        return retrained(sources, identities, sources.size() > imports.size(), options, progress);
    }

    /// All textures share the latents and the network, so no edit can leave one of them alone.
    ArchivePtr retrained(const std::vector<TextureSource>& sources, const std::vector<Identity>& identities,
                         bool hasOthers, const Options& options, Progress& progress) const {
        const std::shared_ptr<NtcArchive> next = trained(sources, shapeFrom(options, shapeOf(set_->descriptor())),
                                                         mostMipsOf(set_->descriptor()), effortFrom(options), progress);
        next->takeIdentities(identities);
        if (hasOthers)
            next->addLosses(warningsOf({"the whole set was trained again from its decoded pixels, so the other "
                                        "textures lose a little; building from the original pictures avoids that"}));
        return next;
    }

    ByteSourcePtr bytes_;
    TextureSetPtr set_;
    bool isNew_ = false;
    Results results_;
};

ArchivePtr packSet(const PackSource& source, const Options& options, Progress& progress) {
    if (const std::optional<SdkMaterial> material = sdkMaterialIn(source, progress)) {
        const auto set =
            NtcArchive::trained(material->sources, shapeFrom(options, {}), INT_MAX, effortFrom(options), progress);
        set->addLosses(warningsOf(material->warnings));
        return set;
    }
    const std::vector<PackItem> items = namedPackItems(source, Archive(format(), {}));
    if (ArchivePtr copy = items.empty() ? nullptr : NtcArchive::copiedFrom(items, options))
        return copy;
    int mostMips = INT_MAX;
    std::vector<TextureSource> sources;
    LatentShape shape;
    inManifest(source, [&] {
        for (const PackItem& item : items)
            sources.push_back(sourceFor(item.import, item.record));
        if (const Json* manifest = manifestFor(source, format())) {
            shape = shapeInManifest(*manifest);
            mostMips = mostMipsInManifest(*manifest);
        }
    });
    return NtcArchive::trained(sources, shapeFrom(options, shape), mostMips, effortFrom(options), progress);
}

} // namespace

const Format& format() {
    static const Format row{
        .id = "ntc",
        .title = "NVIDIA NTC texture set",
        .suffix = ".ntc",
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save},
        .packOptions = buildOptions(),
        .importOptions = buildOptions(),
        .precision = Precision::Word,
        .followsOtherManifest = true,
        .isTrained = true,
        .probe = [](ByteView head, std::uint64_t) { return hasMagic(head) ? Likelihood::Yes : Likelihood::No; },
        .open = [](const OpenRequest& request) { return std::make_shared<NtcArchive>(request.bytes); },
        .pack = packSet,
    };
    return row;
}

} // namespace tessera::ntc

#include "core/formats/zbd/zbd_archive.h"

#include "core/archive/pack_source.h"
#include "core/formats/zbd/mech3ax.h"
#include "core/image/adjust.h"
#include "core/image/codecs/image_file.h"
#include "core/image/difference.h"
#include "core/io/streams/json.h"

#include <set>

namespace tessera::zbd {
namespace {

Entries paletteDetails(const std::vector<PalettePtr>& palettes) {
    Entries details;
    for (const PalettePtr& palette : palettes) {
        auto detail = std::make_shared<SimpleEntry>();
        detail->name = fmt::format("global_palette_{}", details.size());
        detail->path = {"Global palettes", fmt::format("Palette {}", details.size())};
        detail->size = paletteImageSize;
        detail->openPicture = [palette] { return pictureOf(paletteImage(*palette)); };
        details.push_back(std::move(detail));
    }
    return details;
}

/// Keeps what `old` has, where it is sound.
Encoding encodingLike(const Texture& old) {
    if (!old.data)
        return {};
    return {old.alpha(),       old.isIndexed(), old.isIndexed() ? old.globalIndex : -1,
            old.globalPalette, old.palette(),   old.indices()};
}

/// Empty when nothing is lost beyond what RGB565 always costs.
std::string lossOf(const Import& import, const Image& image, const Texture& texture) {
    constexpr int rgb565Loss = 8;
    if (texture.alpha() != Alpha::Full && alphaNeededBy(image) > texture.alpha())
        return fmt::format("{} has transparency that its alpha mode \"{}\" cannot keep", import.origin(),
                           alphaNames[static_cast<std::size_t>(texture.alpha())]);
    const auto hidesColour = [](Rgba pixel) { return pixel.a == 0 && (pixel.r | pixel.g | pixel.b) != 0; };
    if (texture.alpha() == Alpha::Simple && std::ranges::any_of(image.pixels(), hidesColour) &&
        alphaUseOf(image) == AlphaUse::Mask &&
        lossBetween(withoutAlpha(pictureOf(image))->readAll(), withoutAlpha(texture.picture())->readAll()).largest >
            rgb565Loss)
        return fmt::format("{} has a picture under its alpha of zero, which the alpha mode \"simple\" turns black",
                           import.origin());
    if (const Loss loss = texture.isIndexed() ? lossBetween(image, texture.decode(image.bounds())) : Loss();
        loss.largest > rgb565Loss)
        return fmt::format("{} has colours that its palette lacks; they are off by up to {}", import.origin(),
                           loss.largest);
    return {};
}

Problems limitsOfTexture(const EntryPtr& entry) {
    constexpr std::array<std::uint16_t, 7> mech3axAddresses{0, 1, 2, 3, 4, 7, 8};
    const Texture& texture = textureOf(entry);
    Problems found;
    if (texture.damage)
        return found;
    const auto warn = [&](const char* message) { found.push_back({Severity::Warning, "game-limit", message, entry}); };
    const auto [shorter, longer] = std::minmax(texture.size.width, texture.size.height);
    if (texture.isIndexed())
        warn("it has a palette, which Recoil rejects under Direct3D");
    if (longer > 8 * shorter)
        warn("its sides differ by more than 8:1, which Recoil rejects under Direct3D");
    if (!std::has_single_bit(unsigned(shorter)) || !std::has_single_bit(unsigned(longer)))
        warn("its sides are not powers of two, which some devices need");
    if (std::ranges::count(mech3axAddresses, texture.stretch) == 0)
        found.push_back({Severity::Warning, "tool-limit",
                         "mech3ax refuses the whole package over this mix of clamp and additive bits", entry});
    return found;
}

class ZbdArchive final : public Archive {
public:
    explicit ZbdArchive(Package package, ByteSourcePtr original = nullptr)
        : Archive(zbd::format(), std::move(package.textures), paletteDetails(package.globalPalettes)),
          palettes_(std::move(package.globalPalettes)), original_(std::move(original)), hasSlack_(package.hasSlack) {}

    static ArchivePtr pack(const PackSource& source, const Options& options, Progress& progress) {
        Package package;
        if (const auto* manifest = manifestFor(source, zbd::format()))
            inManifest(source, [&] { package.globalPalettes = readGlobalPalettes(*manifest); });
        const auto archive = std::make_shared<ZbdArchive>(package);
        const std::vector<PackItem> items = namedPackItems(source, *archive);
        archive->entries_.resize(items.size());
        std::vector<std::string> losses(items.size());
        progress.begin(items.size());
        parallelFor(items.size(), [&](std::size_t i) {
            archive->entries_[i] = archive->packOne(source, items[i], options, losses[i], progress);
            progress.advance();
        });
        archive->addLosses(warningsOf(losses));
        return archive;
    }

    Properties properties() const override {
        return {numberProperty("global_palettes", "Global palettes", palettes_.size())};
    }

    Problems indexProblems() const override {
        Problems found;
        if (entries_.empty())
            found.push_back({Severity::Warning, "tool-limit", "it has no images, which mech3ax refuses"});
        if (hasSlack_ && isSound())
            found.push_back({Severity::Warning, "tool-limit",
                             "it has gaps, another order or stray bytes, which mech3ax refuses", nullptr, true});
        std::set<std::string> names;
        for (const EntryPtr& entry : entries_) {
            std::ranges::move(limitsOfTexture(entry), std::back_inserter(found));
            const bool isFirst = names.insert(foldCase(entry->name)).second;
            if (!isFirst)
                found.push_back({Severity::Warning, "duplicate-name",
                                 "an earlier image has the same name, so the game never finds this one", entry});
            if (const auto& damage = textureOf(entry).damage)
                found.push_back({Severity::Error, "unreadable", damage->what(), entry});
        }
        return found;
    }

    /// Its one fixable problem is that of stray bytes.
    ArchivePtr withRepairs(const ProblemTest& /*isWanted*/, Progress&) const override {
        return hasSlack_ && isSound() ? with(entries_) : shared_from_this();
    }

    ArchiveFiles files(const FileTarget&, const Progress&) const override {
        if (original_)
            return {unchangedFile("", original_)};
        return {{"", [this](Sink& sink, Progress& progress) { writePackage({palettes_, entries_}, sink, progress); }}};
    }

    void describeIn(nlohmann::ordered_json& manifest, const std::vector<std::string>& files) const override {
        writeManifest(manifest, {palettes_, entries_}, files);
    }

    bool takesSettingsOf(const Entry& original) const override { return dynamic_cast<const Texture*>(&original); }

    std::string entryNameFor(const std::string& fileName) const override {
        return storedName(Archive::entryNameFor(fileName));
    }

    std::vector<std::string> choicesFor(std::string_view key) const override {
        if (key != "palette")
            return {};
        std::vector<std::string> modes{"none", "local"};
        for (std::size_t i = 0; i < palettes_.size(); ++i)
            modes.push_back(fmt::format("global:{}", i));
        return modes;
    }

    ArchivePtr without(const EntryIds& ids, Progress&) const override {
        Entries kept = entriesWithout(ids);
        if (kept.empty())
            fail(ErrorKind::Refused, "a texture package must keep at least one image");
        return with(std::move(kept));
    }

    ArchivePtr reordered(const EntryIds& ids, int direction) const override {
        Entries textures = entries_;
        std::vector<bool> chosen = marked(ids);
        for (std::ptrdiff_t step = 1; step < std::ssize(textures); ++step) {
            const std::ptrdiff_t from = direction < 0 ? step : std::ssize(textures) - 1 - step;
            if (chosen[from] && !chosen[from + direction]) {
                std::swap(textures[from], textures[from + direction]);
                chosen[from] = false;
                chosen[from + direction] = true;
            }
        }
        return textures == entries_ ? shared_from_this() : with(std::move(textures));
    }

    ArchivePtr withProperty(const EntryIds& ids, const std::string& key, const Property::Value& value,
                            Progress& progress) const override {
        if (const auto* text = std::get_if<std::string>(&value); text && (key == "alpha" || key == "palette"))
            return changing(ids, [&](Texture& texture) {
                store(texture, texture.picture()->readAll(progress), encodingLike(texture), {{key, *text}});
            });
        for (const AddressFlag& address : addressFlags)
            if (const bool* on = std::get_if<bool>(&value); on && key == address.key)
                return changing(ids, [&](Texture& texture) {
                    texture.stretch = *on ? texture.stretch | address.bit : texture.stretch & ~address.bit;
                });
        return Archive::withProperty(ids, key, value, progress);
    }

private:
    ArchivePtr withNames(const NewNames& names) const override {
        EntryIds ids;
        for (const auto& [id, name] : names)
            ids.push_back(id);
        return changing(ids, [&](Texture& texture) { texture.name = names.at(texture.id); });
    }

    std::string storedName(const std::string& name) const override {
        if (name.empty() || !isPrintableAscii(name))
            fail(ErrorKind::Refused, "the name \"{}\" is empty or has characters outside printable ASCII", name);
        nameField(name);
        return name;
    }

    bool isSound() const {
        return std::ranges::none_of(entries_,
                                    [](const EntryPtr& entry) { return textureOf(entry).damage.has_value(); });
    }

    ArchivePtr with(Entries textures, const std::vector<std::string>& losses = {}) const {
        const auto next = std::make_shared<ZbdArchive>(*this);
        next->addLosses(warningsOf(losses));
        next->entries_ = std::move(textures);
        next->original_ = nullptr;
        next->hasSlack_ = false;
        return next;
    }

    ArchivePtr changing(const EntryIds& ids, const std::function<void(Texture&)>& change) const {
        Entries textures = entries_;
        const std::vector<bool> chosen = marked(ids);
        parallelFor(textures.size(), [&](std::size_t i) {
            if (!chosen[i])
                return;
            const auto texture = std::make_shared<Texture>(textureOf(textures[i]));
            inEntry(texture->name, [&] { change(*texture); });
            textures[i] = texture;
        });
        return with(std::move(textures));
    }

    /// The options overrule `encoding`.
    void store(Texture& texture, const Image& image, Encoding encoding, const Options& options) const {
        for (std::size_t i = 0; i < alphaNames.size(); ++i)
            if (optionOr(options, "alpha", "") == alphaNames[i])
                encoding.alpha = static_cast<Alpha>(i);
        if (isSet(options, "palette")) {
            const std::vector<std::string> modes = choicesFor("palette");
            const auto mode =
                static_cast<std::int32_t>(std::ranges::find(modes, optionOr(options, "palette", "")) - modes.begin());
            if (mode == std::ssize(modes))
                fail(ErrorKind::Refused,
                     "the palette must be none, local or global:N, and this package has {} global palettes",
                     palettes_.size());
            encoding.indexed = mode > 0;
            encoding.globalIndex = std::max(-1, mode - 2);
            encoding.globalPalette = mode >= 2 ? palettes_[mode - 2] : nullptr;
            encoding.palette = mode >= 2 ? *encoding.globalPalette : encoding.palette;
        }
        encoding.dither = isSet(options, "dither");
        const bool wasIndexed = texture.isIndexed();
        const bool isNew = texture.size.empty();
        encodeInto(texture, image, encoding, *stash_);
        if (isNew && texture.alpha() == Alpha::Full)
            texture.flags |= flag::alphaLoaded;
        if (!wasIndexed && texture.isIndexed())
            texture.flags |= flag::paletteLoaded;
    }

    /// The stored bytes of a texture of another package, with every field.
    std::shared_ptr<Texture> copied(const Texture& original, std::string& loss) const {
        auto texture = std::make_shared<Texture>(original);
        texture->id = newEntryId();
        Bytes data = original.data->readAll();
        if (original.isIndexed() && !original.hasLocalPalette()) {
            const auto isSame = [&](const PalettePtr& palette) { return *palette == *original.globalPalette; };
            const auto same = original.globalIndex < std::ssize(palettes_) && isSame(palettes_[original.globalIndex])
                                  ? palettes_.begin() + original.globalIndex
                                  : std::ranges::find_if(palettes_, isSame);
            texture->globalIndex = same != palettes_.end() ? static_cast<std::int32_t>(same - palettes_.begin()) : -1;
        } else {
            texture->globalIndex = -1;
        }
        texture->globalPalette = texture->globalIndex < 0 ? nullptr : palettes_[texture->globalIndex];
        if (texture->hasLocalPalette() && !original.hasLocalPalette()) {
            for (const Colour colour : original.palette())
                append<Colour>(data, colour);
            texture->flags = (texture->flags & ~flag::globalPalette) | flag::paletteLoaded;
            loss =
                fmt::format("this package lacks the global palette of {}, so it gets the same colours as a local one",
                            original.name);
        }
        texture->data = memorySource(std::move(data));
        return texture;
    }

    EntryPtr imported(const Import& import, const Texture* old, const Options& options, std::string& loss,
                      const Progress& progress) const {
        const auto* original = dynamic_cast<const Texture*>(import.original.get());
        const auto texture = original ? copied(*original, loss)
                             : old    ? std::make_shared<Texture>(*old)
                                      : std::make_shared<Texture>();
        texture->id = old ? old->id : texture->id;
        texture->name = old ? old->name
                        : original && original->name == import.entryName
                            ? original->name
                            : inFile(import.origin(), [&] { return storedName(*import.entryName); });
        if (original && !isSet(options, "alpha") && !isSet(options, "palette"))
            return texture;
        const Image image = import.load(progress);
        inFile(import.origin(), [&] {
            Encoding encoding = encodingLike(*texture);
            // Simple alpha keeps no colour under it.
            const bool isMask = isSet(options, "mask-alpha") ? !image.isOpaque() : alphaUseOf(image) == AlphaUse::Mask;
            encoding.alpha = std::max(encoding.alpha, isMask ? Alpha::Full : alphaNeededBy(image));
            store(*texture, image, std::move(encoding), options);
        });
        loss = lossOf(import, image, *texture);
        return texture;
    }

    EntryPtr packOne(const PackSource& source, const PackItem& item, const Options& options, std::string& loss,
                     const Progress& progress) const {
        if (!item.record || dynamic_cast<const Texture*>(item.import.original.get()))
            return imported(item.import, nullptr, options, loss, progress);
        const auto texture = std::make_shared<Texture>();
        texture->name = *item.import.entryName;
        Encoding encoding;
        inManifest(source, [&] {
            nameField(texture->name);
            encoding = inEntry(texture->name, [&] { return readTextureInfo(*item.record, palettes_, *texture); });
        });
        const TileSourcePtr picture = inFile(item.import.origin(), [&] { return item.import.picture(); });
        Image image = inFile(item.import.origin(), [&] { return picture->readAll(progress); });
        const auto file = std::dynamic_pointer_cast<const ImageFile>(picture);
        if (file && !file->storesAlpha())
            clearKeyColour(image, encoding);
        else if (Image keyed = encoding.indexed ? image : Image(); file && clearKeyColour(keyed, encoding))
            loss = fmt::format("{} has an alpha channel, so its pixels in the key colour stay opaque",
                               item.import.origin());
        if (isSet(options, "mask-alpha") && !image.isOpaque())
            encoding.alpha = Alpha::Full;
        // With these set, the manifest's own flags are kept.
        texture->size = image.size();
        texture->paletteCount = encoding.indexed ? 1 : 0;
        inFile(item.import.origin(), [&] { store(*texture, image, std::move(encoding), options); });
        if (loss.empty())
            loss = lossOf(item.import, image, *texture);
        return texture;
    }

    ArchivePtr add(const Imports& imports, const Options& options, Progress& progress) const override {

        Entries made(imports.size());
        std::vector<std::string> losses(imports.size());
        progress.begin(imports.size());
        parallelFor(imports.size(), [&](std::size_t i) {
            made[i] = imported(imports[i],
                               imports[i].replaces ? &textureOf(entries_[indexOf(*imports[i].replaces)]) : nullptr,
                               options, losses[i], progress);
            progress.advance();
        });
        return with(entriesWith(made), losses);
    }

    std::vector<PalettePtr> palettes_;
    /// Null once edited.
    ByteSourcePtr original_;
    bool hasSlack_;
    /// Holds the pixels that imports have encoded, for all states of this package.
    std::shared_ptr<Stash> stash_ = std::make_shared<Stash>();
};

} // namespace

const Format& format() {
    static const std::vector<Option> options{
        {"alpha", "Alpha mode", Option::Kind::Choice, {alphaNames.begin(), alphaNames.end()}},
        {"palette", "Palette: none, local or global:N", Option::Kind::Text, {"none", "local"}},
        {"dither", "Dither"},
    };
    static const Format row{
        .id = "zbd",
        .title = "Zipper ZBD texture package",
        .suffix = ".zbd",
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Reorder, Ability::Save},
        .packOptions = options,
        .importOptions = options,
        .importsLoseColour = true,
        .probe = [](ByteView head,
                    std::uint64_t size) { return looksLikePackage(head, size) ? Likelihood::Yes : Likelihood::No; },
        .open =
            [](const OpenRequest& request) {
                return std::make_shared<ZbdArchive>(readPackage(request.bytes), request.bytes);
            },
        .pack = ZbdArchive::pack,
        .manifestList = "texture_infos",
        .manifestFile = [](const Json& record) { return textAt(record, "rename", textAt(record, "name")) + ".png"; },
        .settingsInManifest = settingsOfInfo,
    };
    return row;
}

} // namespace tessera::zbd

#include "core/game/uses/xml_uses.h"

#include "core/game/install/file_list.h"

#include <algorithm>

namespace tessera::game {
namespace {

bool tagBeginsWith(std::string_view tag, std::string_view lead) {
    return equalsIgnoringAsciiCase(tag.substr(0, lead.size()), lead);
}

FileKind kindOfRoot(std::string_view root) {
    constexpr std::pair<std::string_view, FileKind> roots[] = {{"CommandBarComponents", FileKind::CommandBar},
                                                               {"Factions", FileKind::Factions},
                                                               {"MousePointers", FileKind::Pointers},
                                                               {"GameConstants", FileKind::Constants},
                                                               {"GUIDialogs", FileKind::Dialogs}};
    for (const auto& [tag, kind] : roots)
        if (equalsIgnoringAsciiCase(root, tag))
            return kind;
    return FileKind::Objects;
}

class XmlUseReader {
public:
    XmlUseReader(const Install& install, const LoadedFile& file, XmlUses& into)
        : install_(install), file_(file), path_(file.hit.location.text()), xml_(*install.read(file.hit)),
          kind_(file.kind), found_(into) {}

    void read() {
        for (Fault& fault : xml_.scan([this] { takeLeaf(); }))
            found_.problems.push_back(warningAt(file_.hit.location, fault.line, "bad-xml", std::move(fault.message)));
        if (kind_ == FileKind::Dialogs)
            settleButtons();
    }

private:
    void takeLeaf() {
        const std::vector<XmlScanner::Element>& path = xml_.path();
        if (!kind_)
            kind_ = kindOfRoot(path.front().tag);
        if (kind_ == FileKind::Dialogs)
            return takeDialogLeaf();
        if (path.size() > 1 && path[1].start != objectStart_) {
            objectStart_ = path[1].start;
            found_.objects.push_back({path[1].attribute("Name"), found_.uses.size()});
            lastUseOfTag_.clear();
        }
        const TagRule* rule = ruleFor(*kind_, path.back().tag);
        if (!rule)
            return;
        for (XmlScanner::Value& value : xml_.values(rule->form)) {
            if (rule->form == XmlScanner::Form::One && path.size() == 3 && rule->builds == TagRule::Builds::Nothing)
                overrideEarlierTag(namesNoPicture(value.text));
            if (!namesNoPicture(value.text))
                takeValue(*rule, std::move(value));
        }
    }

    void overrideEarlierTag(bool addsNoUse) {
        // Only a named element of a listed file is sure to be an object, in which a later tag overrides an earlier one.
        if (!file_.kind || found_.objects.back().name.empty())
            return;
        const std::string tag = upperAscii(xml_.path().back().tag);
        if (const auto earlier = lastUseOfTag_.find(tag); earlier != lastUseOfTag_.end())
            found_.uses[earlier->second].isOverridden = true;
        if (!addsNoUse)
            lastUseOfTag_[tag] = found_.uses.size();
    }

    void takeValue(const TagRule& rule, XmlScanner::Value value) {
        if (rule.builds == TagRule::Builds::Prefix) {
            found_.iconPrefixes.push_back(value.text);
        } else if (rule.builds == TagRule::Builds::TechLevels) {
            for (int level = 1; level <= 5; ++level)
                add({fmt::format("{}{}.tga", value.text, level), value.line}, rule.place).isOptional = true;
        } else if (rule.builds == TagRule::Builds::Frames) {
            add(value, rule.place);
            addLaterFrames(value);
        } else {
            add(std::move(value), rule.place);
        }
    }

    void addLaterFrames(const XmlScanner::Value& first) {
        const std::string stem = withoutSuffix(first.text);
        for (int frame = 1; frame < 100 && stem.ends_with("00"); ++frame) {
            const std::string name = std::string(first.text).replace(stem.size() - 2, 2, fmt::format("{:02}", frame));
            if (install_.findTexture(name).empty())
                return;
            add({name, first.line}, Place::File).isOptional = true;
        }
    }

    Use& add(XmlScanner::Value value, Place place) {
        Use& use = found_.uses.emplace_back();
        use.name = std::move(value.text);
        use.path = path_;
        use.file = file_.hit.file;
        use.line = value.line;
        use.tag = xml_.path().back().tag;
        if (!found_.objects.empty())
            use.object = found_.objects.back().name;
        use.source = kind_ == FileKind::Objects      ? Use::Source::Object
                     : kind_ == FileKind::CommandBar ? Use::Source::CommandBar
                     : kind_ == FileKind::Dialogs    ? Use::Source::Dialog
                                                     : Use::Source::OtherXml;
        use.place = place;
        use.layer = file_.hit.layer;
        return use;
    }

    void takeDialogLeaf() {
        const std::vector<XmlScanner::Element>& path = xml_.path();
        if (path.size() < 2 || path[0].index != 0 || path[1].index != 0)
            return;
        if (objectStart_ != path[1].start)
            found_.dialogAtlas = path[1].attribute("File");
        objectStart_ = path[1].start;
        if (path.size() < 4)
            return;
        const std::string_view tag = path.back().tag;
        const Place place = equalsIgnoringAsciiCase(tag, "Scanlines")          ? Place::File
                            : equalsIgnoringAsciiCase(tag, "Frame_Background") ? Place::AtlasThenFile
                            : equalsIgnoringAsciiCase(tag, "Button_Middle")    ? Place::FileThenAtlas
                                                                               : Place::Atlas;
        for (XmlScanner::Value& value : xml_.values(XmlScanner::Form::One)) {
            if (place == Place::FileThenAtlas)
                middleOfGroup_[path[2].index] = value.text;
            if (namesNoPicture(value.text))
                continue;
            add(std::move(value), place).object = path[2].tag.substr(0, 1024);
            groupOfUse_.push_back(path[2].index);
        }
    }

    bool middleIsFile(const std::string& name) const {
        if (namesNoPicture(name))
            return false;
        if (!install_.findTexture(name).empty())
            return true;
        const auto& atlases = install_.atlases(found_.dialogAtlas.empty() ? commandBar : found_.dialogAtlas);
        const auto isIt = [&](const EntryPtr& sprite) { return equalsIgnoringAsciiCase(sprite->name, name); };
        // If the atlas lacks it and the game is not at hand, it is taken for a texture file of the game.
        return !install_.chain().isComplete() && !atlases.empty() && atlases.front().index &&
               std::ranges::none_of(atlases.front().index->entries(), isIt);
    }

    /// A button whose middle is a file is drawn from files alone, and has no ends.
    void settleButtons() {
        std::map<std::size_t, bool> isFile;
        for (const auto& [group, name] : middleOfGroup_)
            isFile[group] = middleIsFile(name);
        std::vector<Use> kept;
        for (std::size_t i = 0; i < found_.uses.size(); ++i) {
            Use& use = found_.uses[i];
            const bool fromFiles = isFile[middleOfGroup_.contains(groupOfUse_[i]) ? groupOfUse_[i] : 0];
            if (fromFiles && tagBeginsWith(use.tag, "Button_Middle_"))
                use.place = Place::File;
            if (!fromFiles || (!tagBeginsWith(use.tag, "Button_Left") && !tagBeginsWith(use.tag, "Button_Right")))
                kept.push_back(std::move(use));
        }
        found_.uses = std::move(kept);
    }

    const Install& install_;
    const LoadedFile& file_;
    std::string path_;
    XmlScanner xml_;
    std::optional<FileKind> kind_;
    XmlUses& found_;
    std::size_t objectStart_ = 0;
    std::map<std::string, std::size_t> lastUseOfTag_;
    std::map<std::size_t, std::string> middleOfGroup_;
    std::vector<std::size_t> groupOfUse_;
};

} // namespace

XmlUses readXmlUses(const Install& install, const LoadedFile& file) {
    XmlUses found;
    try {
        XmlUseReader(install, file, found).read();
    } catch (const Error&) {
        found.problems.push_back(unreadableAt(file.hit.location));
    }
    return found;
}

} // namespace tessera::game

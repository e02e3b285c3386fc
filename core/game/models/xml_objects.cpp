#include "core/game/models/xml_objects.h"

#include "core/game/install/file_list.h"

namespace tessera::game {
namespace {

struct ObjectTag {
    std::string_view spelling;
    bool isList = false;
};

/// In the order of XmlObject::Tag.
constexpr ObjectTag objectTags[] = {{"Space_Model_Name"},
                                    {"Land_Model_Name"},
                                    {"Model_Name"},
                                    {"Galactic_Model_Name"},
                                    {"Land_Terrain_Model_Mapping", true},
                                    {"Model_To_Attach"},
                                    {"Variant_Of_Existing_Type"},
                                    {"Squadron_Units", true},
                                    {"Company_Units", true},
                                    {"HardPoints", true},
                                    {"Attachment_Bone"},
                                    {"Damage_Decal"},
                                    {"Icon_Name"},
                                    {"Affiliation", true},
                                    {"CategoryMask"},
                                    {"No_Colorization_Color", true},
                                    {"Color", true}};

void takeTag(XmlScanner& xml, XmlObject& object) {
    const std::string_view spelling = xml.path().back().tag;
    const auto* known = std::ranges::find_if(objectTags, [&](const ObjectTag& each) {
        return each.spelling.size() == spelling.size() && equalsIgnoringAsciiCase(each.spelling, spelling);
    });
    if (known == std::end(objectTags))
        return;
    const auto tag = static_cast<XmlObject::Tag>(known - std::begin(objectTags));
    XmlObject::Value& value = object.values[tag];
    // A repeated tag adds members to a group, and otherwise takes the place of the earlier one.
    if (tag != XmlObject::SquadronUnits && tag != XmlObject::CompanyUnits)
        value = {};
    for (XmlScanner::Value& word : xml.values(known->isList ? XmlScanner::Form::List : XmlScanner::Form::One)) {
        value.line = value.words.empty() ? word.line : value.line;
        if (!equalsIgnoringAsciiCase(word.text, "none"))
            value.words.push_back(std::move(word.text));
    }
}

} // namespace

std::string_view spellingOf(XmlObject::Tag tag) {
    return objectTags[tag].spelling;
}

std::vector<XmlObject> readXmlObjects(const Install& install, const Hit& file, Problems& problems) {
    std::vector<XmlObject> objects;
    try {
        XmlScanner xml(*install.read(file));
        std::size_t objectStart = 0;
        const auto takeLeaf = [&] {
            const std::vector<XmlScanner::Element>& path = xml.path();
            if (path.size() != 3)
                return;
            if (path[1].start != objectStart)
                objects.push_back({path[1].attribute("Name"), std::string(path[1].tag)});
            objectStart = path[1].start;
            takeTag(xml, objects.back());
        };
        for (Fault& fault : xml.scan(takeLeaf))
            problems.push_back(warningAt(file.location, fault.line, "bad-xml", std::move(fault.message)));
    } catch (const Error&) {
        problems.push_back(unreadableAt(file.location));
    }
    std::erase_if(objects, [](const XmlObject& object) { return object.name.empty(); });
    return objects;
}

} // namespace tessera::game

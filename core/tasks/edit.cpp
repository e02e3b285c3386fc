#include "core/tasks/edit.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/image/difference.h"

#include <algorithm>

namespace tessera {

Imports importsOfEntries(const Entries& entries, const Format& source, const Format& target) {
    Imports imports;
    for (const EntryPtr& entry : entries) {
        imports.push_back(importOf(entry, &source == &target && target.can(Ability::Rename)));
        // A tile's name is its place in the other archive, and says nothing here.
        if (&source == &target && !target.can(Ability::Rename))
            imports.back().fileName.insert(0, "copy_");
    }
    return imports;
}

ArchivePtr withPropertyChanged(const Archive& archive, const EntryIds& ids, const std::string& key,
                               const Property::Value& value, bool mayLose, Progress& progress) {
    static const std::map<std::string, int Rect::*> rectFields{
        {"x", &Rect::x}, {"y", &Rect::y}, {"width", &Rect::width}, {"height", &Rect::height}};
    if (const auto field = rectFields.find(key); field != rectFields.end()) {
        Rect rect = archive.entries()[archive.indexOf(ids.at(0))]->rect();
        rect.*field->second = static_cast<int>(std::get<std::int64_t>(value));
        return archive.require<Atlas>("changing rectangles").withRect(ids.front(), rect);
    }
    ArchivePtr changed = archive.withProperty(ids, key, value, progress);
    std::vector<std::string> altered;
    int largest = 0;
    for (const EntryId id : mayLose || !archive.format().importsLoseColour ? EntryIds() : ids) {
        const Entry& before = *archive.entries()[archive.indexOf(id)];
        const Loss loss = lossBetween(before.picture()->readAll(progress),
                                      changed->entries()[changed->indexOf(id)]->picture()->readAll(progress));
        largest = std::max(largest, loss.largest);
        if (loss.largest > 0)
            altered.push_back(before.name);
    }
    if (!altered.empty())
        failIn({}, ErrorKind::Refused,
               fmt::format("this changes the pixels of {}, by up to {} of 255", listText(altered), largest),
               {{Remedy::Kind::SetOption, "lossy"}});
    return changed;
}

} // namespace tessera

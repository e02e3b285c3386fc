#include "ui/editor/problems/problem_kinds.h"

#include "ui/common/text.h"

#include <QCoreApplication>

#include <map>

namespace tessera::ui {

QString kindTitle(const std::string& code) {
    static const std::map<std::string, const char*> titles{
        {"alpha-flag", QT_TRANSLATE_NOOP("Problems", "Transparent sprites without the alpha flag")},
        {"ambiguous-image", QT_TRANSLATE_NOOP("Problems", "Atlas images in several MEGs")},
        {"bad-modinfo", QT_TRANSLATE_NOOP("Problems", "Faults in modinfo.json")},
        {"bad-xml", QT_TRANSLATE_NOOP("Problems", "Ill-formed XML")},
        {"button-off-screen", QT_TRANSLATE_NOOP("Problems", "Buttons off the screen")},
        {"crc-collision", QT_TRANSLATE_NOOP("Problems", "Names that the game cannot tell apart")},
        {"cut-off-mips", QT_TRANSLATE_NOOP("Problems", "Textures with mips cut off")},
        {"dependency-cycle", QT_TRANSLATE_NOOP("Problems", "Mods that depend on one another")},
        {"duplicate-name", QT_TRANSLATE_NOOP("Problems", "Repeated names")},
        {"frame-crop", QT_TRANSLATE_NOOP("Problems", "Frames that disagree with their crops")},
        {"frame-dds", QT_TRANSLATE_NOOP("Problems", "DDS files among a unit's frames")},
        {"frame-meta", QT_TRANSLATE_NOOP("Problems", "Unusable .meta files")},
        {"game-limit", QT_TRANSLATE_NOOP("Problems", "Beyond what the game takes")},
        {"leading-dot", QT_TRANSLATE_NOOP("Problems", "Names with a leading dot")},
        {"lower-case-name", QT_TRANSLATE_NOOP("Problems", "Names not in capitals")},
        {"missing-icon", QT_TRANSLATE_NOOP("Problems", "Missing icons")},
        {"missing-image", QT_TRANSLATE_NOOP("Problems", "Atlases without their image")},
        {"missing-model", QT_TRANSLATE_NOOP("Problems", "Missing models")},
        {"missing-parent", QT_TRANSLATE_NOOP("Problems", "Missing parent mods")},
        {"missing-ring", QT_TRANSLATE_NOOP("Problems", "Sprites at the edge of the atlas")},
        {"missing-texture", QT_TRANSLATE_NOOP("Problems", "Missing textures")},
        {"missing-xml", QT_TRANSLATE_NOOP("Problems", "Missing XML files")},
        {"model-needs-base-game", QT_TRANSLATE_NOOP("Problems", "Models that only the game could have")},
        {"needs-base-game", QT_TRANSLATE_NOOP("Problems", "Textures that only the game could have")},
        {"no-atlas", QT_TRANSLATE_NOOP("Problems", "No atlas to look in")},
        {"no-xml", QT_TRANSLATE_NOOP("Problems", "No XML to search")},
        {"not-loaded", QT_TRANSLATE_NOOP("Problems", "Pictures that the game does not load")},
        {"not-repaired", QT_TRANSLATE_NOOP("Problems", "Repairs that were not made")},
        {"other-game", QT_TRANSLATE_NOOP("Problems", "Mods of another game")},
        {"out-of-bounds", QT_TRANSLATE_NOOP("Problems", "Sprites outside the atlas")},
        {"outside-data", QT_TRANSLATE_NOOP("Problems", "Members outside DATA")},
        {"overlap", QT_TRANSLATE_NOOP("Problems", "Overlapping sprites")},
        {"split-atlas", QT_TRANSLATE_NOOP("Problems", "Atlases split between mods")},
        {"stale-compressed-copy", QT_TRANSLATE_NOOP("Problems", "Outdated compressed copies")},
        {"texture-twins", QT_TRANSLATE_NOOP("Problems", "A TGA and a DDS of one name")},
        {"texture-twins-undecided", QT_TRANSLATE_NOOP("Problems", "A TGA and a DDS that may both be loaded")},
        {"tool-limit", QT_TRANSLATE_NOOP("Problems", "Beyond what mech3ax takes")},
        {"trailing-bytes", QT_TRANSLATE_NOOP("Problems", "Stray bytes")},
        {"unlisted-meg", QT_TRANSLATE_NOOP("Problems", "MEGs that the game never reads")},
        {"unreadable", QT_TRANSLATE_NOOP("Problems", "Damaged files and entries")},
        {"unsorted", QT_TRANSLATE_NOOP("Problems", "Members out of order")},
        {"unsupported", QT_TRANSLATE_NOOP("Problems", "Kinds that Tessera does not read")},
        {"wrong-crc", QT_TRANSLATE_NOOP("Problems", "Wrong checksums of names")},
        {"wrong-ring", QT_TRANSLATE_NOOP("Problems", "Sprites whose border is no copy of their edge")},
        {"wrong-suffix", QT_TRANSLATE_NOOP("Problems", "Suffixes that name another format")},
        {"zero-size", QT_TRANSLATE_NOOP("Problems", "Empty sprites")},
    };
    const auto found = titles.find(code);
    return found == titles.end() ? shown(code) : QCoreApplication::translate("Problems", found->second);
}

} // namespace tessera::ui

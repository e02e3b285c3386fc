#pragma once

#include "core/game/bar/components.h"
#include "core/game/bar/shell_model.h"
#include "core/game/install/loaded_xml.h"

namespace tessera::game {

/// The components that are the two bars.
constexpr const char* tacticalBar = "i_main_skirmish";
constexpr const char* galacticBar = "i_main_commandbar";

/// A component at its bone.
struct PlacedComponent {
    const Component* component;
    ShellModel::Bone bone;
    /// False where an earlier shell has a bone of that name too, and so takes the component.
    bool belongsHere = true;
};

/// A model that holds components.
struct Shell {
    const Component* component;
    /// Nothing when no layer has its model.
    std::optional<Hit> file;
    /// Null when it is missing or, as `failure` then says, damaged or over a limit.
    std::shared_ptr<const ShellModel> model;
    std::optional<Error> failure;
    /// In the order of the XML.
    std::vector<PlacedComponent> placed;

    const std::string& name() const { return component->name; }
    /// Whether this is one of the two bars, whose positions on the screen are known.
    bool isBar() const;
};

/// Whether the game puts units' icons there.
bool isUnitSlot(const Component& component);

/// The shells and components that an install loads. Immutable, and so safe from any thread.
class CommandBar {
public:
    /// The stock game has 18. The two bars are read whatever these limits say.
    static constexpr std::size_t mostShells = 100;
    static constexpr std::size_t mostTrianglesOfAll = 200'000;

    /// Reads the component files among `files`, and the model of each shell.
    CommandBar(const Install& install, const std::vector<LoadedFile>& files);
    CommandBar(const CommandBar&) = delete;

    const std::vector<Shell>& shells() const { return shells_; }
    /// Null when the XML declares none.
    const Shell* shellNamed(std::string_view name) const;
    /// Why that shell cannot be drawn. Nothing when it can.
    std::optional<Error> faultOf(std::string_view shellName) const;
    /// Warnings about XML that could not be read to its end.
    const std::vector<std::string>& warnings() const { return warnings_; }
    /// A warning for each shell that cannot be read, and a note for each button of the two bars that lies off a 4:3 or
    /// 16:9 screen.
    Problems problems() const;

private:
    void readXml(const Install& install, const Hit& file);
    void readShells(const Install& install);
    void placeComponents();

    std::vector<Component> components_;
    std::vector<Shell> shells_;
    std::vector<std::string> warnings_;
    bool lacksGame_;
};

} // namespace tessera::game

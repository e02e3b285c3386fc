#pragma once

#include "ui/mod/mod.h"

namespace tessera::ui {

/// The mods among the open folders. A folder that looks like one becomes one by being opened.
class OpenMods : public QObject {
    Q_OBJECT

public:
    explicit OpenMods(const Context& context);

    /// What was remembered for that folder.
    static game::ChainHints hintsFor(const Path& realFolder);
    /// Shows it as the game sees it.
    void open(const Path& realFolder, const game::ChainHints& hints);

    /// Null for a node that lies in none.
    Mod* modOf(const Node* node) const;
    /// The mod that the document is edited for, while that mod is open.
    Mod* modOf(const Document& document) const;
    Mod* current() const;
    const std::vector<std::unique_ptr<Mod>>& all() const { return mods_; }

Q_SIGNALS:
    /// The current mod has changed, or more is known about it.
    void changed();
    /// The files of a mod have been checked again.
    void checked();

private:
    void consider(const NodePtr& node);
    void restore(FolderNode& top, const ModLayersPtr& layers, bool isFromOtherLayer);
    void attach(FolderNode& top, const game::ChainHints& hints, bool isMerged);
    void followSelection();

    const Context& context_;
    std::vector<std::unique_ptr<Mod>> mods_;
    QPointer<Mod> announced_;
};

} // namespace tessera::ui

#pragma once

#include "core/game/verdicts/judge.h"
#include "ui/model/context.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {

/// What the game would make of one open folder, kept up to date through edits and changes on disk.
class Mod : public QObject {
    Q_OBJECT

public:
    Mod(const Context& context, FolderNode& top, game::ChainHints hints, bool isMerged);

    const std::shared_ptr<FolderNode>& top() const { return top_; }
    const game::ChainHints& hints() const { return hints_; }
    void setHints(game::ChainHints hints);
    /// Whether its rows are the files that the game loads, and not those of its folder.
    bool isMerged() const { return isMerged_; }
    void setMerged(bool merged);

    /// Each is null until it has been read.
    const game::InstallPtr& install() const { return install_; }
    const game::UsesPtr& uses() const { return uses_; }
    const Problems& problems() const { return problems_; }
    const game::Unreferenced& unreferenced() const { return unreferenced_; }
    /// The command bar's atlas that is in force, while it is open.
    ArchiveRef commandBar() const;
    FileChanges unsavedFiles() const;

    /// Opens the atlas in force of that name, which has no suffix, and then runs `then`.
    void withAtlas(const std::string& name, std::function<void(const ArchiveRef&)> then);

Q_SIGNALS:
    void changed();

private:
    struct AtlasRequest {
        std::string atlas;
        std::function<void(const ArchiveRef&)> then;
    };

    /// Each is null while it is as on disk.
    struct EditedStates {
        ArchivePtr commandBar;
        FolderStepPtr files;
        bool operator==(const EditedStates&) const = default;
    };

    EditedStates editedStates() const;
    void readInstall();
    void readUses();
    void listRows();
    void followEdits();
    void judge();
    Task lookAtDisk();
    void serveAtlasRequests();
    /// Null when it has no row.
    NodePtr atlasRow(const std::string& name) const;

    const Context& context_;
    std::shared_ptr<FolderNode> top_;
    game::ChainHints hints_;
    bool isMerged_;
    game::InstallPtr install_;
    game::UsesPtr uses_;
    /// Of those in force, by their names.
    std::map<std::string, Location> atlases_;
    Problems problems_;
    game::Unreferenced unreferenced_;
    /// Those that the problems are about.
    EditedStates judged_;
    std::vector<AtlasRequest> atlasRequests_;
    std::uint64_t signature_ = 0;

    bool hasListed_ = false;
    bool hasJudged_ = false;
    LatestJob reading_;
    LatestJob listing_;
    LatestJob judging_;
};

} // namespace tessera::ui

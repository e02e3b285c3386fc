#pragma once

#include "core/game/verdicts/judge.h"
#include "core/tasks/live_check.h"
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
    /// Discards everything that was read, whether or not it seems to have changed.
    void readAgain();
    /// Whether its rows are the files that the game loads, and not those of its folder.
    bool isMerged() const { return isMerged_; }
    void setMerged(bool merged);

    /// Each is null until it has been read.
    const game::InstallPtr& install() const { return install_; }
    const game::UsesPtr& uses() const { return uses_; }
    const Problems& problems() const { return problems_; }
    /// What a check says of each file of the mod, with its edits.
    const std::vector<CheckedFile>& files() const { return files_; }
    const game::Unreferenced& unreferenced() const { return unreferenced_; }
    /// The command bar's atlas that is in force, while it is open.
    ArchiveRef commandBar() const;
    /// The atlases in force that are open, with their edits, by their names.
    std::map<std::string, ArchivePtr> openAtlases() const { return editedStates().atlases; }
    FileChanges unsavedFiles() const;

    /// Opens the atlas in force of that name, which has no suffix, and then runs `then`.
    void withAtlas(const std::string& name, std::function<void(const ArchiveRef&)> then);

Q_SIGNALS:
    void changed();
    /// files() has changed.
    void checked();

private:
    struct AtlasRequest {
        std::string atlas;
        std::function<void(const ArchiveRef&)> then;
    };

    /// Each is null or empty while it is as on disk.
    struct EditedStates {
        std::map<std::string, ArchivePtr> atlases;
        FolderStepPtr files;
        game::Install::EditedMegs megs;
        /// The revisions of all documents that are edited for this mod.
        std::vector<std::pair<const Document*, int>> revisions;

        bool operator==(const EditedStates&) const = default;
    };

    EditedStates editedStates() const;
    void readInstall();
    void readUses();
    void listRows();
    void listUnits();
    void followEdits();
    void judge();
    void checkFiles();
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
    /// The locations of the atlases in force, by their names.
    std::map<std::string, Location> atlases_;
    Problems problems_;
    std::shared_ptr<LiveCheck> check_;
    std::vector<CheckedFile> files_;
    game::Unreferenced unreferenced_;
    /// The states that the problems were found in.
    EditedStates judged_;
    /// The edited MEGs that the uses were read with.
    game::Install::EditedMegs readMegs_;
    std::vector<AtlasRequest> atlasRequests_;
    std::uint64_t signature_ = 0;

    bool hasListed_ = false;

    LatestJob reading_;
    LatestJob listing_;
    LatestJob judging_;
    LatestJob checking_;
};

} // namespace tessera::ui

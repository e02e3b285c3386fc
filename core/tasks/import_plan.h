#pragma once

#include "core/store/stored_archive.h"

#include <set>

namespace tessera {

/// How one import would fare.
struct PlannedImport {
    /// With its entry name and what it replaces, where it can have them.
    Import import;
    /// Why it cannot go in as it is; empty when it can.
    std::string fault;
    /// Whether another name would mend that.
    bool needsName = false;
    EntryPtr replaced;
    /// The picture that it replaces, and its own after the options. Null for what is no picture.
    TileSourcePtr old;
    TileSourcePtr incoming;
    /// Empty unless a DDS is written.
    std::string encoding;
    /// What it becomes, in a format that loses colour.
    EntryPtr stored;
    bool replacesMask = false;
};

struct ImportChoices {
    Options options;
    /// Whether a picture for the game's texture folder becomes a DDS.
    bool takesDds = true;
    /// Whether an opaque picture that replaces a texture with a mask keeps that mask.
    bool keepsMasks = true;
    /// Without them, those of the mod that the target lies in are read.
    TextureRoles roles;
    /// The name keys of the textures that the game passes over for their twins.
    std::set<std::string> ignored;
};

/// What an import will do, worked out once: for a preview, and then for the edit itself.
class ImportPlan {
public:
    /// One fault stops nothing. Nothing is compressed or trained yet.
    ImportPlan(const StoredArchive& target, Imports imports, ImportChoices choices, Progress& progress);

    const StoredArchive& target() const { return target_; }
    const ImportChoices& choices() const { return choices_; }
    /// One for each import, in their order.
    const std::vector<PlannedImport>& files() const { return files_; }
    const Problems& warnings() const { return warnings_; }
    /// Set when the archive would not take those that have no fault.
    const std::optional<Error>& refusal() const { return refusal_; }
    /// Whether any picture would lie in the game's texture folder as something else than a DDS.
    bool offersDds() const { return offersDds_; }
    /// Whether any opaque picture replaces a texture with a mask.
    bool offersMask() const { return std::ranges::any_of(files_, &PlannedImport::replacesMask); }
    /// False when it is a plain addition, or replaces just what it was aimed at, and there is nothing to say of it.
    bool needsDeciding() const { return needsDeciding_; }

    /// `archive` is the target as it is by now.
    ArchivePtr appliedTo(const Archive& archive, Progress& progress) const;

private:
    void match(Imports imports, Progress& progress);
    Problems convert(PlannedImport& file, const Progress& progress) const;
    void judgeResult(Progress& progress);
    Imports soundImports() const;

    StoredArchive target_;
    ImportChoices choices_;
    std::vector<PlannedImport> files_;
    Problems warnings_;
    std::optional<Error> refusal_;
    /// Null unless judging has made it whole.
    ArchivePtr result_;
    bool offersDds_ = false;
    bool needsDeciding_ = false;
};

} // namespace tessera

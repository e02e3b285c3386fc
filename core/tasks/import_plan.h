#pragma once

#include "core/store/stored_archive.h"

#include <set>

namespace tessera {

/// The predicted outcome of one import.
struct PlannedImport {
    /// With its entry name and what it replaces, where it can have them.
    Import import;
    /// Why it cannot go in as it is; empty when it can.
    std::string fault;
    /// Whether another name would fix the fault.
    bool needsName = false;
    EntryPtr replaced;
    /// The replaced picture, and the new one with the options applied. Null for a non-picture.
    TileSourcePtr old;
    TileSourcePtr incoming;
    /// Empty unless a DDS is written.
    std::string encoding;
    /// The entry as it would be stored, in a format that loses colour.
    EntryPtr stored;
    bool replacesMask = false;
};

struct ImportChoices {
    Options options;
    /// Whether a picture for the game's texture folder becomes a DDS.
    bool takesDds = true;
    /// Whether an opaque picture that replaces a texture with a mask keeps that mask.
    bool keepsMasks = true;
    /// If empty, the roles are read from the target's mod.
    TextureRoles roles;
    /// The name keys of the textures that the game ignores in favour of a TGA or DDS of the same stem.
    std::set<std::string> ignored;
};

/// What an import will do, worked out once: for a preview, and then for the edit itself.
class ImportPlan {
public:
    /// A faulty import does not stop the others. Nothing is compressed or trained yet.
    ImportPlan(const StoredArchive& target, Imports imports, ImportChoices choices, Progress& progress);

    const StoredArchive& target() const { return target_; }
    const ImportChoices& choices() const { return choices_; }
    /// One for each import, in their order.
    const std::vector<PlannedImport>& files() const { return files_; }
    const Problems& warnings() const { return warnings_; }
    /// Set when the archive would refuse even the imports that have no fault.
    const std::optional<Error>& refusal() const { return refusal_; }
    /// Whether any picture would lie in the game's texture folder as something else than a DDS.
    bool offersDds() const { return offersDds_; }
    /// Whether any opaque picture replaces a texture with a mask.
    bool offersMask() const { return std::ranges::any_of(files_, &PlannedImport::replacesMask); }
    /// False when the import only adds entries or replaces the intended ones, and has nothing to warn of or offer.
    bool needsDeciding() const { return needsDeciding_; }

    /// `archive` is the target's current state.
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
    /// Null unless planning has already produced the complete result.
    ArchivePtr result_;
    bool offersDds_ = false;
    bool needsDeciding_ = false;
};

} // namespace tessera

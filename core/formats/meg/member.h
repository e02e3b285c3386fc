#pragma once

#include "core/archive/members.h"
#include "core/formats/meg/tables.h"
#include "core/io/problem.h"

namespace tessera::meg {

struct Member final : FileMember {
    /// Its offset is not kept up to date.
    Record record;
    /// Members whose records point at the same bytes share this.
    std::shared_ptr<const MovableSource> content;
    /// The file name of the MEG, for messages.
    std::string container;

    /// Throws when a MEG cannot hold the name.
    void setName(const std::string& to);
    void setContent(const ByteSourcePtr& bytes);

    ByteSourcePtr bytes() const override;
    Properties properties() const override;
};

inline const Member& memberOf(const EntryPtr& entry) {
    return static_cast<const Member&>(*entry);
}

/// The name as the game spells it before taking its CRC.
std::string gameSpelling(std::string_view name);

/// What keeps a game from finding the members.
Problems lookupProblems(int version, const Entries& members);

} // namespace tessera::meg

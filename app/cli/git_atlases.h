#pragma once

#include "app/cli/git_repository.h"
#include "core/archive/archive.h"

namespace tessera::cli {

/// An atlas's two files: their paths, or the ids of one version.
struct FilePair {
    std::string directory;
    std::string image;

    bool operator==(const FilePair&) const = default;
};

/// `files` are sorted. The image is empty for a directory that has none among them.
std::vector<FilePair> atlasesAmong(const std::vector<std::string>& files);
ArchivePtr openPair(const FilePair& paths, const ByteSourcePtr& directory, const ByteSourcePtr& image);

using Conflicts = std::map<std::string, GitRepository::Stages>;

/// What an atlas in conflict is merged from.
struct MergeSides {
    /// Null when both sides added it.
    ArchivePtr base;
    ArchivePtr ours;
    ArchivePtr theirs;
    FilePair ourIds;
    FilePair theirIds;
};
/// Throws rather than give a base that may be the wrong one.
MergeSides sidesOf(const GitRepository& git, const FilePair& paths, const Conflicts& conflicts, Progress& progress);

} // namespace tessera::cli

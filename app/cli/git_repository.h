#pragma once

#include "core/io/streams/sink.h"

#include <array>
#include <map>

namespace tessera::cli {

/// A working tree, asked through the user's own git, so that Git LFS and other filters apply.
/// Paths are as git spells them: from the top folder, with slashes. An id is empty where there is no such thing.
class GitRepository {
public:
    /// The ids of a file's versions: the base, ours and theirs.
    using Stages = std::array<std::string, 3>;

    /// Opens the repository that holds `folder`.
    explicit GitRepository(const Path& folder);

    const Path& top() const { return top_; }
    Path fileAt(const std::string& path) const { return (top_ / toPath(path)).make_preferred(); }

    /// What git prints. Throws when it fails.
    std::string run(const std::vector<std::string>& words) const;
    /// The lines that git prints; none when it fails.
    std::vector<std::string> ask(const std::vector<std::string>& words) const;

    /// The files that git tracks, and with `untracked` those that it would add. Sorted.
    std::vector<std::string> files(bool untracked) const;
    /// Sorted; none for a commit that does not exist.
    std::vector<std::string> filesIn(const std::string& commit) const;
    std::map<std::string, Stages> conflicts() const;
    std::string idOf(const std::string& revision) const;
    /// The ids that a file would have at `path`: with git's filters applied, and without them.
    std::vector<std::string> idsOfContent(const Path& file, const std::string& path) const;
    /// As a checkout to `path` would write it.
    ByteSourcePtr read(const std::string& id, const std::string& path) const;

    /// Adds the paths even if they are ignored, or lie outside a sparse checkout.
    void add(const std::vector<std::string>& paths) const;

private:
    int runInto(std::vector<std::string> words, Sink& output) const;

    Path top_;
};

} // namespace tessera::cli

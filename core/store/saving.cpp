#include "core/store/saving.h"

#include "core/archive/atlas.h"
#include "core/io/streams/file_source.h"
#include "core/store/placement.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

[[noreturn]] void refuseChanged(const Location& location) {
    failIn(location.text(), ErrorKind::ChangedOnDisk,
           "another program changed or removed this file after it was opened");
}

/// One line for each kind of problem.
std::vector<std::string> limitCautions(const Archive& archive) {
    std::map<std::string, std::vector<std::string>> namesByMessage;
    for (const Problem& problem : archive.limitProblems()) {
        std::vector<std::string>& names = namesByMessage[problem.message];
        if (problem.entry)
            names.push_back(problem.entry->name);
    }
    std::vector<std::string> lines;
    lines.reserve(namesByMessage.size());
    for (const auto& [message, names] : namesByMessage)
        lines.push_back(names.empty() ? message : listText(names) + ": " + message);
    return lines;
}

std::size_t countProtectedParts(const StoredArchive& stored, const ModLayersPtr& mod) {
    return stored.parts.size() - partsAtStake(stored.parts, mod).size();
}

Location homeOf(const StoredArchive& stored, const ModLayersPtr& mod, std::size_t protectedParts) {
    const bool isOwn = protectedParts == 0 && !(mod && mod->isProtected(stored.location.file));
    return isOwn ? stored.location : mod->looseLocation(stored.location);
}

struct OneFile final : Output {
    explicit OneFile(Sink& staged) : sink(staged) {}
    Sink& file(const std::string&) override { return sink; }
    Sink& sink;
};

} // namespace

/// Stages the files of one archive.
class Transaction::ArchiveOutput final : public Output {
public:
    ArchiveOutput(Transaction& transaction, const Archive& archive, const StoredArchive& origin, const Location& target,
                  const SaveOptions& options, const ArchivePtr& container)
        : transaction_(transaction), archive_(archive), origin_(origin), target_(target), options_(options),
          placement_(archive.format(), origin, target, options, container) {}

    Sink& file(const std::string& role) override {
        return transaction_.stage(written_[role] = placement_.placeFor(role), options_.makesFolders);
    }

    std::optional<Codec> codecFor(const std::string& role) override {
        const StoredArchive::Part* part = placement_.partFor(role);
        if (part && (!options_.companionHome || suffixOf(part->location.fileName()) == role))
            return std::nullopt;
        return codecOfSuffix(placement_.placeFor(role).fileName());
    }

    void keep(const std::string& role, const ByteSourcePtr& bytes, const Progress& progress) override {
        const StoredArchive::Part* part = placement_.partFor(role);
        if (!part || !part->bytes || (part->bytes != bytes && !sameBytes(*part->bytes, *bytes)))
            Output::keep(role, bytes, progress);
    }

    void write(Progress& progress) {
        archive_.write(*this, progress);
        if (const auto* atlas = archive_.as<Atlas>(); atlas && !atlas->missingImage())
            settleCompressedCopy(*atlas, progress);
        if (written_.empty())
            return;
        caution(archive_.cautions());
        caution(limitCautions(archive_));
        if (archive_.as<Atlas>() && !target_.isMember())
            caution(archive_.as<Atlas>()->looseCautions());
        if (!placement_.isInPlace())
            tellOfLeftoverImages();
    }

private:
    const Location* writtenImage() const {
        const auto found =
            std::ranges::find_if(written_, [](const auto& file) { return formatWithImage(file.first) != nullptr; });
        return found == written_.end() ? nullptr : &found->second;
    }

    /// By what this save does to the disk, and not by the edits: undo and drafts make the two differ.
    void settleCompressedCopy(const Atlas& atlas, Progress& progress) {
        using StaleCopy = SaveOptions::StaleCopy;
        const std::string& role = archive_.format().compressedCopyRole;
        if (written_.contains(role) || (!writtenImage() && options_.staleCopy != StaleCopy::Rebuild))
            return;
        const Neighbourhood::Hits copies = placement_.around().companions(role);
        if (copies.empty())
            return;
        if (options_.staleCopy == StaleCopy::Rebuild) {
            // Read first: once the file is staged, it is locked.
            const ByteSourcePtr model = copies.front().read();
            return atlas.writeCompressedCopy(model, file(role), progress);
        }
        const std::string name = copies.front().location.fileName();
        const auto fault = placement_.isInPlace() ? "is now out of date"
                                                  : atlas.faultOfCompressedCopy(copies.front().read(), progress);
        if (fault && options_.staleCopy == StaleCopy::Ask)
            failIn(copies.front().location.text(), ErrorKind::Refused,
                   "this compressed copy of the atlas would be out of date", {{Remedy::Kind::DecideOnCopy, name}});
        if (fault)
            transaction_.report_.staleCopy = name + " " + *fault;
    }

    void tellOfLeftoverImages() {
        const Location* image = writtenImage();
        if (!image)
            return;
        for (const std::string& suffix : archive_.format().imageSuffixes)
            if (const auto other = placement_.around().own(withoutSuffix(target_.fileName()) + suffix);
                other && !other->isSameAs(*image) && (other->isMember() || !isAmong(other->file, origin_.parts)))
                caution(
                    {fmt::format("{} is left from before and no longer matches; remove it, or make it again from {}",
                                 other->fileName(), image->fileName())});
    }

    void caution(const std::vector<std::string>& cautions) override {
        std::ranges::copy(cautions, std::back_inserter(transaction_.report_.cautions));
    }

    Transaction& transaction_;
    const Archive& archive_;
    const StoredArchive& origin_;
    Location target_;
    const SaveOptions& options_;
    Placement placement_;
    std::map<std::string, Location> written_;
};

void Transaction::add(const Archive& archive, const StoredArchive& origin, const Location& target,
                      const SaveOptions& options, Progress& progress, const ArchivePtr& container) {
    const StoredArchive nowhere;
    inFile(target.text(), [&] {
        ArchiveOutput(*this, archive, options.standsAlone ? nowhere : origin, target, options, container)
            .write(progress);
    });
}

void Transaction::keepBeside(const std::vector<Path>& files, const Progress& progress) {
    int number = 1;
    while (std::ranges::any_of(files, [&](const Path& file) { return somethingIsAt(otherVersionOf(file, number)); }))
        ++number;
    for (const Path& file : files) {
        const ByteSourcePtr bytes = openFile(file);
        stage({otherVersionOf(file, number)}, false).copy(*bytes, progress);
    }
}

Sink& Transaction::stage(const Location& place, bool makesFolders) {
    if (mod_)
        mod_->requireWritable(place);
    if (check_)
        check_(place);
    if (makesFolders)
        makeFolders(place.file.parent_path());
    if (std::ranges::any_of(report_.written, [&](const Location& other) { return other.isSameAs(place); }))
        failIn(place.text(), ErrorKind::Refused, "two of the files being saved would both go here");
    report_.written.push_back(place);
    return place.isMember() ? members_.emplace_back(place, Spool()).second : save_.stage(place.file);
}

void Transaction::expect(const StoredArchive::Parts& parts) {
    const StoredArchive::Parts atStake = partsAtStake(parts, mod_);
    if (const auto changed = changedPart(atStake))
        refuseChanged(*changed);
    expected_.insert(expected_.end(), atStake.begin(), atStake.end());
    if (const auto hidden = atStake.size() < parts.size() ? changedPart(parts) : std::nullopt)
        report_.cautions.push_back(fmt::format(
            "{} has changed since it was opened; the mod's copy hides it, and lacks those changes", hidden->text()));
}

ArchivePtr Transaction::takeMembers(const Path& file, const ArchivePtr& container, Progress& progress) {
    if (members_.empty())
        return container;
    const ContainerMount mount(file, container);
    Imports imports;
    members_.remove_if([&](std::pair<Location, Spool>& staged) {
        const std::string& name = staged.first.member;
        if (staged.first.file != file && !isSamePlace(staged.first.file, file))
            return false;
        const EntryPtr old = mount.member(name);
        imports.push_back({name, staged.second.take(name), nullptr, name, old ? std::optional(old->id) : std::nullopt});
        return true;
    });
    return imports.empty() ? container : container->withImports(std::move(imports), {}, progress);
}

void Transaction::stageContainer(const Path& file, Progress& progress) {
    // Staging locks it. Only what is read after that can be trusted to be what the new file replaces.
    OneFile output(save_.stage(file));
    const ByteSourcePtr bytes = openFile(file);
    const os::FileStamp stamp = bytes->extent().value_or(FileExtent()).stamp;
    const ContainerMount mount(file, openArchive({bytes, toUtf8(file.filename())}));
    std::erase_if(expected_, [&](const StoredArchive::Part& part) {
        if (!isSamePlace(part.location.file, file))
            return false;
        const EntryPtr now = mount.member(part.location.member);
        if (part.stamp != stamp && !(now && part.bytes && sameBytes(*part.bytes, *now->bytes())))
            refuseChanged(part.location);
        return true;
    });
    expected_.push_back({"", {file}, nullptr, stamp});
    takeMembers(file, mount.archive(), progress)->write(output, progress);
}

SaveReport Transaction::commit(Progress& progress) {
    while (!members_.empty())
        stageContainer(Path(members_.front().first.file), progress);
    save_.commit([&] {
        progress.throwIfCancelled();
        if (const auto changed = changedPart(expected_))
            refuseChanged(*changed);
    });
    return std::move(report_);
}

Path otherVersionOf(const Path& file, int number) {
    const std::string name = toUtf8(file.filename());
    const std::string stem = withoutSuffix(name);
    return file.parent_path() /
           toPath(fmt::format("{} (other version{}){}", stem, number > 1 ? fmt::format(" {}", number) : "",
                              name.substr(stem.size())));
}

Location homeOf(const StoredArchive& stored, const ModLayersPtr& mod) {
    return homeOf(stored, mod, countProtectedParts(stored, mod));
}

StoredArchive::Parts partsAtStake(StoredArchive::Parts parts, const ModLayersPtr& mod) {
    std::erase_if(parts, [&](const StoredArchive::Part& part) { return mod && mod->isProtected(part.location.file); });
    return parts;
}

Destination destinationOf(const StoredArchive& stored, SaveOptions options) {
    const std::size_t protectedParts = countProtectedParts(stored, options.mod);
    Location home = homeOf(stored, options.mod, protectedParts);
    if (home != stored.location || protectedParts > 0) {
        // Where the mod has only one of an atlas's two files, that file is replaced.
        options.overwrite |= protectedParts < stored.parts.size();
        options.standsAlone = true;
        options.makesFolders = true;
    }
    return {std::move(home), std::move(options)};
}

SaveReport saveAtHome(const Archive& archive, const StoredArchive& origin, const SaveOptions& options,
                      Progress& progress) {
    const Destination home = destinationOf(origin, options);
    return saveArchive(archive, origin, home.target, home.options, progress);
}

SaveReport saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target,
                       const SaveOptions& options, Progress& progress) {
    return inFile(target.text(), [&] {
        Transaction transaction(options.mod, options.check);
        if (options.standsAlone || target.isSameAs(origin.location))
            transaction.expect(origin.parts);
        transaction.keepBeside(options.keptBeside, progress);
        transaction.add(archive, origin, target, options, progress);
        return transaction.commit(progress);
    });
}

} // namespace tessera

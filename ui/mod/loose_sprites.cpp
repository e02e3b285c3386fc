#include "ui/mod/loose_sprites.h"

#include "core/store/mount.h"
#include "core/store/remastered.h"
#include "ui/common/dialogs.h"
#include "ui/common/text.h"
#include "ui/documents/documents.h"
#include "ui/model/opener.h"

namespace tessera::ui {

std::vector<LooseSprites::Offer> LooseSprites::offersAround(const std::vector<Path>& files) {
    std::vector<Offer> offers;
    for (const Path& file : files) {
        const std::optional<Path> found = file.empty() ? std::nullopt : remastered::modAround(file);
        const Path mod = found ? os::realPath(*found) : Path();
        if (!found || std::ranges::count(offers, mod, &Offer::mod) > 0)
            continue;
        const Location place = FolderMount(mod).placeFor(std::string(remastered::textureFolder) + "/sprite");
        offers.push_back({mod, relativeName(place.file.parent_path(), mod)});
    }
    return offers;
}

LooseSprites::LooseSprites(const Context& context) : context_(context) {
    connect(&context.documents, &Documents::fileAdded, this, [this](FileDocument* file) {
        connect(file, &Document::editProposed, this,
                [this, file](EntryId member, const Changes& changes, EditVerdict* verdict) {
                    if (*verdict == EditVerdict::Allowed)
                        *verdict = ask(*file, member, changes);
                });
    });
}

EditVerdict LooseSprites::ask(FileDocument& atlas, EntryId member, const Changes& changes) {
    const QPointer<Document> document(&atlas);
    if (!equalsIgnoringCase(atlas.locationOf(member).fileName(), remastered::atlasName) ||
        declined_.end() != std::ranges::find(declined_, document))
        return EditVerdict::Allowed;
    std::vector<Path> inView{atlas.location().file};
    for (const NodePtr& top : context_.tree.root().children)
        inView.push_back(top->as<FolderNode>() ? top->location().file / remastered::modFile : top->location().file);

    Entries sprites;
    std::vector<Offer> offers;
    const bool isKnown = context_.jobs.runAndWait(tr("Reading files"), [&, inView, changes](Progress& progress) {
        return [&, mods = offersAround(inView), repainted = remastered::repaintedSprites(changes, progress)] {
            offers = mods;
            sprites = repainted;
        };
    });
    if (!isKnown)
        return EditVerdict::Cancelled;
    if (sprites.empty() || offers.empty())
        return EditVerdict::Allowed;

    std::vector<std::string> names;
    for (const EntryPtr& sprite : sprites)
        names.push_back(remastered::looseNameOf(*sprite));
    QStringList answers;
    for (const Offer& offer : offers)
        answers << plainMenuText(tr("Put It in %1").arg(shown(toUtf8(offer.mod.filename()))));
    answers << tr("Edit the Atlas") << tr("Cancel");
    const QString question =
        tr("Put %1 in the mod as a loose file?\n\nC&C Remastered is said to take a TGA in %2 in place of the sprite of "
           "its name. The mod then needs no copy of the game's 184 MB atlas.\n\nThis rests on one modder's report, and "
           "was not tried in the game.")
            .arg(shown(listText(names)), remastered::textureFolder);
    auto answer = static_cast<std::size_t>(std::ranges::find(offers, lastMod_, &Offer::mod) - offers.begin());
    if (names != lastNames_ || answer == offers.size())
        answer = Dialogs::ask(context_.window, question, answers, 0);
    if (answer < offers.size()) {
        lastMod_ = offers[answer].mod;
        lastNames_ = names;
        addToMod(offers[answer], sprites);
        return EditVerdict::MadeElsewhere;
    }
    if (answer > offers.size())
        return EditVerdict::Cancelled;
    declined_.push_back(document);
    return EditVerdict::Allowed;
}

void LooseSprites::addToMod(const Offer& offer, const Entries& sprites) {
    Imports files;
    for (const EntryPtr& sprite : sprites)
        files.push_back({.fileName = remastered::looseNameOf(*sprite),
                         .pixels = sprite->picture(),
                         .entryName = remastered::looseNameOf(*sprite)});
    FolderNode& top = context_.workspace.topRowFor(offer.mod);
    if (top.listing->empty())
        context_.opener.open(offer.mod);
    const auto scope = std::make_shared<FolderScope>(FolderScope{offer.folder});
    const EditTarget folder{&context_.workspace.filesOf(top), {wholeFile, scope}};
    folder.edit(
        {.title = tr("Add %1 in place of the atlas's sprite"),
         .change = [files](const Archive& view, Progress& progress) { return view.withImports(files, {}, progress); },
         .then =
             [this](const Changes&) {
                 context_.say(tr("It is in the mod, and the atlas is unchanged. Save to keep it."));
             }});
}

} // namespace tessera::ui

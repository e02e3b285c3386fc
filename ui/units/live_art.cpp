#include "ui/units/live_art.h"

#include "ui/documents/documents.h"
#include "ui/model/row_tree.h"

namespace tessera::ui {

LiveArt::LiveArt(const Context& context, const OpenMods& mods) : context_(context), mods_(mods) {
    connect(&context.tree, &RowTree::changed, this, [this] { renew(false); });
    connect(&mods, &OpenMods::changed, this, [this] { renew(false); });
    connect(&context.documents, &Documents::added, this, [this](Document* document) {
        const auto renewAll = [this] { renew(true); };
        connect(document, &Document::contentChanged, this, renewAll);
        connect(document, &Document::saved, this, renewAll);
        connect(document, &QObject::destroyed, this, renewAll, Qt::QueuedConnection);
        if (document->isModified())
            QMetaObject::invokeMethod(this, renewAll, Qt::QueuedConnection);
    });
    context.disk.watch(
        this, [this] { return lookAtDisk(); }, DiskWatcher::shortPause);
}

void LiveArt::renew(bool isForced) {
    bool hasChanged = false;
    for (const NodePtr& top : context_.tree.root().children) {
        const Mod* mod = mods_.modOf(top.get());
        // The uses were read over the mod's edited MEGs.
        const game::InstallPtr install = !mod          ? nullptr
                                         : mod->uses() ? game::InstallPtr(mod->uses(), &mod->uses()->install())
                                                       : mod->install();
        if (top->art && top->art->inputs().install == install && !isForced)
            continue;
        hasChanged = true;
        const ArchiveRef atlas = mod ? mod->commandBar() : ArchiveRef();
        top->art = std::make_shared<const ArtSource>(
            ArtSource::Inputs{install, atlas ? atlas.archive() : nullptr,
                              context_.documents.unsaved(install ? install->layers() : nullptr), textures_});
    }
    if (hasChanged)
        Q_EMIT changed();
}

Task LiveArt::lookAtDisk() {
    std::vector<std::shared_ptr<const ArtSource>> sources;
    for (const NodePtr& top : context_.tree.root().children)
        if (top->art && top->art->isInUse())
            sources.push_back(top->art);
    if (sources.empty())
        return {};
    return [this, sources](Progress&) -> std::function<void()> {
        return [this, isOutdated = std::ranges::any_of(sources, &ArtSource::isOutdated)] {
            if (isOutdated)
                renew(true);
        };
    };
}

} // namespace tessera::ui

#pragma once

#include "ui/mod/open_mods.h"
#include "ui/model/art_source.h"

namespace tessera::ui {

/// Gives each top-level row a new ArtSource after every edit and every change on disk that a model could show.
class LiveArt : public QObject {
    Q_OBJECT

public:
    LiveArt(const Context& context, const OpenMods& mods);

Q_SIGNALS:
    void changed();

private:
    /// Without `isForced`, only for the rows that are new or whose mod has been read again.
    void renew(bool isForced);
    Task lookAtDisk();

    const Context& context_;
    const OpenMods& mods_;
    std::shared_ptr<game::TextureCache> textures_ = std::make_shared<game::TextureCache>();
};

} // namespace tessera::ui

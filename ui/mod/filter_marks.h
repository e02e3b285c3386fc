#pragma once

#include "ui/mod/open_mods.h"

#include <unordered_set>

namespace tessera::ui {

/// Answers the filter's conditions on sprites and on the files of mods.
class FilterMarks : public QObject {
    Q_OBJECT

public:
    FilterMarks(const Context& context, const OpenMods& mods);

    /// The title and the condition of each.
    static std::vector<std::pair<QString, QString>> conditions();

private:
    struct Searched {
        std::vector<ArchivePtr> atlases;
        Entries textures;

        bool operator==(const Searched&) const = default;
    };

    void followFilter();
    void markUnreferenced();
    void markIdentical();

    const Context& context_;
    const OpenMods& mods_;
    /// The input of the last search for identical pictures.
    Searched searched_;
    bool showsUnreferenced_ = false;
    LatestJob search_;
};

} // namespace tessera::ui

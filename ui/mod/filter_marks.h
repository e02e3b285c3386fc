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
    void followFilter();
    void markUnreferenced();
    void markIdentical();

    const Context& context_;
    const OpenMods& mods_;
    /// The states of the atlases that identical sprites were last sought in.
    std::vector<ArchivePtr> searched_;
    bool showsUnreferenced_ = false;
    LatestJob search_;
};

} // namespace tessera::ui

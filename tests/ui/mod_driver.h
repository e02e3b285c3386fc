#pragma once

#include "resources/samples/model_writer.h"
#include "tests/ui/driver.h"
#include "ui/common/settings.h"

#include <QTreeView>

namespace tessera::test {

/// The sample game, whose submod lacks the frigate that its parent has, and the gunship and "corvete" that none has.
struct ModDriver : Driver {
    ModDriver() {
        std::filesystem::copy(ui::toPath(ui::settings::dataFolder() + "/samples/Game"), game,
                              std::filesystem::copy_options::recursive);
    }

    QTreeView& problems() const { return panel<QTreeView>("Problems"); }

    /// Invalid when no row has those words.
    QModelIndex problem(const QString& words) const {
        const QAbstractItemModel& model = *problems().model();
        return model.match(model.index(0, 0), Qt::AccessibleTextRole, words, 1, Qt::MatchContains | Qt::MatchRecursive)
            .value(0);
    }

    void dropOnProblem(const QString& words, const Path& file) {
        REQUIRE(problem(words).isValid());
        problems().scrollTo(problem(words));
        dropOn(*problems().viewport(), problems().visualRect(problem(words)).center(), {file});
        settle();
    }

    /// Makes Scout.alo of the submod name those textures.
    void nameTextures(const std::vector<std::string>& names) const {
        writeFile(submod / "Data/Art/Models/Scout.alo", samples::modelWithTextures(names));
    }

    /// Every file outside the submod.
    std::map<std::string, Bytes> others() const {
        auto files = snapshot(game);
        std::erase_if(files, [](const auto& file) { return mentions(file.first, "Frontier_Plus"); });
        return files;
    }

    const Path game = folder / "Game";
    const Path submod = game / "Mods/Frontier_Plus";
    const Path textures = submod / "Data/Art/Textures";
};

} // namespace tessera::test

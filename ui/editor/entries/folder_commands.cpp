#include "ui/editor/entries/folder_commands.h"

#include "ui/common/dialogs.h"
#include "ui/editor/entries/rename_dialog.h"
#include "ui/model/edit_targets.h"
#include "ui/model/selection.h"

namespace tessera::ui {

bool FolderCommands::isAbout(const Selection& selection) {
    return std::ranges::any_of(selection.nodes(), [](const NodePtr& node) { return isOwnLoosePicture(*node); }) &&
           !selection.current()->entry();
}

Nodes FolderCommands::selectedPictures() const {
    Nodes pictures = context_.selection.nodes();
    const std::size_t leftOut =
        std::erase_if(pictures, [](const NodePtr& node) { return !node->isShown() || !isOwnLoosePicture(*node); });
    if (leftOut > 0)
        context_.caution({tr("Only loose pictures of your own are edited here. The rest of the selection is left as it "
                             "is, as is what the filter hides")});
    if (std::ranges::all_of(pictures, [&](const NodePtr& node) { return &node->top() == &pictures.front()->top(); }))
        return pictures;
    Dialogs::tell(context_.window, tr("The selection lies in several open folders. Edit one at a time."));
    return {};
}

void FolderCommands::rename() {
    const Nodes rows = selectedPictures();
    if (rows.empty())
        return;
    const LoosePictures pictures = loosePicturesAt(context_.workspace, rows);
    pictures.folder.document->prepareEdit(
        {}, [this, pictures, content = pictures.folder.content()](Progress& progress) -> std::function<void()> {
            const ArchivePtr folder = content(progress);
            return [this, pictures, folder, files = folder->as<FolderView>()->filesNamed(pictures.names)] {
                if (const std::vector<Renaming> renamings = RenameDialog::ask(context_.window, folder, files);
                    !renamings.empty())
                    pictures.folder.edit(
                        {tr("Rename %1"), [names = newNamesOf(renamings)](const Archive& now, Progress&) {
                             return now.renamed(names);
                         }});
            };
        });
}

void FolderCommands::remove() {
    const Nodes rows = selectedPictures();
    if (rows.empty())
        return;
    const LoosePictures pictures = loosePicturesAt(context_.workspace, rows);
    pictures.folder.edit({.title = tr("Delete %1"),
                          .change =
                              [names = pictures.names](const Archive& now, Progress& progress) {
                                  return now.without(idsOf(now.as<FolderView>()->filesNamed(names)), progress);
                              },
                          .then =
                              [this, next = rows.size() == 1 ? successorOf(*rows.front()) : nullptr](const Changes&) {
                                  if (next && next->parent && !next->isContainer() &&
                                      context_.selection.nodes().empty())
                                      context_.selection.move({next}, next);
                              }});
}

} // namespace tessera::ui

#include "ui/documents/archive_ref.h"

#include "ui/common/text.h"

namespace tessera::ui {

Snapshot ArchiveRef::content() const {
    return [state = archive(), scope = folder](Progress& progress) -> ArchivePtr {
        return scope ? state->as<FolderState>()->view(*scope, progress) : state;
    };
}

QString ArchiveRef::name() const {
    return folder && !folder->folder.empty() ? shown(baseName(folder->folder)) : document->name(member);
}

void ArchiveRef::edit(EditRequest request) const {
    if (folder)
        request.change = [scope = folder, change = std::move(request.change)](const Archive& state,
                                                                              Progress& progress) {
            return state.as<FolderState>()->edited(*scope, change, progress);
        };
    if (document)
        document->edit(member, std::move(request));
}

EntryId EntryRef::idIn(const Archive& content) const {
    const auto* folder = content.as<FolderView>();
    return folder ? folder->filesNamed({name}).front()->id : id;
}

} // namespace tessera::ui

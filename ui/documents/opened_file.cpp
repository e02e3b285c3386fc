#include "ui/documents/opened_file.h"

#include "core/io/system/system.h"

namespace tessera::ui {

DocumentKey keyOf(const Location& location, const ModLayersPtr& mod) {
    if (location.file.empty())
        return {};
    return {Location{os::realPath(location.file), location.member},
            mod && mod->isProtected(location.file) ? mod->top().folder : Path()};
}

OpenedFile::OpenedFile(std::shared_ptr<OpenFile> opened, EditedFor purpose)
    : file(std::move(opened)), editedFor(std::move(purpose)), key(keyOf(file->disk().file.location, editedFor.mod)) {}

} // namespace tessera::ui

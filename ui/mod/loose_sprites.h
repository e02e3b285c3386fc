#pragma once

#include "ui/documents/file_document.h"
#include "ui/model/context.h"

namespace tessera::ui {

/// When sprites of C&C Remastered's atlas are replaced, offers to put them into a mod as loose files.
class LooseSprites : public QObject {
    Q_OBJECT
public:
    explicit LooseSprites(const Context& context);

private:
    struct Offer;

    EditVerdict ask(FileDocument& atlas, EntryId member, const Changes& changes);
    void addToMod(const Offer& offer, const Entries& sprites);

    const Context& context_;
    /// Those whose atlas the user has chosen to edit.
    DocumentList declined_;
};

} // namespace tessera::ui

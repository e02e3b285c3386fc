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
    struct Offer {
        Path mod;
        /// Below the mod, spelt as on disk.
        std::string folder;
    };

    /// One for each mod that any of the files lies in. Reads from disk.
    static std::vector<Offer> offersAround(const std::vector<Path>& files);
    EditVerdict ask(FileDocument& atlas, EntryId member, const Changes& changes);
    void addToMod(const Offer& offer, const Entries& sprites);

    const Context& context_;
    /// The documents whose atlas the user has chosen to edit instead.
    DocumentList declined_;
    /// The mod that was last chosen, and for which files. A paint program saves the same sprite again and again.
    Path lastMod_;
    std::vector<std::string> lastNames_;
};

} // namespace tessera::ui

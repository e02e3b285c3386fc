#pragma once

#include "core/io/text.h"
#include "ui/common/jobs.h"
#include "ui/model/context.h"

#include <map>

class QLockFile;

namespace tessera::ui {

class Document;

/// Keeps a draft of every document with unsaved edits, and offers back those that a crash left.
class DraftKeeper : public QObject {
    Q_OBJECT

public:
    explicit DraftKeeper(const Context& context);
    /// A window that closes in good order leaves no drafts.
    ~DraftKeeper() override;

    void offerLeftovers();

private:
    void watch(Document* document);
    void write(Document& document, const Path& folder, const std::function<void()>& then = {});
    void discard(const Path& folder);
    void restore(const std::vector<Path>& drafts);

    const Context& context_;
    /// This run's folder. The lock in it tells other runs that it is alive.
    Path session_;
    std::unique_ptr<QLockFile> lock_;
    int lastNumber_ = 0;
    std::map<const Document*, Path> folders_;
    /// One thread, so that writing and discarding a draft keep their order.
    std::unique_ptr<Jobs> jobs_;
};

} // namespace tessera::ui

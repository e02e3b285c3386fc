#pragma once

#include "core/io/system/system.h"
#include "core/io/text.h"
#include "ui/common/jobs.h"
#include "ui/model/context.h"

#include <QTimer>

#include <map>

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
    /// Starts on the drafts that are out of date, without the usual pause.
    void writeDue();
    bool isWriting() const { return !jobs_->running().empty(); }

Q_SIGNALS:
    /// Whether the last draft could not be written.
    void failingChanged(bool isFailing);

private:
    struct Kept {
        Path folder;
        bool isDue = false;
        bool isOnDisk = false;
    };

    void watch(Document* document);
    /// Writes the document's draft, or discards it when there are no edits. `then` runs once a draft is written.
    void update(Document& document, const std::function<void()>& then = {});
    void takeSession();
    void discard(const Path& folder);
    void restore(const std::vector<Path>& drafts);

    const Context& context_;
    /// This run's folder. The lock in it tells other runs that it is alive, and belongs to the thread that writes.
    Path session_;
    std::unique_ptr<os::File> lock_;
    int lastNumber_ = 0;
    std::map<Document*, Kept> kept_;
    QTimer pause_;
    /// One thread, so that writing and discarding a draft keep their order.
    std::unique_ptr<Jobs> jobs_;
};

} // namespace tessera::ui

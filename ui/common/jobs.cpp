#include "ui/common/jobs.h"

#include "core/io/responsiveness.h"

#include <QPointer>
#include <QThreadPool>
#include <QtConcurrent/QtConcurrentRun>

namespace tessera::ui {

Jobs::Jobs(int threads) : pool_(new QThreadPool(this)) {
    pool_->setMaxThreadCount(threads);
}

Jobs::~Jobs() {
    for (const Job& job : running_)
        job.progress->cancel();
    waitForWorkers();
}

void Jobs::waitForWorkers() {
    pool_->waitForDone();
}

ProgressPtr Jobs::start(const QString& title, QObject* owner, Task task, OnError onError) {
    auto progress = std::make_shared<Progress>();
    running_.push_back({title, progress});
    const auto watch = connect(owner, &QObject::destroyed, this, [progress] { progress->cancel(); });
    const auto finish = [this, progress, watch, alive = QPointer(owner), onError = std::move(onError)](
                            const std::function<void()>& then, const std::optional<Error>& error) {
        disconnect(watch);
        std::erase_if(running_, [&](const Job& job) { return job.progress == progress; });
        Q_EMIT changed();
        if (alive && !error && then)
            then();
        else if (alive && error && onError)
            onError(*error);
        else if (alive && error && error->kind != ErrorKind::Cancelled)
            Q_EMIT failed(*error);
    };
    std::ignore = QtConcurrent::run(pool_, [this, title, progress, finish, gate = gate_, task = std::move(task)] {
        os::lowerThreadPriority();
        std::function<void()> then;
        std::optional<Error> error;
        try {
            if (gate)
                gate(title, *progress);
            progress->throwIfCancelled();
            then = task(*progress);
            if (gate)
                gate(title, *progress);
        } catch (...) {
            error = currentError();
        }
        // Safe, since the destructor waits for this worker, and Qt drops calls to an object that is gone.
        QMetaObject::invokeMethod(
            this, [finish, then = std::move(then), error] { finish(then, error); }, Qt::QueuedConnection);
    });
    Q_EMIT changed();
    return progress;
}

} // namespace tessera::ui

#include "ui/common/jobs.h"

#include "core/io/responsiveness.h"
#include "core/io/streams/file_source.h"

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
    fromWorkers_.take();
}

ProgressPtr Jobs::start(const QString& title, QObject* owner, Task task, OnError onError) {
    struct Outcome {
        std::function<void()> then;
        std::optional<Error> error;
        Baton baton;
    };
    const auto outcome = std::make_shared<Outcome>();
    auto progress = std::make_shared<Progress>();
    running_.push_back({title, progress});
    const auto watch = connect(owner, &QObject::destroyed, this, [progress] { progress->cancel(); });

    auto work = [progress, outcome, task = std::move(task)]() mutable {
        outcome->baton.take();
        try {
            progress->throwIfCancelled();
            outcome->then = std::exchange(task, nullptr)(*progress);
        } catch (...) {
            outcome->error = currentError();
        }
        closeIdleFiles();
        outcome->baton.pass();
    };
    auto report = [this, progress, outcome, watch, alive = QPointer(owner), onError = std::move(onError)] {
        outcome->baton.take();
        const std::function<void()> then = std::move(outcome->then);
        const std::optional<Error> error = std::move(outcome->error);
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

    outcome->baton.pass();
    if (runner_)
        runner_({title, std::move(work), std::move(report)});
    else
        std::ignore = QtConcurrent::run(pool_, [this, work = std::move(work), report = std::move(report)]() mutable {
            os::lowerThreadPriority();
            work();
            // Safe, since the destructor waits for this worker, and Qt drops calls to an object that is gone.
            QMetaObject::invokeMethod(this, std::move(report), Qt::QueuedConnection);
            fromWorkers_.pass();
        });
    Q_EMIT changed();
    return progress;
}

} // namespace tessera::ui

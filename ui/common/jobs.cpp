#include "ui/common/jobs.h"

#include "core/io/responsiveness.h"
#include "core/io/streams/file_source.h"

#include <QEventLoop>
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
    // This shows ThreadSanitizer that their work is over.
    const std::lock_guard lock(mutex_);
}

void Jobs::push(std::deque<Step>& queue, Step step) {
    const std::lock_guard lock(mutex_);
    queue.push_back(std::move(step));
}

Jobs::Step Jobs::takeFirst(std::deque<Step>& queue) {
    const std::lock_guard lock(mutex_);
    Step step = std::move(queue.front());
    queue.pop_front();
    return step;
}

void Jobs::workOnNext() {
    os::lowerThreadPriority();
    Step step = takeFirst(waiting_);
    step.work();
    push(finished_, std::move(step));
    // Safe, since the destructor waits for this worker, and Qt drops calls to an object that is gone.
    QMetaObject::invokeMethod(this, &Jobs::reportNext, Qt::QueuedConnection);
}

void Jobs::reportNext() {
    takeFirst(finished_).report();
}

bool Jobs::runAndWait(const QString& title, Task task) {
    bool isCancelled = false;
    QEventLoop waiting;
    const auto finish = [&](const std::function<void()>& then) {
        waiting.quit();
        then();
    };
    run(title, &waiting, std::move(task), finish, [&](const Error& error) {
        waiting.quit();
        isCancelled = error.kind == ErrorKind::Cancelled;
        if (!isCancelled)
            Q_EMIT failed(error);
    });
    waiting.exec();
    return !isCancelled;
}

ProgressPtr Jobs::start(const QString& title, QObject* owner, Task task, OnError onError) {
    struct Outcome {
        std::function<void()> then;
        std::optional<Error> error;
    };
    const auto outcome = std::make_shared<Outcome>();
    auto progress = std::make_shared<Progress>();
    running_.push_back({title, progress});
    const auto watch = connect(owner, &QObject::destroyed, this, [progress] { progress->cancel(); });

    auto work = [progress, outcome, task = std::move(task)]() mutable {
        try {
            // The task is destroyed here even if it never runs: the GUI thread may be waiting for a promise in it.
            const Task own = std::exchange(task, nullptr);
            progress->throwIfCancelled();
            outcome->then = own(*progress);
        } catch (...) {
            outcome->error = currentError();
        }
        closeIdleFiles();
    };
    auto report = [this, progress, outcome, watch, alive = QPointer(owner), onError = std::move(onError)] {
        const auto [then, error] = std::move(*outcome);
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

    Step step{title, std::move(work), std::move(report)};
    if (runner_) {
        runner_(std::move(step));
    } else {
        push(waiting_, std::move(step));
        std::ignore = QtConcurrent::run(pool_, [this] { workOnNext(); });
    }
    Q_EMIT changed();
    return progress;
}

} // namespace tessera::ui

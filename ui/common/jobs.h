#pragma once

#include "core/io/error.h"
#include "core/io/progress.h"

#include <QObject>

#include <deque>
#include <memory>
#include <mutex>

class QThreadPool;

namespace tessera::ui {

using ProgressPtr = std::shared_ptr<Progress>;
using OnError = std::function<void(const Error&)>;
/// Runs on a worker, and returns what is then to run on the GUI thread.
using Task = std::function<std::function<void()>(Progress&)>;

/// Runs work off the GUI thread. Every member is for the GUI thread, and so is every callback.
class Jobs : public QObject {
    Q_OBJECT

public:
    struct Job {
        QString title;
        ProgressPtr progress;
    };

    explicit Jobs(int threads = 8);
    /// Cancels all, and waits for the workers.
    ~Jobs() override;

    /// Hands what `work` returns to `done`. If `owner` dies first, the work is cancelled and nothing is called.
    /// A job with a title shows in the status bar. Without `onError`, failures other than a cancel go to failed().
    template <typename Work, typename Done>
    ProgressPtr run(const QString& title, QObject* owner, Work work, Done done, OnError onError = {}) {
        return start(
            title, owner,
            [work = std::move(work), done = std::move(done)](Progress& progress) -> std::function<void()> {
                return [done, result = work(progress)]() mutable { done(std::move(result)); };
            },
            std::move(onError));
    }
    ProgressPtr start(const QString& title, QObject* owner, Task task, OnError onError = {});

    /// Returns once the job has reported, and false if the user cancelled it. The window stays responsive meanwhile.
    bool runAndWait(const QString& title, Task task);

    /// A job that has not begun. Its `work` must be called, and then its `report`.
    struct Step {
        QString title;
        std::function<void()> work;
        std::function<void()> report;
    };
    /// Hands all further jobs to `runner` in place of the workers, for a test that decides when each one runs.
    void setRunner(std::function<void(Step)> runner) { runner_ = std::move(runner); }
    const std::vector<Job>& running() const { return running_; }
    /// Blocks; for shutting down.
    void waitForWorkers();

Q_SIGNALS:
    void changed();
    void failed(const tessera::Error& error);

private:
    void push(std::deque<Step>& queue, Step step);
    Step takeFirst(std::deque<Step>& queue);
    /// On a worker.
    void workOnNext();
    void reportNext();

    QThreadPool* pool_;
    /// Jobs change threads through these, and not inside Qt's calls. Qt would copy their callbacks, and might destroy
    /// them on a worker; and ThreadSanitizer cannot see its locks.
    std::mutex mutex_;
    std::deque<Step> waiting_;
    std::deque<Step> finished_;
    std::vector<Job> running_;
    std::function<void(Step)> runner_;
};

/// Runs jobs of which only the newest matters. An older one is cancelled, and neither its result nor its error is
/// ever delivered.
class LatestJob {
public:
    explicit LatestJob(Jobs& jobs) : jobs_(jobs) {}

    template <typename Work, typename Done>
    void run(const QString& title, Work work, Done done, OnError onError = {}) {
        owner_ = std::make_unique<QObject>();
        isRunning_ = true;
        jobs_.run(
            title, owner_.get(), std::move(work),
            [this, done = std::move(done)](auto&& result) {
                isRunning_ = false;
                done(std::forward<decltype(result)>(result));
            },
            [this, onError = std::move(onError)](const Error& error) {
                isRunning_ = false;
                if (onError)
                    onError(error);
                else if (error.kind != ErrorKind::Cancelled)
                    Q_EMIT jobs_.failed(error);
            });
    }
    void cancel() {
        owner_.reset();
        isRunning_ = false;
    }
    bool isRunning() const { return isRunning_; }

private:
    Jobs& jobs_;
    std::unique_ptr<QObject> owner_;
    bool isRunning_ = false;
};

} // namespace tessera::ui

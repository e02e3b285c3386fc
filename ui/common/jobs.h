#pragma once

#include "core/io/error.h"
#include "core/io/progress.h"

#include <QObject>

#include <memory>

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

    /// Tests set this to hold a job on its worker. It is called before the work, and again before the result is
    /// delivered.
    void setGate(std::function<void(const QString& title, const Progress&)> gate) { gate_ = std::move(gate); }

    const std::vector<Job>& running() const { return running_; }
    /// Blocks; for shutting down.
    void waitForWorkers();

Q_SIGNALS:
    void changed();
    void failed(const tessera::Error& error);

private:
    QThreadPool* pool_;
    std::vector<Job> running_;
    std::function<void(const QString&, const Progress&)> gate_;
};

/// Holds a job whose result only matters until the next one starts.
class LatestJob {
public:
    ~LatestJob() { cancel(); }
    void cancel() { replace(nullptr); }
    void replace(ProgressPtr next) {
        if (progress_)
            progress_->cancel();
        progress_ = std::move(next);
    }

private:
    ProgressPtr progress_;
};

} // namespace tessera::ui

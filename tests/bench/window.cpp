// Measures the real window: bench-window open|fly|fly4k|operate|edit|screen|scroll|folder|bar PATH. It prints JSON,
// with times in milliseconds.
#include "core/archive/atlas.h"
#include "core/image/halving.h"
#include "core/io/responsiveness.h"
#include "core/io/streams/json.h"
#include "core/io/system/system.h"
#include "tests/core/bytes_moved.h"
#include "ui/bar/bar_panel.h"
#include "ui/bar/bar_view.h"
#include "ui/browser/browser_panel.h"
#include "ui/browser/thumbnail_view.h"
#include "ui/mod/open_mods.h"
#include "ui/saving/draft_keeper.h"
#include "ui/viewer/compositor.h"
#include "ui/viewer/viewer_panel.h"
#include "ui/window/application.h"
#include "ui/window/main_window.h"

#include <QAction>
#include <QApplication>
#include <QDialog>
#include <QElapsedTimer>
#include <QLineEdit>
#include <QPainter>
#include <QScrollBar>
#include <QThread>
#include <QTimer>

#include <sys/inotify.h>
#include <unistd.h>

#include <cmath>
#include <ctime>
#include <iostream>

using namespace tessera;
using namespace tessera::ui;
using tessera::test::bytesMoved;

namespace {

double millisecondsFor(const std::function<void()>& work) {
    QElapsedTimer timer;
    timer.start();
    work();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

/// Leaves out the time that the thread waited, for a core or for the X server.
double threadMilliseconds() {
    timespec used{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return static_cast<double>(used.tv_sec) * 1e3 + static_cast<double>(used.tv_nsec) / 1e6;
}

double processMilliseconds() {
    return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// Times every event that the GUI thread handles.
class Application final : public QApplication {
public:
    using QApplication::QApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        if (QThread::currentThread() != thread())
            return QApplication::notify(receiver, event);
        bool handled = false;
        const double taken = millisecondsFor([&] { handled = QApplication::notify(receiver, event); });
        longestStall = std::max(longestStall, taken);
        return handled;
    }

    double longestStall = 0;
};

class Blit final : public QWidget {
public:
    explicit Blit(QSize viewSize) : image_(viewSize, QImage::Format_RGB32) {
        setAttribute(Qt::WA_OpaquePaintEvent);
        setFixedSize(viewSize);
        image_.fill(Qt::gray);
    }

protected:
    void paintEvent(QPaintEvent*) override { QPainter(this).drawImage(0, 0, image_); }

private:
    QImage image_;
};

void runFor(int milliseconds) {
    QEventLoop loop;
    QTimer::singleShot(milliseconds, Qt::PreciseTimer, &loop, &QEventLoop::quit);
    loop.exec();
}

void runUntil(const std::function<bool()>& done) {
    while (!done())
        runFor(1);
}

/// Frames of the picture, fitted or at that zoom, by itself and in each way of comparing it with another, taken in
/// turn.
Json comparisonFrames(TileView& view, const TileSourcePtr& picture, std::optional<double> zoom) {
    using enum Comparing::Mode;
    Json frames;
    const auto measure = [&](const char* name) {
        view.changeViewport(
            [&](Viewport& viewport) { zoom ? viewport.zoomTo(*zoom, viewport.centre()) : viewport.fit(); });
        // Until the view is at rest, and filters.
        runFor(200);
        runUntil([&] {
            view.repaint();
            return view.isComplete();
        });
        for (int frame = 0; frame < 20; ++frame)
            frames[name].push_back(millisecondsFor([&] { view.repaint(); }));
    };
    for (int round = 0; round < 3; ++round) {
        view.setSource(picture, false);
        measure("plain");
        view.setSources(picture, withoutAlpha(picture));
        for (const auto& [name, mode] :
             {std::pair{"wipe", Wipe}, {"flip", Flip}, {"side by side", SideBySide}, {"difference", Difference}}) {
            view.setComparing({mode});
            measure(name);
        }
    }
    return frames;
}

/// From the whole picture down to single pixels and back, twice, panning all the way, at about 60 frames a second.
/// The blits come between the frames, so that a change in the machine's speed meets both.
void fly(TileView& view, Json& result) {
    Blit blit(view.size());
    blit.move(view.window()->frameGeometry().bottomLeft());
    blit.show();
    runFor(200);
    const Size size = view.viewport().picture();
    const double far = view.viewport().scale();
    for (int frame = 0; frame < 600; ++frame) {
        const double turn = frame / 300.0 * 2 * M_PI;
        view.changeViewport([&](Viewport& viewport) {
            viewport.zoomTo(far * std::pow(16 / far, (1 - std::cos(turn)) / 2), viewport.centre());
            viewport.centreOn(
                {size.width * (0.5 + 0.2 * std::sin(turn / 2)), size.height * (0.5 + 0.2 * std::sin(turn))});
        });
        const double before = threadMilliseconds();
        result["frames"].push_back(millisecondsFor([&] { view.repaint(); }));
        result["frames_cpu"].push_back(threadMilliseconds() - before);
        runFor(14);
        if (frame % 5 == 0) {
            result["blits"].push_back(millisecondsFor([&] { blit.repaint(); }));
            runFor(14);
        }
    }
}

Json operate(MainWindow& window) {
    auto* filter = window.findChild<BrowserPanel*>()->findChild<QLineEdit*>();
    ThumbnailView& grid = *window.findChild<ThumbnailView*>();
    const auto timed = [&](
                           const std::function<void()>& work, const std::function<bool()>& done = [] { return true; }) {
        const double taken = millisecondsFor([&] {
            work();
            window.repaint();
            runUntil(done);
        });
        runUntil([&] { return window.context().jobs.running().empty(); });
        return taken;
    };
    const auto trigger = [&](Act act) { return [&window, act] { window.commands()[act]->trigger(); }; };
    Json times;
    for (int round = 0; round < 5; ++round) {
        times["filter"].push_back(timed([&] { filter->setText("1"); }));
        times["clear filter"].push_back(timed([&] { filter->clear(); }));
        times["select all"].push_back(timed(trigger(Act::SelectAll)));
        window.context().selection.set(window.context().tree.root().children[0]->children[round]);
        times["delete"].push_back(timed(trigger(Act::Delete), [&] { return window.isWindowModified(); }));
        times["undo"].push_back(timed(trigger(Act::Undo)));
        if (!grid.isVisible())
            trigger(Act::Gallery)();
        times["a page of thumbnails"].push_back(
            timed([&] { grid.verticalScrollBar()->setValue(100'000 * (round + 1)); },
                  [&] { return grid.thumbnails().isIdle(); }));
    }
    return times;
}

void waitForRest(MainWindow& window) {
    runUntil([&] { return window.context().jobs.running().empty() && window.viewer().view().isComplete(); });
    runFor(100);
}

/// For each kind, the time until it shows, and the bytes that it moves with its check and its draft.
Json editCosts(MainWindow& window) {
    const ArchiveRef atlas = window.context().selection.archive();
    TileView& view = window.viewer().view();
    Json costs;
    const auto measure = [&](const char* name, const std::function<void()>& work) {
        const std::uint64_t before = bytesMoved();
        const int revision = atlas.document->revision();
        bool isShown = false;
        const auto connection = QObject::connect(&window.viewer(), &ViewerPanel::subjectChanged,
                                                 [&] { isShown = atlas.document->revision() != revision; });
        costs[name]["times"].push_back(millisecondsFor([&] {
            work();
            runUntil([&] { return isShown && view.isComplete(); });
        }));
        QObject::disconnect(connection);
        waitForRest(window);
        window.drafts().writeDue();
        runUntil([&] { return !window.drafts().isWriting(); });
        costs[name]["bytes"].push_back(bytesMoved() - before);
    };
    const auto edit = [&](const char* name, const Edit& change) { measure(name, [&] { atlas.edit({name, change}); }); };
    for (std::size_t round = 0; round < 6; ++round) {
        const EntryPtr some = atlas.archive()->entries()[100 * round + 7];
        edit("rename", [=](const Archive& now, Progress&) { return now.renamed(some->id, "Z" + some->name); });
        edit("replace", [=](const Archive& now, Progress& progress) {
            return now.withImports(
                {{.fileName = "a.png", .pixels = pictureOf(Image(some->size, {255, 0, 0, 255})), .replaces = some->id}},
                {}, progress);
        });
        const EntryPtr small = *std::ranges::min_element(atlas.archive()->entries(), {}, [](const EntryPtr& each) {
            return std::max(each->size.width, each->size.height);
        });
        edit("delete", [=](const Archive& now, Progress& progress) { return now.without({some->id}, progress); });
        edit("move", [=](const Archive& now, Progress& progress) {
            return now.as<Atlas>()->moved(
                {small->id}, {some->rect().x - small->rect().x, some->rect().y - small->rect().y}, progress);
        });
        measure("undo", [&] { window.commands()[Act::Undo]->trigger(); });
    }
    const std::uint64_t before = bytesMoved();
    window.commands()[Act::SoloRed]->trigger();
    runFor(20);
    waitForRest(window);
    return {{"edits", costs}, {"channel_bytes", bytesMoved() - before}};
}

/// The least that showing all of it could take: one pass that halves an atlas, or the decoding of all tiles.
Json barePass(const Archive& archive) {
    const double cpuBefore = processMilliseconds();
    const double taken = millisecondsFor([&] {
        if (!archive.as<Atlas>())
            return parallelFor(archive.entries().size(),
                               [&](std::size_t i) { archive.entries()[i]->picture()->readAll(); });
        const TileSourcePtr picture = archive.views().front().open();
        picture->forEachBand(0, picture->bounds(), 32, Progress::none(), [](const Image& band) { halved(band); });
    });
    return {{"time", taken}, {"cpu", processMilliseconds() - cpuBefore}};
}

bool isGalleryComplete(ThumbnailView& gallery) {
    const auto* first = static_cast<const Node*>(gallery.indexAt({20, 20}).internalPointer());
    return first && gallery.thumbnails().find(*first) && gallery.thumbnails().isIdle();
}

/// The time to the first full screen of thumbnails, and then page by page to the end.
Json browse(Application& application, MainWindow& window, const Path& folder, bool toTheEnd) {
    ThumbnailView& gallery = *window.findChild<ThumbnailView*>();
    Json result;
    result["first_screen"] = millisecondsFor([&] {
        window.context().opener.open(folder);
        runUntil([&] { return isGalleryComplete(gallery); });
    });
    result["open_stall"] = std::exchange(application.longestStall, 0);
    for (QScrollBar* bar = gallery.verticalScrollBar(); toTheEnd && bar->value() < bar->maximum();) {
        bar->triggerAction(QScrollBar::SliderPageStepAdd);
        runFor(1);
        runUntil([&] { return isGalleryComplete(gallery); });
    }
    result["stall"] = application.longestStall;
    return result;
}

/// Renames every file by a pattern and then deletes them all, each with its save.
Json editFolder(MainWindow& window, const Path& folder) {
    const auto waitForJobs = [&] { runUntil([&] { return window.context().jobs.running().empty(); }); };
    window.context().opener.open(folder);
    runUntil([&] { return isGalleryComplete(*window.findChild<ThumbnailView*>()); });
    // A tick that comes late shows a stall, even inside a dialog's own event loop.
    QElapsedTimer sinceTick;
    QTimer ticker;
    double stall = 0;
    QObject::connect(&ticker, &QTimer::timeout, [&] {
        stall = std::max(stall, static_cast<double>(sinceTick.restart()));
        if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
            qobject_cast<QLineEdit*>(dialog->focusWidget())->setText("new_*");
            dialog->accept();
        }
    });
    sinceTick.start();
    ticker.start(1);
    window.commands()[Act::SelectAll]->trigger();
    Json result;
    for (const auto& [name, act] : {std::pair{"rename", Act::Rename}, {"delete", Act::Delete}}) {
        result[name] = millisecondsFor([&, act = act] {
            window.commands()[act]->trigger();
            runUntil([&] { return window.isWindowModified(); });
            waitForJobs();
            window.commands()[Act::Save]->trigger();
            runUntil([&] { return !window.isWindowModified(); });
            waitForJobs();
        });
    }
    result["stall"] = stall;
    return result;
}

/// Leaves out the listings of folders, by which the window looks for changes on disk.
std::vector<std::string> filesReadBy(int inotify) {
    std::vector<std::string> names;
    Bytes events(1 << 20);
    const ssize_t size = read(inotify, events.data(), events.size());
    for (ssize_t at = 0; at < size;) {
        const auto* event = reinterpret_cast<const inotify_event*>(events.data() + at);
        if ((event->mask & IN_ISDIR) == 0)
            names.emplace_back(event->len > 0 ? event->name : "");
        at += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
    }
    return names;
}

/// From a mod that is open: the time to a complete 1920x1080 bar, and what a redraw after an edit takes and reads.
Json drawBar(MainWindow& window, const Path& folder) {
    const auto waitForJobs = [&] {
        do
            runFor(100);
        while (!window.context().jobs.running().empty());
    };
    window.context().opener.open(folder);
    waitForJobs();
    Mod& mod = *window.mods().current();
    BarView& view = window.findChild<BarPanel*>()->view();
    view.setFixedSize(1920, 440);

    Json result;
    // The window read the shells when it checked the mod, so this is timed apart.
    result["shells"] = millisecondsFor(
        [&] { game::CommandBar(*mod.install(), game::findLoadedXml(*mod.install(), Progress::none()).files); });
    result["bar"] = millisecondsFor([&] {
        window.commands()[Act::CommandBar]->trigger();
        runUntil([&] { return view.scene() && view.isComplete(); });
    });

    mod.withAtlas(game::commandBar, [](const ArchiveRef&) {});
    waitForJobs();
    const int reads = inotify_init1(IN_NONBLOCK);
    for (const char* watched : {"Data/XML", "Data/Art/Models"})
        if (inotify_add_watch(reads, (folder / watched).c_str(), IN_ACCESS) < 0)
            throw std::runtime_error("the mod's folders cannot be watched");
    const auto before = view.scene();
    const std::string sprite = before->pieces.at(0).sprites.at(0).name;
    result["redraw"] = millisecondsFor([&] {
        mod.commandBar().edit({"replace", [=](const Archive& now, Progress& progress) {
                                   const EntryPtr old = now.named(sprite);
                                   return now.withImports({{.fileName = "a.png",
                                                            .pixels = pictureOf(Image(old->size, {255, 0, 0, 255})),
                                                            .replaces = old->id}},
                                                          {}, progress);
                               }});
        runUntil([&] { return view.scene() != before && view.isComplete(); });
    });
    waitForJobs();
    result["files_read"] = filesReadBy(reads);
    return result;
}

} // namespace

int main(int argc, char** argv) {
    os::startProgram(argc, argv);
    os::shareOneHeap();
    Application application(argc, argv);
    const QStringList words = Application::arguments();
    setUpApplication();
    Json result;
    const bool flies = words.at(1).startsWith("fly");
    const QSize viewSize = words[1] == "fly4k" ? QSize(3840, 2160) : QSize(1920, 1080);
    MainWindow window;
    TileView& view = window.viewer().view();
    const bool browses = words[1] == "screen" || words[1] == "scroll";
    if (browses || words[1] == "bar" || words[1] == "folder")
        window.resize(1350, 720);
    else
        view.setFixedSize(viewSize);
    window.show();
    // The welcome page draws its samples.
    runFor(600);
    application.longestStall = 0;
    if (browses) {
        std::cout << browse(application, window, words.at(2).toStdString(), words[1] == "scroll").dump() << "\n";
        return 0;
    }
    if (words[1] == "bar" || words[1] == "folder") {
        const Path folder = os::realPath(words.at(2).toStdString());
        std::cout << (words[1] == "bar" ? drawBar(window, folder) : editFolder(window, folder)).dump() << "\n";
        return 0;
    }
    const std::uint64_t bytesBefore = bytesMoved();
    const double cpuBefore = processMilliseconds();
    result["picture"] = millisecondsFor([&] {
        window.context().opener.open(words.at(2).toStdString());
        runUntil([&] { return window.context().selection.document() != nullptr; });
        runUntil([&] { return window.context().selection.current()->isOpen(); });
        if (window.commands()[Act::Gallery]->isChecked())
            window.commands()[Act::Gallery]->trigger();
        runUntil([&] { return window.viewer().showsPicture(); });
    });
    const auto showsAllOver = [&] {
        return std::ranges::all_of(visibleTiles(view.viewport(), view.level()),
                                   [&](const TileKey& key) { return view.tiles().find(key) != nullptr; });
    };
    result["rough"] = result["picture"].get<double>() + millisecondsFor([&] { runUntil(showsAllOver); });
    result["open"] =
        result["rough"].get<double>() + millisecondsFor([&] { runUntil([&] { return view.isComplete(); }); });
    if (words[1] == "edit") {
        waitForRest(window);
        result.update({{"bytes", bytesMoved() - bytesBefore}, {"cpu", processMilliseconds() - cpuBefore}});
        const ArchivePtr archive = window.context().selection.archive().archive();
        result["bare"] = barePass(*archive);
        if (archive->as<Atlas>())
            result.update(editCosts(window));
    }
    result["open_stall"] = std::exchange(application.longestStall, 0);
    if (flies)
        fly(view, result);
    else if (words[1] == "compare")
        result["frames"] = {{"fitted", comparisonFrames(view, window.viewer().shownPicture(), std::nullopt)},
                            {"at 75%", comparisonFrames(view, window.viewer().shownPicture(), 0.75)}};
    else if (words[1] == "operate")
        result["times"] = operate(window);
    result["stall"] = application.longestStall;
    std::cout << result.dump() << "\n";
    return 0;
}

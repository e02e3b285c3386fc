#pragma once

#include "tests/core/catch.h"
#include "ui/browser/gallery_panel.h"
#include "ui/common/text.h"
#include "ui/viewer/viewer_panel.h"
#include "ui/window/centre.h"
#include "ui/window/main_window.h"

#include <QDialog>
#include <QDockWidget>
#include <QElapsedTimer>
#include <QTimer>

#include <deque>

class QMimeData;

namespace tessera::test {

/// Runs the event loop until the condition holds, and fails the test if it never does.
void waitUntil(const std::function<bool()>& condition);

/// Works a real window through its actions, dialogs and input events.
class Driver {
public:
    using Answer = std::function<bool(QDialog&)>;

    Driver();
    ~Driver();

    /// Until no work is running and every queued answer has been given.
    void settle();
    void open(const Path& path);
    void trigger(ui::Act act);
    void select(const QString& label);
    void selectAll(const QStringList& labels);
    void filter(const QString& text);
    /// Null when there is none.
    ui::NodePtr node(const QString& label) const;

    /// Queue the answer to the next dialog. An answer that returns false is tried again.
    void answer(Answer answer) { answers_.push_back(std::move(answer)); }
    /// Presses the button once it is enabled, and keeps the dialog's words in lastDialogText.
    void willPress(const QString& button);
    /// Presses Enter, and so the default button.
    void willPressEnter();
    void willType(const QString& text);
    void willPick(const Path& path) { willType(ui::fromPath(path)); }

    /// Between the centres of two pixels of the picture.
    void drag(Point from, Point to, Qt::KeyboardModifiers modifiers = {});
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    /// Through the window's shortcuts, to whatever has the focus.
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {});
    /// The next dialog gets that text and Enter, from the keyboard.
    void willKeyIn(const QString& text);
    /// Into the viewer at that pixel, or into the free corner of the gallery.
    void drop(const std::vector<Path>& paths, Point pixel = {});
    /// In the window's coordinates.
    QPoint thumbnailPoint(const QString& label) const;
    /// Returns as soon as the drop does, with whether it was accepted.
    static bool dropOn(QWidget& target, QPoint at, const std::vector<Path>& paths,
                       Qt::DropActions offered = Qt::CopyAction);
    static bool dropDataOn(QWidget& target, QPoint at, const QMimeData& mime, Qt::DropActions offered = Qt::CopyAction);

    /// From now on no worker runs a job. Those that are held wait before their work and again before their result,
    /// and the others run at once.
    enum class Held { None, Titled, All };
    void holdJobs(Held held = Held::Titled);
    std::size_t heldJobs() const { return held_.size(); }
    /// Lets one of those that are waiting go on, as far as its next stop.
    void stepJob(std::size_t index);
    /// Finishes them, and holds no more.
    void releaseJobs();
    /// Delivers what is queued, and what that queues in turn.
    static void flushEvents();

    /// Triggers it, and waits for nothing.
    void start(ui::Act act);
    const ui::Context& context() const { return window.context(); }
    /// The row of that label, below the top-level row of that label. Null when there is none.
    ui::NodePtr node(const QString& top, const QString& label) const;
    void select(const QString& top, const QString& label);
    /// Through Open Mod.
    void openMod(const Path& mod);
    void click(const QString& button);
    /// Has the window look at the disk, and waits for what follows.
    void lookAtDisk();

    ui::FileDocument& document() const { return *window.context().selection.document(); }
    const Archive& archive() const { return *window.context().selection.archive().archive(); }
    std::size_t editCount() const { return document().file().stepCount() - 1; }
    ui::GalleryPanel& gallery() const { return window.centre().gallery(); }
    /// The labels in the gallery, in its order.
    std::string galleryNames() const;
    std::string statusText() const;
    ui::TileView& view() const { return window.viewer().view(); }
    std::string selectedNames() const;
    /// Of all visible labels.
    std::string visibleText() const;

    template <typename Widget>
    Widget& widget(const QString& accessibleName) const {
        for (Widget* each : window.findChildren<Widget*>())
            if (each->accessibleName() == accessibleName && each->isVisible())
                return *each;
        throw std::logic_error("no widget named " + accessibleName.toStdString());
    }

    /// The same for the content of a panel, which it brings up first.
    template <typename Widget>
    Widget& panel(const QString& accessibleName) const {
        QDockWidget* dock = window.findChild<QDockWidget*>(accessibleName.toLower());
        dock->show();
        dock->raise();
        flushEvents();
        return widget<Widget>(accessibleName);
    }

    TempFolder folder;
    ui::MainWindow window;
    std::string lastDialogText;

private:
    QPoint widgetPoint(Point pixel) const;

    Held holding_ = Held::None;
    std::deque<ui::Jobs::Step> held_;

    std::deque<Answer> answers_;
    QTimer answerTimer_;
    QElapsedTimer sinceAnswered_;
};

/// The files of all drafts, once they are written.
using DraftFiles = std::map<std::string, Bytes>;
DraftFiles draftsOf(Driver& ui);
/// Ends the window, and starts another that finds those drafts, and restores any that it offers. `meanwhile` runs
/// while there is no window.
void restartWith(std::unique_ptr<Driver>& ui, const DraftFiles& drafts, const std::function<void()>& meanwhile = {});
/// Ends the window as a crash would, once its drafts are written, and starts another that restores them.
void crashAndRestore(std::unique_ptr<Driver>& ui);

/// Opens the selection in an "editor" that only says which file it was given.
Path editExternally(Driver& ui);

/// A.TGA at 1,1 and B.TGA at 13,1, each 10x10, in a 64x32 atlas.
Path writeSmallAtlas(const Path& path);
/// mod/a.meg, with that atlas as DATA/IN.MTD, and with A.TXT and A.BIN.
Path writeSmallMeg(const TempFolder& folder);
/// In the format of its suffix.
Path writePicture(const Path& path, const Image& image, const Options& options = {});
Path writePng(const Path& path, const Image& image);

} // namespace tessera::test

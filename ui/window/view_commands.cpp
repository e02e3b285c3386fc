#include "ui/window/view_commands.h"

#include "ui/common/actions.h"
#include "ui/viewer/frame_bar.h"
#include "ui/viewer/viewer_panel.h"

#include <QActionGroup>
#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>
#include <QToolBar>

namespace tessera::ui {
namespace {

Act after(Act first, int steps) {
    return static_cast<Act>(static_cast<int>(first) + steps);
}

void changeLook(const Actions& actions, TileView& view, const std::function<void(Look&)>& change) {
    Look look = view.look();
    change(look);
    view.setLook(look);
    for (int channel = 0; channel < 4; ++channel)
        actions[after(Act::Red, channel)]->setChecked((look.channels >> channel & 1) != 0);
    for (int kind = 0; kind < 4; ++kind)
        actions[after(Act::Checker, kind)]->setChecked(look.backdrop == static_cast<BackdropKind>(kind));
    actions[Act::Rectangles]->setChecked(look.rectangles);
    actions[Act::TileGrid]->setChecked(look.tileGrid);
}

void bindLook(Actions& actions, ViewerPanel& viewer) {
    const auto bind = [&](Act act, const std::function<void(Look&)>& change) {
        actions.bind(act, [&actions, &viewer, change] { changeLook(actions, viewer.view(), change); });
    };
    for (int i = 0; i < 4; ++i) {
        const Channels channel = 1U << i;
        bind(after(Act::Red, i), [channel](Look& look) {
            look.channels = look.channels == channel ? allChannels : look.channels ^ channel;
        });
        bind(after(Act::SoloRed, i),
             [channel](Look& look) { look.channels = look.channels == channel ? allChannels : channel; });
        bind(after(Act::Checker, i), [i](Look& look) { look.backdrop = static_cast<BackdropKind>(i); });
    }
    bind(Act::Rectangles, [](Look& look) { look.rectangles = !look.rectangles; });
    bind(Act::TileGrid, [](Look& look) { look.tileGrid = !look.tileGrid; });
    changeLook(actions, viewer.view(), [](Look&) {});
}

void bindTools(Actions& actions, ViewerPanel& viewer) {
    auto* group = new QActionGroup(&viewer);
    for (int i = 0; i < 4; ++i) {
        group->addAction(actions[after(Act::SelectTool, i)]);
        actions.bind(
            after(Act::SelectTool, i),
            [&viewer, i] {
                viewer.view().setTool(static_cast<ToolKind>(i));
                viewer.view().setFocus();
            },
            [&viewer, i] { return i == 0 || i == 3 ? viewer.showsPicture() : viewer.isEditable(); });
    }
    actions[Act::SelectTool]->setChecked(true);
    QObject::connect(&viewer, &ViewerPanel::subjectChanged, group, [&] {
        if (viewer.isEditable() || actions[Act::RegionTool]->isChecked())
            return;
        actions[Act::SelectTool]->setChecked(true);
        viewer.view().setTool(ToolKind::Select);
    });
}

void bindFrames(Actions& actions, FrameBar& bar) {
    const auto hasFrames = [&bar] { return bar.hasFrames(); };
    bar.setPlayAction(actions[Act::Play]);
    // A command is meant for the frame that is selected when it is given.
    for (const Menu menu : {Menu::File, Menu::Edit, Menu::Tools})
        QObject::connect(&actions.menu(menu), &QMenu::triggered, &bar, &FrameBar::pause);
    actions.bind(
        Act::Play, [&bar] { bar.togglePlaying(); }, hasFrames);
    actions.bind(
        Act::PreviousFrame, [&bar] { bar.step(-1); }, hasFrames);
    actions.bind(
        Act::NextFrame, [&bar] { bar.step(1); }, hasFrames);
}

void fillToolBar(const Actions& actions, QToolBar& bar) {
    QAction* pickers = bar.actions().front();
    for (const Act act : {Act::SelectTool, Act::MoveTool, Act::RectangleTool, Act::RegionTool, Act::ZoomOut,
                          Act::ZoomIn, Act::ActualSize, Act::Fit, Act::Red, Act::Green, Act::Blue, Act::Alpha,
                          Act::Rectangles, Act::TileGrid, Act::Histogram}) {
        if (act == Act::ZoomOut || act == Act::Red || act == Act::Rectangles)
            bar.insertSeparator(pickers);
        bar.insertAction(pickers, actions[act]);
    }
    bar.insertSeparator(pickers);
    for (int i = 0; i < 4; ++i) {
        QAction* channel = actions[after(Act::Red, i)];
        channel->setToolTip(channel->toolTip() + "\n" + Actions::tr("Right-click to see it alone"));
        QWidget* button = bar.widgetForAction(channel);
        button->setContextMenuPolicy(Qt::CustomContextMenu);
        QObject::connect(button, &QWidget::customContextMenuRequested, actions[after(Act::SoloRed, i)],
                         &QAction::trigger);
    }
}

} // namespace

void bindViewCommands(const Context& context, Actions& actions, ViewerPanel& viewer) {
    const auto showsPicture = [&viewer] { return viewer.showsPicture(); };
    const auto bindZoom = [&](Act act, const std::function<void(Viewport&)>& change) {
        actions.bind(
            act, [&viewer, change] { viewer.view().changeViewport(change); }, showsPicture);
    };
    bindZoom(Act::ZoomIn, [](Viewport& viewport) { viewport.zoomBySteps(1, viewport.centre()); });
    bindZoom(Act::ZoomOut, [](Viewport& viewport) { viewport.zoomBySteps(-1, viewport.centre()); });
    bindZoom(Act::ActualSize, [](Viewport& viewport) { viewport.zoomTo(1, viewport.centre()); });
    bindZoom(Act::Fit, &Viewport::fit);
    actions.bind(
        Act::GoToPixel, [&viewer] { viewer.goToPixel(); }, showsPicture);
    actions.bind(
        Act::NextView, [&viewer] { viewer.stepView(); }, showsPicture);
    actions.bind(
        Act::FinerLevel, [&viewer] { viewer.stepLevel(-1); }, showsPicture);
    actions.bind(
        Act::CoarserLevel, [&viewer] { viewer.stepLevel(1); }, showsPicture);
    actions.bind(
        Act::Repeated, [&viewer] { viewer.toggleView("repeated"); },
        [&viewer] { return viewer.showsPicture() && !viewer.isComparing(); });
    actions.bind(Act::Histogram, [&] { viewer.showHistogram(actions[Act::Histogram]->isChecked()); });
    actions.bind(
        Act::CopyValue,
        [&] {
            const QStringList texts = viewer.view().valueTexts();
            QGuiApplication::clipboard()->setText(texts.join('\n'));
            context.say(Actions::tr("Copied: %1").arg(texts.join("; ")));
        },
        [&viewer] { return viewer.showsPicture() && !viewer.view().valueTexts().isEmpty(); });
    bindLook(actions, viewer);
    bindTools(actions, viewer);
    bindFrames(actions, viewer.frameBar());
    fillToolBar(actions, viewer.toolBar());
}

} // namespace tessera::ui

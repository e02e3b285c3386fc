#include "ui/window/main_window.h"

#include "ui/bar/bar_commands.h"
#include "ui/bar/bar_panel.h"
#include "ui/browser/browser_panel.h"
#include "ui/browser/gallery_panel.h"
#include "ui/browser/quick_open.h"
#include "ui/common/dialogs.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/editor/compare/compare_commands.h"
#include "ui/editor/convert/convert_commands.h"
#include "ui/editor/entries/edit_commands.h"
#include "ui/editor/entries/history_panel.h"
#include "ui/editor/entries/properties_panel.h"
#include "ui/editor/import/external_editor.h"
#include "ui/editor/import/import_commands.h"
#include "ui/editor/problems/check_commands.h"
#include "ui/editor/problems/problems_panel.h"
#include "ui/export/export_commands.h"
#include "ui/export/scratch_folder.h"
#include "ui/mod/filter_marks.h"
#include "ui/mod/loose_sprites.h"
#include "ui/mod/missing_pictures.h"
#include "ui/mod/mod_commands.h"
#include "ui/mod/mod_overview.h"
#include "ui/mod/own_copies.h"
#include "ui/mod/repairs.h"
#include "ui/mod/use_warning.h"
#include "ui/mod/used_by_panel.h"
#include "ui/saving/draft_keeper.h"
#include "ui/saving/save_commands.h"
#include "ui/units/icon_commands.h"
#include "ui/units/live_art.h"
#include "ui/units/model_links.h"
#include "ui/units/model_panel.h"
#include "ui/viewer/text_view.h"
#include "ui/viewer/viewer_panel.h"
#include "ui/window/banner.h"
#include "ui/window/centre.h"
#include "ui/window/drop_handler.h"
#include "ui/window/file_commands.h"
#include "ui/window/help.h"
#include "ui/window/manual_window.h"
#include "ui/window/panels.h"
#include "ui/window/place_commands.h"
#include "ui/window/preferences.h"
#include "ui/window/status_bar.h"
#include "ui/window/view_commands.h"
#include "ui/window/welcome_page.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QKeyEvent>
#include <QMenuBar>
#include <QScopedValueRollback>
#include <QScreen>
#include <QStackedWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace tessera::ui {

namespace {

QWidget* stacked(const QList<QWidget*>& parts, int stretching) {
    auto* whole = new QWidget;
    auto* column = new QVBoxLayout(whole);
    column->setContentsMargins({});
    column->setSpacing(0);
    for (QWidget* part : parts)
        column->addWidget(part);
    column->setStretch(stretching, 1);
    return whole;
}

} // namespace

MainWindow::MainWindow()
    : context_{this,
               jobs_,
               disk_,
               documents_,
               tree_,
               workspace_,
               opener_,
               facts_,
               selection_,
               [this](const QString& message) { statusBar()->showMessage(message, 10'000); },
               [this](const QStringList& lines) { banner_->showWarnings(lines); }},
      actions_(*this, *menuBar()), scratch_(std::make_unique<ScratchFolder>(jobs_)),
      commands_(std::make_unique<QObject>()) {
    buildLayout();
    addCommands();
    bindOwnActions();
    connect(&jobs_, &Jobs::failed, this, [this](const Error& error) { Dialogs::showWarning(this, errorText(error)); });
    connect(&selection_, &Selection::picked, this, &MainWindow::followState);
    connect(&tree_, &RowTree::changed, this, &MainWindow::followState);
    connect(&viewer(), &ViewerPanel::subjectChanged, this, &MainWindow::followState);
    connect(&documents_, &Documents::statusChanged, this, &MainWindow::followState);
    connect(&viewer().view(), &TileView::pointed, this, [this] {
        actions_[Act::CopyValue]->setEnabled(viewer().showsPicture() && !viewer().view().valueTexts().isEmpty());
    });
    connect(problems_, &ProblemsPanel::selectionChanged, this, [this] { actions_.refresh(); });

    // Leaves room for the frame.
    resize(QSize(1400, 860).boundedTo(screen()->availableSize() - QSize(16, 48)));
    restoreGeometry(settings::get(settings::geometry).toByteArray());

    followState();
}

MainWindow::~MainWindow() {
    // Widgets would otherwise outlive the members that they refer to.
    viewer().disconnect();
    for (const QObject* part : std::initializer_list<const QObject*>{&selection_, &workspace_, &tree_, &documents_})
        part->disconnect();
    commands_.reset();
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    qDeleteAll(findChildren<QDockWidget*>());
    delete statusBar();
    delete pages_;
}

ViewerPanel& MainWindow::viewer() const {
    return centre_->viewer();
}

void MainWindow::buildLayout() {
    mods_ = new OpenMods(context_);
    mods_->setParent(commands_.get());
    browser_ = new BrowserPanel(context_);

    problems_ = new ProblemsPanel(context_, {actions_[Act::Check], actions_[Act::Repair], actions_[Act::MakeIcon]});
    bar_ = new BarPanel(context_, actions_, *mods_);
    auto* art = new LiveArt(context_, *mods_);
    art->setParent(commands_.get());
    model_ = new ModelPanel(context_, actions_, *mods_, *art);
    auto* overview = new ModOverview(context_, actions_, *mods_, *problems_);
    centre_ = new Centre(context_, actions_, overview, model_, bar_);
    connect(overview, &ModOverview::filterWanted, browser_, &BrowserPanel::setFilter);
    connect(mods_, &OpenMods::changed, &viewer(), &ViewerPanel::followRole);
    // Painting asks for the thumbnails that are outdated.
    for (QWidget* rows : std::initializer_list<QWidget*>{browser_, &centre_->gallery()})
        connect(art, &LiveArt::changed, rows, qOverload<>(&QWidget::update));

    saveFlow_ = new SaveFlow(context_);
    saveFlow_->setParent(commands_.get());
    banner_ = new Banner(context_, actions_, *saveFlow_);
    setCentralWidget(pages_ = new QStackedWidget);
    pages_->addWidget(new WelcomePage(context_, actions_, *mods_));
    pages_->addWidget(stacked({banner_, centre_}, 1));

    usedBy_ = new UsedByPanel(context_, *mods_,
                              {actions_[Act::CompareHidden], actions_[Act::CopyIntoMod], actions_[Act::UvLayout]});
    auto* facts = new PropertiesPanel(context_);
    facts->setMinimumHeight(130);
    // With Problems below it on a small screen, there is no room for both parts.
    QWidget* properties = Dialogs::scrolling(stacked({facts, usedBy_}, 0));
    properties->setFocusPolicy(Qt::NoFocus);
    panels_ = std::make_unique<Panels>(*this, actions_.menu(Menu::Panels),
                                       Panels::Contents{browser_, properties, new HistoryPanel(context_), problems_});
    buildToolBar();
    auto* status = new StatusBar(jobs_, actions_, viewer());
    setStatusBar(status);
    connect(problems_, &ProblemsPanel::countsChanged, status, &StatusBar::showProblemCounts);
    connect(status, &StatusBar::problemsClicked, this, [this] { panels_->toggleProblems(); });
}

void MainWindow::buildToolBar() {
    toolBar_ = addToolBar(tr("Tool Bar"));
    toolBar_->setObjectName("toolbar");
    toolBar_->setMovable(false);
    toolBar_->setIconSize({16, 16});
    toolBar_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    const std::vector<std::vector<Act>> groups{{Act::Open, Act::Save},
                                               {Act::Undo, Act::Redo},
                                               {Act::Import, Act::Export},
                                               {Act::Repack, Act::Check},
                                               {Act::Gallery, Act::Picture, Act::CommandBar, Act::Split},
                                               {Act::MergedView}};
    for (const std::vector<Act>& group : groups) {
        if (&group != &groups.front())
            toolBar_->addSeparator();
        for (const Act act : group)
            toolBar_->addAction(actions_[act]);
    }
    actions_.menu(Menu::Panels).addAction(toolBar_->toggleViewAction());
}

void MainWindow::resizeEvent(QResizeEvent* event) {
    // In a narrow window the familiar buttons lose their words, so that none is cut off.
    const bool isNarrow = width() < 170 * fontMetrics().averageCharWidth();
    for (const Act act : {Act::Open, Act::Save, Act::Undo, Act::Redo, Act::Import, Act::Export, Act::Split})
        actions_[act]->setPriority(isNarrow ? QAction::LowPriority : QAction::NormalPriority);
    QMainWindow::resizeEvent(event);
}

void MainWindow::addCommands() {
    const auto own = [this](auto* commands) {
        commands->setParent(commands_.get());
        return commands;
    };
    saving_ = own(new SaveCommands(context_, actions_, *saveFlow_));
    files_ = own(new FileCommands(context_, actions_, *saving_));
    own(new EditCommands(context_, actions_, viewer()));
    auto* imports = own(new ImportCommands(context_, actions_, *scratch_));
    auto* exports = own(new ExportCommands(context_, actions_, viewer(), *scratch_));
    own(new ConvertCommands(context_, actions_));
    own(new CheckCommands(context_, actions_, *problems_));
    auto* comparing = own(new CompareCommands(context_, actions_, viewer()));
    auto* mods = own(new ModCommands(context_, actions_, *mods_, *problems_));
    auto* pictures = own(new MissingPictures(context_, *mods_, *problems_, *imports));
    auto* bar = own(new BarCommands(context_, actions_, *bar_, {*mods_, *imports, *exports, *pictures}));
    own(new Repairs(context_, actions_, *mods_, *problems_));
    own(new UseWarning(context_, *mods_));
    own(new LooseSprites(context_));
    own(new FilterMarks(context_, *mods_));
    auto* editor = own(new ExternalEditor(context_, *scratch_));
    auto* copies = own(new OwnCopies(context_, actions_, *mods_, *editor, *saveFlow_));
    own(new IconCommands(context_, actions_, *mods_, *problems_, *imports));
    linkModels(*mods, *copies, *exports);
    own(new DropHandler(context_, *browser_, *centre_, *imports));
    drafts_ = own(new DraftKeeper(context_));
    drafts_->offerLeftovers();
    bindViewCommands(context_, actions_, viewer());
    bindPlaceCommands(context_, actions_);

    for (const auto& [title, condition] : FilterMarks::conditions())
        browser_->offerCondition(title, condition);
    connect(mods, &ModCommands::compared, comparing,
            [comparing](const NodePtr& row, const QString& otherPlace, const std::vector<Difference>& differences) {
                comparing->show(row, otherPlace, differences);
            });
    connect(bar, &BarCommands::lineWanted, mods, &ModCommands::showLine);
    connect(bar, &BarCommands::toggled, centre_, &Centre::toggleBar);
    connect(mods, &ModCommands::editorWanted, copies, [copies](const NodePtr& row) { copies->editExternally(row); });
    connect(usedBy_, &UsedByPanel::lineWanted, mods, &ModCommands::showLine);
    connect(browser_, &BrowserPanel::dragRequested, exports, &ExportCommands::startDrag);
    connect(browser_, &BrowserPanel::menuRequested, this, &MainWindow::showEntryMenu);
    connect(browser_, &BrowserPanel::firstMatchWanted, centre_, &Centre::openFirstMatch);
    connect(&centre_->gallery(), &GalleryPanel::dragRequested, exports, &ExportCommands::startDrag);
    connect(&centre_->gallery(), &GalleryPanel::menuRequested, this, &MainWindow::showEntryMenu);
    connect(&workspace_, &Workspace::opened, centre_, qOverload<>(&QWidget::setFocus), Qt::QueuedConnection);
    connect(problems_, &ProblemsPanel::nodeWanted, browser_, &BrowserPanel::reveal);
    connect(problems_, &ProblemsPanel::attentionWanted, this, [this] { panels_->showProblems(); });
    connect(banner_, &Banner::subjectLeft, statusBar(), &QStatusBar::clearMessage);
    // A message would be gone with the next click.
    auto* unprotected = new QLabel(tr("Edits not protected against a crash"));
    unprotected->setContentsMargins(6, 0, 6, 0);
    statusBar()->addPermanentWidget(unprotected);
    unprotected->hide();
    connect(&drafts(), &DraftKeeper::failingChanged, unprotected, &QLabel::setVisible);
    viewer().view().setContextMenuPolicy(Qt::CustomContextMenu);
    connect(&viewer().view(), &QWidget::customContextMenuRequested, this,
            [this](const QPoint& at) { showEntryMenu(viewer().view().mapToGlobal(at)); });
}

void MainWindow::linkModels(ModCommands& mods, OwnCopies& copies, ExportCommands& exports) {
    auto* links = new ModelLinks(context_, *mods_);
    links->setParent(commands_.get());
    const auto show = [this, links](const Location& file) {
        links->withRowOf(file, [this](const NodePtr& row) {
            browser_->reveal(row);
            centre_->setFocus();
        });
    };
    connect(&mods, &ModCommands::modelWanted, links, show);
    connect(model_, &ModelPanel::textureWanted, links, show);
    connect(model_, &ModelPanel::editorWanted, links, [this, links, &copies](const Location& texture, bool isOfAlpha) {
        links->withRowOf(texture, [this, &copies, isOfAlpha, model = selection_.current()](const NodePtr& row) {
            // Opening a texture that had no row has selected it.
            if (selection_.current() != model && model->parent)
                selection_.set(model);
            OwnCopies::canEditExternally(*row) ? copies.editExternally(row, isOfAlpha)
                                               : context_.say(tr("%1 cannot be edited here.").arg(row->label));
        });
    });
    connect(model_, &ModelPanel::menuRequested, this, &MainWindow::showEntryMenu);
    connect(model_, &ModelPanel::dragRequested, &exports,
            [this, &exports] { exports.dragOut(Picked(model_->shownPicture())); });
    exports.setShownModel([this] { return model_->shownPicture(); });
    viewer().setMoreViews(std::bind_front(&ModelLinks::uvViewsOf, links));
    actions_.bind(
        Act::UvLayout,
        [this] {
            viewer().toggleView(ModelLinks::uvView);
            centre_->open(NodePtr(selection_.current()));
        },
        [this, links] {
            return selection_.current() &&
                   !links->uvViewsOf(*selection_.current(), selection_.current()->content()).empty();
        });
    connect(mods_, &OpenMods::changed, links, [this] { actions_.refresh(); });
}

void MainWindow::bindOwnActions() {
    const auto isAnythingOpen = [this] { return !tree_.root().children.empty(); };
    actions_.bind(Act::Quit, [this] { close(); });
    actions_.bind(
        Act::SelectAll, [this] { centre_->gallery().selectAll(); }, isAnythingOpen);
    actions_.bind(
        Act::Filter,
        [this] {
            if (TextView* text = viewer().shownText(); text && text->isAncestorOf(focusWidget()))
                return text->focusSearch();
            panels_->showBrowser();
            browser_->focusFilter();
        },
        isAnythingOpen);
    actions_.bind(
        Act::GoToEntry,
        [this] {
            if (QuickOpen dialog(context_); dialog.exec() == QDialog::Accepted && dialog.chosen()) {
                browser_->reveal(dialog.chosen());
                centre_->setFocus();
            }
        },
        isAnythingOpen);
    actions_.bind(
        Act::Problems, [this] { problems_->takeFocus(); }, isAnythingOpen);
    actions_.bind(Act::Preferences, [this] { PreferencesDialog(this).exec(); });
    actions_.bind(Act::Manual, [this] { ManualWindow::showFor(this, *menuBar()); });
    actions_.bind(Act::Shortcuts, [this] { Help::showShortcuts(this, *menuBar()); });
    actions_.bind(Act::About, [this] { Help::showAbout(this); });
}

void MainWindow::showEntryMenu(const QPoint& screenPosition) {
    const std::vector<std::vector<Act>> groups{{Act::MakeIcon, Act::CompareSelected, Act::CompareSaved, Act::Export,
                                                Act::Copy, Act::CopyValue, Act::Paste, Act::Import},
                                               {Act::Replace, Act::EditExternally, Act::EditAlpha, Act::Convert,
                                                Act::CopyIntoMod, Act::Rename, Act::Delete, Act::MoveUp, Act::MoveDown},
                                               {Act::CommandBar, Act::CopyName, Act::CopyPath, Act::ShowInFolder},
                                               {Act::Save, Act::Close}};
    QMenu menu;
    const auto fill = [&] {
        menu.clear();
        for (const std::vector<Act>& group : groups) {
            menu.addSeparator();
            for (const Act act : group)
                if (actions_[act]->isEnabled())
                    menu.addAction(actions_[act]);
        }
    };
    fill();
    // The click has only begun to open its file, which may bring further choices.
    for (const Act act : groups[1])
        connect(actions_[act], &QAction::enabledChanged, &menu, fill, Qt::QueuedConnection);
    menu.exec(screenPosition);
}

void MainWindow::followState() {
    const bool isAnythingOpen = !tree_.root().children.empty();
    pages_->setCurrentIndex(isAnythingOpen ? 1 : 0);
    panels_->setVisible(isAnythingOpen);
    const Document* document = selection_.documentToSave();
    if (document && !document->isModified())
        document = selection_.document();
    // Qt would take "[*]" in a name for its place holder.
    QString name = document ? document->name() : selection_.current() ? selection_.current()->title() : QString();
    name.replace("[*]", "[*][*]");
    // The mark stands by the name only when it is about that file.
    setWindowTitle(name.isEmpty() ? "Tessera[*]"
                                  : name + (document && document->isModified() ? "[*] — Tessera" : " — Tessera[*]"));
    setWindowModified(documents_.isAnyModified());
    actions_.refresh();
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    if (const QString reason = actions_.whyKeyIsDisabled(event->keyCombination()); !reason.isEmpty())
        context_.say(reason);
    QMainWindow::keyPressEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    commitTypedValue();
    const auto isUnfinished = [](const Document* each) { return each->isModified() || each->isBusy(); };
    if (!mayClose_ && std::ranges::any_of(documents_.all(), isUnfinished)) {
        event->ignore();
        return saving_->resolveUnsaved([this] { return documents_.all(); },
                                       [this] {
                                           // At once, so that no edit can come between.
                                           const QScopedValueRollback allowed(mayClose_, true);
                                           close();
                                       });
    }
    settings::set(settings::geometry, saveGeometry());
    panels_->remember();
    files_->rememberSession();
}

} // namespace tessera::ui

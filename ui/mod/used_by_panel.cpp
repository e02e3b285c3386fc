#include "ui/mod/used_by_panel.h"

#include "core/archive/format.h"
#include "core/archive/game_textures.h"
#include "ui/common/text.h"
#include "ui/mod/merged_rows.h"
#include "ui/model/selection.h"

#include <QAction>
#include <QLabel>
#include <QListWidget>
#include <QStyledItemDelegate>
#include <QToolButton>
#include <QVBoxLayout>

namespace tessera::ui {

namespace {

/// What the mod's notes say about whether the game takes that texture.
QStringList notesOn(const Location& texture, const Problems& problems) {
    const std::string stem = withoutSuffix(texture.fileName());
    QStringList notes;
    for (const Problem& problem : problems) {
        const bool isItsTwin = problem.code.starts_with("texture-twins") && isGameTexture(texture.fileName()) &&
                               liesInTextureFolder(texture.text()) &&
                               equalsIgnoringCase(withoutSuffix(baseName(problem.file)), stem);
        if (isItsTwin || (problem.code == "not-loaded" && problem.file == texture.text()))
            notes << sentence(shown(problem.message));
    }
    return notes;
}

class WrappingDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QString displayText(const QVariant& value, const QLocale& locale) const override {
        return wrappable(QStyledItemDelegate::displayText(value, locale));
    }
};

} // namespace

UsedByPanel::UsedByPanel(const Context& context, const OpenMods& mods, const Buttons& buttons)
    : context_(context), mods_(mods), source_(plainLabel()), compare_(new QToolButton), copy_(new QToolButton),
      uvLayout_(new QToolButton), heading_(plainLabel()), list_(new QListWidget), finding_(context.jobs) {
    for (const auto& [button, action] :
         {std::pair{compare_, buttons.compareHidden}, {copy_, buttons.copyIntoMod}, {uvLayout_, buttons.uvLayout}}) {
        button->setDefaultAction(action);
        button->setToolButtonStyle(Qt::ToolButtonTextOnly);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }
    QFont bold = font();
    bold.setBold(true);
    heading_->setFont(bold);
    source_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    list_->setAccessibleName(tr("Used by"));
    list_->setItemDelegate(new WrappingDelegate(list_));
    list_->setWordWrap(true);
    list_->setSpacing(2);
    list_->setResizeMode(QListView::Adjust);
    list_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    list_->setAlternatingRowColors(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setTextElideMode(Qt::ElideNone);
    list_->viewport()->setCursor(Qt::PointingHandCursor);
    auto* layout = new QVBoxLayout(this);
    auto* rule = new QFrame;
    rule->setFrameStyle(QFrame::HLine | QFrame::Sunken);
    layout->setContentsMargins(9, 0, 9, 6);
    for (QWidget* part : std::initializer_list<QWidget*>{rule, source_, compare_, copy_, heading_, list_, uvLayout_})
        layout->addWidget(part);
    hide();
    for (const auto signal : {&QListWidget::itemClicked, &QListWidget::itemActivated})
        connect(list_, signal, this, [this](QListWidgetItem* item) { Q_EMIT lineWanted(uses_[list_->row(item)]); });
    connect(&context.selection, &Selection::picked, this, &UsedByPanel::refresh);
    connect(&context.selection, &Selection::contentChanged, this, &UsedByPanel::refresh);
    connect(&mods, &OpenMods::changed, this, &UsedByPanel::refresh);
}

void UsedByPanel::refresh() {
    finding_.cancel();
    const Mod* mod = mods_.current();
    const NodePtr& node = context_.selection.current();
    if (!mod || !mod->uses() || (!node->entry() && node->kind != Node::Kind::File) ||
        context_.selection.nodes().size() > 1)
        return hide();
    const bool isPart = node->entry() && !node->entry()->isFile();
    const Location location = isPart ? node->owningArchive().location() : node->location();
    finding_.run(
        {},
        [uses = mod->uses(), location, unsaved = mod->unsavedFiles(),
         sprite = isPart && node->owningArchive().format().isAtlas() ? node->entry()->name : ""](Progress&) {
            const auto path = uses->install().layers()->gamePathOf(location);
            Findings findings{path ? uses->install().find(*path) : game::Hits()};
            // A file whose removal is not saved yet hides nothing.
            std::erase_if(findings.hits, [&](const game::Hit& hit) {
                const auto change = unsaved.find(hit.location.file);
                return change != unsaved.end() && !change->second.after;
            });
            if (!sprite.empty())
                findings.uses = uses->ofSprite(sprite, withoutSuffix(location.fileName()));
            else if (path && codecOfSuffix(*path))
                findings.uses = uses->ofTexture(*path);
            findings.isAtlasImage = path && codecOfSuffix(*path) && uses->atlasWithFile(*path);
            return findings;
        },
        [this, location, isComplete = mod->uses()->install().chain().isComplete()](const Findings& findings) {
            present(findings, location, isComplete);
        });
}

void UsedByPanel::present(const Findings& findings, const Location& location, bool isComplete) {
    const game::Hits& hits = findings.hits;
    const auto own = std::ranges::find(hits, location, &game::Hit::location);
    QStringList lines;
    const NodePtr& node = context_.selection.current();
    const bool isInEditedMeg =
        location.isMember() && node && node->entry() && node->owningArchive().document->isModified();
    if (node && node->origin() && node->origin()->unsaved)
        lines << tr("From %1").arg(node->origin()->text);
    else if (own == hits.end() && isInEditedMeg)
        lines << tr("Whether the game loads this file shows once its MEG is saved.");
    else if (own == hits.end())
        lines << tr("The game does not load this file.");
    else
        lines << (own == hits.begin() ? tr("From %1").arg(originOf(*own))
                                      : tr("Hidden by %1").arg(originOf(hits.front())));
    for (auto below = own; below != hits.end() && ++below != hits.end();)
        lines << tr("Hides %1").arg(originOf(*below));
    compare_->setVisible(lines.size() > 1);
    copy_->setVisible(copy_->isEnabled());
    uvLayout_->setVisible(uvLayout_->isEnabled());
    if (const Mod* mod = mods_.current())
        lines << notesOn(location, mod->problems());
    source_->setText(wrappable(lines.join('\n')));

    uses_ = findings.uses.value_or(std::vector<game::Use>());
    heading_->setText(!uses_.empty()          ? tr("Used by (%L1)").arg(uses_.size())
                      : findings.isAtlasImage ? tr("The image of an atlas that the game loads")
                      : isComplete            ? tr("No XML or model names it")
                                   : tr("The mod does not name it. A game or parent that was not found might."));
    heading_->setVisible(findings.uses.has_value());
    list_->clear();
    for (const game::Use& use : uses_)
        (new QListWidgetItem(useText(use).replace(": ", "\n"), list_))
            ->setToolTip(plainToolTip(useText(use) + "\n" + shown(use.path)));
    list_->setVisible(!uses_.empty());
    // Up to a third of the panel, so that the properties above keep their room.
    int height = 2 * list_->frameWidth() + fontMetrics().height();
    for (int row = 0; row < std::min(list_->count(), 8); ++row)
        height += list_->sizeHintForRow(row) + 2 * list_->spacing();
    list_->setFixedHeight(std::min(height, parentWidget()->height() / 3));
    show();
}

} // namespace tessera::ui

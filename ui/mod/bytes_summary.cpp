#include "ui/mod/bytes_summary.h"

#include "core/tasks/mod_duplicates.h"
#include "ui/common/text.h"
#include "ui/mod/texture_kinds.h"
#include "ui/model/facts_fetcher.h"

#include <QGridLayout>
#include <QLabel>
#include <QPushButton>

namespace tessera::ui {
namespace {

QString kindOf(const Node& file) {
    const std::string suffix = suffixOf(file.label.toStdString());
    if (codecOfSuffix(file.label.toStdString()))
        return BytesSummary::tr("Pictures");
    if (suffix == ".alo" || suffix == ".ala")
        return BytesSummary::tr("Models and animations");
    if (suffix == ".wav" || suffix == ".mp3" || suffix == ".bik")
        return BytesSummary::tr("Sound and film");
    return suffix == ".ted"   ? BytesSummary::tr("Maps")
           : suffix == ".meg" ? BytesSummary::tr("MEGs")
                              : BytesSummary::tr("Other files");
}

} // namespace

BytesSummary::BytesSummary(const Context& context, const OpenMods& mods)
    : context_(context), mods_(mods), heading_(headingLabel({}, 1.2)), kinds_(plainLabel()), limits_(plainLabel()),
      comparing_(context.jobs), measuring_(context.jobs) {
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->setVerticalSpacing(4);
    layout->addWidget(heading_, 0, 0, 1, 4);
    layout->addWidget(kinds_, 1, 0, 1, 4);
    for (const auto& [condition, title] : {std::pair{isUncompressed, tr("Uncompressed")},
                                           {isWithoutMips, tr("Without mips")},
                                           {isIdentical, tr("Identical")},
                                           {isUnreferenced, tr("Named by nothing")}}) {
        const int index = static_cast<int>(leads_.size());
        const Lead lead = leads_[condition] = {new QPushButton(title), plainLabel()};
        lead.button->setToolTip(tr("Show these textures"));
        lead.figures->setAccessibleName(title);
        connect(lead.button, &QPushButton::clicked, this,
                [this, text = QString("%1 %2").arg(isOwn, condition)] { Q_EMIT filterWanted(text); });
        layout->addWidget(lead.button, 2 + index / 2, index % 2 * 2);
        layout->addWidget(lead.figures, 2 + index / 2, index % 2 * 2 + 1);
        layout->setColumnStretch(index % 2 * 2 + 1, 1);
    }
    layout->addWidget(limits_, 4, 0, 1, 4);
    limits_->setForegroundRole(QPalette::PlaceholderText);
    connect(&context.facts, &FactsFetcher::arrived, this, &BytesSummary::refresh);
}

void BytesSummary::refresh() {
    const Mod* mod = mods_.current();
    if (!isVisible() || !mod || !mod->install())
        return;
    Nodes files, textures;
    lacksMembers_ = false;
    mod->top()->forEach([&](Node& row) {
        if (!isOwnFile(row))
            return;
        lacksMembers_ |= !mod->isMerged() && row.isUnopened() && row.label.endsWith(u".meg", Qt::CaseInsensitive);
        if (row.kind == Node::Kind::File)
            files.push_back(row.shared_from_this());
        if (isTexture(row))
            textures.push_back(row.shared_from_this());
    });
    std::erase_if(files, [](const NodePtr& row) { return !row->content(); });
    context_.facts.fetch(files);
    context_.facts.fetch(textures);
    measureAtlasImages(files);
    showTotals(files);
    findIdentical(textures);
    showLead(isUncompressed, textures, isUncompressedTexture);
    showLead(isWithoutMips, textures, isTextureWithoutMips);
    showLead(isIdentical, textures, [&](const Node& row) { return identical_.contains(row.content()->id); });
    showLead(isUnreferenced, textures, unreferencedTexturesOf(*mod));
    QStringList limits = shownLines(mod->unreferenced().textureWarnings);
    if (lacksMembers_)
        limits.prepend(tr("The textures in a MEG are counted once you open it, or press F6."));
    limits_->setText(limits.join(' '));
}

void BytesSummary::showTotals(const Nodes& files) {
    std::map<QString, std::uint64_t> byKind;
    std::uint64_t total = atlasImageBytes_;
    if (atlasImageBytes_ > 0)
        byKind[tr("Pictures")] = atlasImageBytes_;
    for (const NodePtr& file : files) {
        const std::uint64_t bytes = file->facts ? file->facts->bytes : 0;
        byKind[kindOf(*file)] += bytes;
        total += bytes;
    }
    std::vector<std::pair<QString, std::uint64_t>> largestFirst(byKind.begin(), byKind.end());
    std::ranges::stable_sort(largestFirst, std::greater(), &std::pair<QString, std::uint64_t>::second);
    QStringList parts;
    for (const auto& [kind, bytes] : largestFirst)
        parts << kind + ": " + shown(byteCountText(bytes)).replace(' ', QChar::Nbsp);
    heading_->setText(tr("Its own files take %1").arg(shown(byteCountText(total))));
    kinds_->setText(parts.join("  ·  "));
}

void BytesSummary::showLead(const char* condition, const Nodes& textures,
                            const std::function<bool(const Node&)>& isAmong) {
    std::size_t count = 0;
    std::uint64_t bytes = 0;
    bool isKnown = condition != std::string_view(isIdentical) || !comparing_.isRunning();
    for (const NodePtr& row : textures) {
        isKnown &= row->facts.has_value();
        if (row->facts && isAmong(*row)) {
            ++count;
            bytes += row->facts->bytes;
        }
    }
    const Lead& lead = leads_.at(condition);
    lead.button->setEnabled(count > 0);
    lead.figures->setText(
        !isKnown ? tr("Reading…")
        : count == 0
            ? (lacksMembers_ ? tr("None outside the MEGs") : tr("No texture"))
            : (count == 1 ? tr("1 texture, %1") : tr("%L1 textures, %2").arg(count)).arg(shown(byteCountText(bytes))));
}

void BytesSummary::measureAtlasImages(const Nodes& files) {
    std::vector<Location> atlases;
    for (const NodePtr& file : files)
        if (file->holdsEntries() && file->as<OpenableNode>()->format->isAtlas())
            atlases.push_back(file->location());
    const game::InstallPtr& install = mods_.current()->install();
    if (std::exchange(measuredIn_, install).lock() == install && atlases.size() == measuredAtlases_)
        return;
    measuredAtlases_ = atlases.size();
    measuring_.run(
        {},
        [atlases](Progress&) {
            std::uint64_t bytes = 0;
            for (const Location& atlas : atlases) {
                const StoredArchive stored = openStored(atlas);
                for (const std::string& role : stored.archive->format().imageSuffixes)
                    if (const StoredArchive::Part* image = stored.part(role); image && image->bytes)
                        bytes += image->bytes->size();
            }
            return bytes;
        },
        [this](std::uint64_t bytes) {
            atlasImageBytes_ = bytes;
            refresh();
        },
        // Problems says what is wrong with it.
        [](const Error&) {});
}

void BytesSummary::findIdentical(const Nodes& textures) {
    Entries contents(textures.size());
    std::ranges::transform(textures, contents.begin(), &Node::content);
    if (std::exchange(compared_, contents) == contents)
        return;
    comparing_.run(
        {}, [contents](Progress& progress) { return identicalFiles(contents, progress); },
        [this](const std::vector<Entries>& groups) {
            identical_.clear();
            for (const Entries& group : groups)
                std::ranges::transform(group, std::inserter(identical_, identical_.end()), &Entry::id);
            refresh();
        });
}

} // namespace tessera::ui

#include "ui/model/search.h"

#include "core/archive/game_textures.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {
namespace {

bool isSeparator(QChar letter) {
    return letter == '_' || letter == '-' || letter == ' ';
}

bool startsWithWord(QStringView name, QStringView word) {
    qsizetype at = 0;
    for (qsizetype i = 0; i < word.size(); ++i) {
        const bool isInside = i > 0 && i + 1 < word.size();
        if (isSeparator(word[i]) && isInside)
            continue;
        while (i > 0 && !isSeparator(word[i]) && at < name.size() && isSeparator(name[at]))
            ++at;
        if (at == name.size() ||
            (isSeparator(word[i]) ? !isSeparator(name[at]) : name[at].toCaseFolded() != word[i].toCaseFolded()))
            return false;
        ++at;
    }
    return true;
}

enum class Rank { Unit, Sprite, Texture, Entry, Other };

Rank rankOf(const Node& row) {
    if (row.kind == Node::Kind::Unit)
        return Rank::Unit;
    const bool isPart = row.entry() && !row.entry()->isFile();
    const std::string place = (isPart ? row.owningArchive().location() : row.location()).text();
    if (isPart)
        return liesInTextureFolder(place) ? Rank::Sprite : Rank::Entry;
    const auto* top = row.top().as<FolderNode>();
    const bool isLoaded = liesInTextureFolder(place) && isGameTexture(place) && !(top && top->ignored.contains(place));
    return isLoaded ? Rank::Texture : Rank::Other;
}

} // namespace

bool containsWord(QStringView name, QStringView word) {
    for (qsizetype start = 0; start < name.size(); ++start)
        if (startsWithWord(name.mid(start), word))
            return true;
    return false;
}

void rankByUse(Nodes& rows) {
    std::map<Rank, Nodes> ranks;
    // The sprites of an atlas are many, and share their rank.
    const Node* lastAtlas = nullptr;
    Rank rank = Rank::Other;
    for (NodePtr& row : rows) {
        const bool isSprite = row->entry() && row->entry()->position;
        if (!isSprite || row->parent != lastAtlas)
            rank = rankOf(*row);
        lastAtlas = isSprite ? row->parent : nullptr;
        ranks[rank].push_back(std::move(row));
    }
    rows.clear();
    for (auto& [each, ranked] : ranks)
        std::ranges::move(ranked, std::back_inserter(rows));
}

} // namespace tessera::ui

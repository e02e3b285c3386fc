#include "ui/model/filter.h"

#include "core/archive/format.h"
#include "ui/common/text.h"
#include "ui/model/search.h"

namespace tessera::ui {
namespace {

/// "64x32" is exact; "64", ">64" and "<64" speak of the longer side.
bool meetsSize(Size size, const QString& wanted) {
    const int longer = std::max(size.width, size.height);
    if (wanted.contains('x'))
        return size == Size{wanted.section('x', 0, 0).toInt(), wanted.section('x', 1).toInt()};
    if (wanted.startsWith('>'))
        return longer > wanted.mid(1).toInt();
    return !size.empty() && (wanted.startsWith('<') ? longer < wanted.mid(1).toInt() : longer == wanted.toInt());
}

bool meetsFormat(const Node& node, const QString& wanted) {
    const bool isPart = node.entry() && !node.entry()->isFile();
    const QString format =
        isPart ? shown(node.owningArchive().format().suffix) : shown(suffixOf(node.label.toStdString()));
    return format == "." + wanted || (node.facts && shown(node.facts->encoding).contains(wanted, Qt::CaseInsensitive));
}

bool meets(const Node& node, const QString& condition, const Filter::Marks& marks) {
    if (condition.startsWith("size:"))
        return meetsSize(node.facts ? node.facts->size : node.entry() ? node.entry()->size : Size(), condition.mid(5));
    if (condition.startsWith("format:"))
        return meetsFormat(node, condition.mid(7));
    const auto mark = marks.find(condition);
    return mark != marks.end() && mark->second(node);
}

} // namespace

Filter::Filter(const QString& text) : text_(text) {
    for (const QString& word : text.split(' ', Qt::SkipEmptyParts).mid(0, 32)) {
        if (word.contains(':') &&
            QStringList{"size", "format", "has", "is"}.contains(word.section(':', 0, 0), Qt::CaseInsensitive))
            conditions_ << word.toLower();
        else
            words_ << word;
    }
}

void Filter::apply(Node& root, const Marks& marks) const {
    passes(root, 0, marks);
}

bool Filter::passes(Node& node, quint64 found, const Marks& marks) const {
    for (qsizetype i = 0; i < words_.size(); ++i)
        if (!(found >> i & 1) && containsWord(node.label, words_[i]))
            found |= 1ULL << i;
    // What was opened is the thing being searched, so its own name matches nothing below it.
    const quint64 inherited = node.parent && !node.isTopLevel() ? found : 0;
    bool holdsMatch = false;
    for (const NodePtr& child : node.children)
        holdsMatch |= passes(*child, inherited, marks);
    node.isMatch = found == (1ULL << words_.size()) - 1 && std::ranges::all_of(conditions_, [&](const QString& each) {
                       return (node.entry() || node.kind == Node::Kind::File) && meets(node, each, marks);
                   });
    node.passesFilter = node.isMatch || holdsMatch || node.isTopLevel();
    return node.passesFilter;
}

} // namespace tessera::ui

#include "ui/common/text.h"

#include "core/archive/format.h"
#include "core/rules/judging.h"

#include <QCoreApplication>
#include <QLabel>

namespace tessera::ui {

QString fromPath(const Path& path) {
    return QString::fromStdString(toUtf8(path));
}

Path toPath(const QString& text) {
    return tessera::toPath(text.toStdString()).make_preferred();
}

QString shown(std::string_view text) {
    return isPrintableAscii(text) ? QString::fromLatin1(text.data(), std::ssize(text))
                                  : QString::fromStdString(printable(text));
}

QString translated(const std::string& label) {
    return QCoreApplication::translate("core", label.c_str());
}

QString errorText(const Error& error) {
    const Remedy* remedy = error.remedy(Remedy::Kind::SetOption);
    if (!remedy)
        return shown(describe(error));
    for (const Format* format : formats())
        if (const auto option = std::ranges::find(format->packOptions, remedy->key, &Option::key);
            option != format->packOptions.end())
            return QCoreApplication::translate("Text", "%1. See the option “%2”.")
                .arg(shown(describe(error)), translated(option->label));
    return shown(describe(error));
}

QStringList shownLines(const std::vector<std::string>& lines) {
    QStringList texts;
    for (const std::string& line : lines)
        texts << shown(line);
    return texts;
}

QStringList shownLines(const Problems& problems) {
    return shownLines(linesOf(problems));
}

QString sentence(QString message) {
    message.replace(0, 1, message.left(1).toUpper());
    return message.endsWith('?') ? message : message + ".";
}

QString sizeText(Size size) {
    return size.empty() ? QString() : QString("%1 × %2").arg(size.width).arg(size.height);
}

QString wrappable(const QString& text) {
    constexpr int longestRun = 13;
    constexpr QChar invisibleSpace(0x200B);
    QString broken;
    int run = 0;
    for (const QChar letter : text) {
        const bool followsSeparator = !broken.isEmpty() && QStringView(u"_\\/").contains(broken.back());
        if (followsSeparator || letter == '.' ||
            (run >= longestRun && letter.isLetterOrNumber() && !letter.isLowSurrogate())) {
            broken += invisibleSpace;
            run = 0;
        }
        broken += letter;
        run = letter.isSpace() ? 0 : run + 1;
    }
    return broken;
}

QString plainToolTip(const QString& text) {
    return "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString plainMenuText(QString text) {
    return text.replace('&', "&&");
}

QLabel* plainLabel(const QString& text, QWidget* parent) {
    auto* label = new QLabel(parent);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QLabel* headingLabel(const QString& text, double scale) {
    QLabel* label = plainLabel(text);
    QFont font = label->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * scale);
    label->setFont(font);
    return label;
}

} // namespace tessera::ui

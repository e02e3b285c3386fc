#include "ui/common/text.h"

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
    return shown(describe(error));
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

} // namespace tessera::ui

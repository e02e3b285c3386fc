#pragma once

#include "core/image/geometry.h"
#include "core/io/error.h"
#include "core/io/problem.h"
#include "core/io/text.h"

#include <QString>
#include <QStringList>

class QLabel;
class QWidget;

/// Converts between core's text and Qt's. Qt interprets anything that looks like markup, so users' text passes through
/// here.
namespace tessera::ui {

QString fromPath(const Path& path);
Path toPath(const QString& text);
/// With control characters made visible.
QString shown(std::string_view text);
/// A label that core supplies, in the user's language if a translation has it.
QString translated(const std::string& label);
/// The error's text, with the label of the option that would avoid it.
QString errorText(const Error& error);
QStringList shownLines(const std::vector<std::string>& lines);
QStringList shownLines(const Problems& problems);
/// A message of core's, with a capital and a full stop.
QString sentence(QString message);
QString sizeText(Size size);

/// With invisible places to break a line at, since long names have no spaces.
QString wrappable(const QString& text);
QString plainToolTip(const QString& text);
QString plainMenuText(QString text);
/// Wraps, and never interprets its text.
QLabel* plainLabel(const QString& text = {}, QWidget* parent = nullptr);

/// Like plainLabel(), but bold and enlarged by `scale`.
QLabel* headingLabel(const QString& text, double scale);

} // namespace tessera::ui

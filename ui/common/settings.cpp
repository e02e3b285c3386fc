#include "ui/common/settings.h"

#include <QCoreApplication>
#include <QDir>
#include <QSettings>

namespace tessera::ui::settings {

QVariant get(const char* key, const QVariant& fallback) {
    return QSettings().value(key, fallback);
}

void set(const char* key, const QVariant& value) {
    // Owned by the application, which writes it out when idle, not at every change.
    static auto* const store = new QSettings(QCoreApplication::instance());
    store->setValue(key, value);
}

void addRecent(const QString& path) {
    QStringList paths = get(recent).toStringList();
    paths.removeAll(path);
    paths.prepend(path);
    set(recent, paths.mid(0, 8));
}

QString dataFolder() {
    const QDir program(QCoreApplication::applicationDirPath());
    return program.exists("samples") ? program.path() : QDir::cleanPath(program.filePath("../share/tessera"));
}

} // namespace tessera::ui::settings

#pragma once

#include <QStringList>
#include <QVariant>

/// What is remembered between runs. The keys and their meanings are part of what a release must keep reading.
namespace tessera::ui::settings {

constexpr const char* geometry = "window/geometry";
constexpr const char* layout = "window/layout";
constexpr const char* browserSplit = "window/browserSplit";
/// "system", "light" or "dark".
constexpr const char* theme = "window/theme";
constexpr const char* recent = "files/recent";
constexpr const char* lastFolder = "files/lastFolder";
constexpr const char* cacheMiB = "viewer/cacheMiB";
/// A program; empty for the system's choice.
constexpr const char* editor = "edit/externalEditor";

constexpr int defaultCacheMiB = 256;
/// Below this, one large screen's tiles could push one another out for ever.
constexpr int minimumCacheMiB = 224;

QVariant get(const char* key, const QVariant& fallback = {});
void set(const char* key, const QVariant& value);
void addRecent(const QString& path);

/// Where the samples, icons and translations were installed or built.
QString dataFolder();

} // namespace tessera::ui::settings

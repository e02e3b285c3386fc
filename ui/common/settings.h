#pragma once

#include <QStringList>
#include <QVariant>

/// What is remembered between runs. The keys and their meanings are part of what a release must keep reading.
namespace tessera::ui::settings {

constexpr const char* geometry = "window/geometry";
/// The panels of releases up to 1.2, which are read when there are no later ones.
constexpr const char* oldLayout = "window/layout";
constexpr const char* layout = "window/panels";

/// "system", "light" or "dark".
constexpr const char* theme = "window/theme";
constexpr const char* recent = "files/recent";
constexpr const char* lastFolder = "files/lastFolder";
/// What was open when the window last closed.
constexpr const char* lastSession = "files/lastSession";
/// The game that was last chosen for a mod.
constexpr const char* lastGame = "mods/lastGame";
/// By each mod's folder, a map of "merged", and of "game" and "parents" where the user has corrected those.
constexpr const char* modChoices = "mods/choices";
constexpr const char* thumbnailSide = "gallery/side";
constexpr const char* showsTable = "gallery/table";
constexpr const char* showsSubfolders = "gallery/subfolders";
constexpr const char* showsAllFiles = "gallery/allFiles";
/// "png", "tga", "bmp" or "dds"; empty leaves files as they are.
constexpr const char* dragFormat = "export/dragFormat";
constexpr const char* dragsOpaque = "export/dragOpaque";
/// The memory budget.
constexpr const char* cacheMiB = "viewer/cacheMiB";
/// A program; empty for the system's choice.
constexpr const char* editor = "edit/externalEditor";
/// What the paint program is given: "png", which is the default, "tga", "dds", or "stored" for the file as it is.
constexpr const char* paintFormat = "edit/paintFormat";
constexpr const char* textEditor = "edit/textEditor";

constexpr int defaultCacheMiB = 256;
/// Below this, one large screen's tiles would leave no room for anything else.
constexpr int minimumCacheMiB = 224;

QVariant get(const char* key, const QVariant& fallback = {});
void set(const char* key, const QVariant& value);
void addRecent(const QString& path);

/// Where the samples, icons and translations were installed or built.
QString dataFolder();

} // namespace tessera::ui::settings

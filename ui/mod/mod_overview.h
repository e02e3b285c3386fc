#pragma once

#include "ui/mod/open_mods.h"

#include <QScrollArea>

class QCommandLinkButton;
class QGridLayout;
class QLabel;

namespace tessera::ui {

class Actions;
class BytesSummary;
class ProblemsPanel;

/// What the centre shows for a mod's own row: what it builds on, and the ways to its parts.
class ModOverview : public QScrollArea {
    Q_OBJECT

public:
    ModOverview(const Context& context, const Actions& actions, const OpenMods& mods, ProblemsPanel& problems);

Q_SIGNALS:
    void filterWanted(const QString& text);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    struct FolderLink {
        QCommandLinkButton* button;
        /// Its path in the game.
        std::string folder;
    };

    QCommandLinkButton* addLink(const QString& iconName, const QString& title, const std::function<void()>& follow);
    void addFolderLink(const QString& iconName, const QString& title, const std::string& folder);
    void showIcons();
    void refresh();

    const Context& context_;
    const OpenMods& mods_;
    QLabel* name_;
    QLabel* chain_;
    QGridLayout* links_;
    BytesSummary* bytes_;
    QCommandLinkButton* icons_ = nullptr;
    QCommandLinkButton* units_ = nullptr;
    std::vector<FolderLink> folders_;
};

} // namespace tessera::ui

#pragma once

#include "ui/mod/open_mods.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace tessera::ui {

/// Where the bytes of the current mod go, with a way to each kind of texture that could be slimmed.
class BytesSummary : public QWidget {
    Q_OBJECT

public:
    BytesSummary(const Context& context, const OpenMods& mods);

    /// Does nothing while it is hidden.
    void refresh();

Q_SIGNALS:
    void filterWanted(const QString& text);

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    struct Lead {
        QPushButton* button;
        QLabel* figures;
    };

    void showTotals(const Nodes& files);
    void showLead(const char* condition, const Nodes& textures, const std::function<bool(const Node&)>& isAmong);
    /// Atlas images have no rows of their own.
    void measureAtlasImages(const Nodes& files);
    void findIdentical(const Nodes& textures);

    const Context& context_;
    const OpenMods& mods_;
    QLabel* heading_;
    QLabel* kinds_;
    QLabel* limits_;
    /// By their conditions.
    std::map<std::string, Lead> leads_;
    Entries compared_;
    std::unordered_set<EntryId> identical_;
    /// Whether a MEG is closed, so that its members are not counted.
    bool lacksMembers_ = false;
    std::uint64_t atlasImageBytes_ = 0;
    std::weak_ptr<const game::Install> measuredIn_;
    std::size_t measuredAtlases_ = 0;
    LatestJob comparing_;
    LatestJob measuring_;
};

} // namespace tessera::ui

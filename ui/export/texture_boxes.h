#pragma once

#include "core/archive/import.h"

#include <QComboBox>

/// The lists that Convert and Export share.
namespace tessera::ui {

/// Each item sets some options.
class OptionBox : public QComboBox {
public:
    void addChoice(const QString& title, Options options);
    /// Adds the chosen item's options.
    void addTo(Options& options) const;

private:
    std::vector<Options> choices_;
};

/// `first` is the title of the item that sets no encoding.
OptionBox* compressionBox(const QString& first);
/// With `hasSlots`, it offers the usual sizes of icons too.
OptionBox* sizeBox(bool hasSlots);

} // namespace tessera::ui

#include "ui/export/texture_boxes.h"

#include <QCoreApplication>

namespace tessera::ui {
namespace {

struct BoxWords {
    Q_DECLARE_TR_FUNCTIONS(OptionBox)
};

} // namespace

void OptionBox::addChoice(const QString& title, Options options) {
    choices_.push_back(std::move(options));
    addItem(title);
}

void OptionBox::addTo(Options& options) const {
    options.insert(choices_.at(currentIndex()).begin(), choices_.at(currentIndex()).end());
}

OptionBox* compressionBox(const QString& first) {
    auto* box = new OptionBox;
    box->addChoice(first, {});
    for (const auto& [title, name] : {std::pair{BoxWords::tr("Automatic: DXT1, or DXT5 with alpha"), "auto"},
                                      {BoxWords::tr("None"), "uncompressed"},
                                      {BoxWords::tr("DXT1 (BC1): colour"), "dxt1"},
                                      {BoxWords::tr("DXT3 (BC2): colour, coarse alpha"), "dxt3"},
                                      {BoxWords::tr("DXT5 (BC3): colour and alpha"), "dxt5"},
                                      {BoxWords::tr("BC4: one channel"), "bc4"},
                                      {BoxWords::tr("BC5: two channels, for normal maps"), "bc5"},
                                      {BoxWords::tr("BC7: the finest, for Direct3D 11 and later"), "bc7"}})
        box->addChoice(title, {{"dds-format", name}});
    return box;
}

OptionBox* sizeBox(bool hasSlots) {
    auto* box = new OptionBox;
    box->addChoice(BoxWords::tr("As it is"), {});
    box->addChoice(BoxWords::tr("Half"), {{"half", "yes"}});
    for (const int side : hasSlots ? std::vector{24, 26, 32, 50, 64, 100, 128, 256} : std::vector<int>())
        box->addChoice(BoxWords::tr("Scaled to fit %1 × %1").arg(side), {{"resize", fmt::format("{0}x{0}", side)}});
    for (int side = 4096; side >= 64 && !hasSlots; side /= 2)
        box->addChoice(BoxWords::tr("Halved until at most %1").arg(side), {{"max-side", std::to_string(side)}});
    box->setMaxVisibleItems(box->count());
    return box;
}

} // namespace tessera::ui

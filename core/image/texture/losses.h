#pragma once

#include "core/image/texture/conversion.h"

#include <map>
#include <mutex>
#include <set>

namespace tessera {

/// What a picture of `from` loses where only `to` is stored. `place` names that.
void addPrecisionLoss(Losses& losses, Precision from, Precision to, std::string_view place);
/// What a place of one picture and one level has no room for.
void addShapeLosses(Losses& losses, const Texture& texture);
/// What the old file had, and the one that takes its place lacks.
void addReplacementLosses(Losses& losses, const ImageFile& old, const ImageFile& fresh);
/// What the layout does to the alpha and the channels of the pixels that are encoded.
void addPixelLosses(Losses& losses, const dds::Plan& plan, const dds::SurfacePlan& surface);

/// The losses of many textures, as one line for each kind. Safe from any thread.
class LossLog {
public:
    void add(const std::string& name, const Losses& losses);
    std::vector<std::string> lines() const;

private:
    mutable std::mutex mutex_;
    std::map<std::string, std::set<std::string>> namesByLoss_;
};

} // namespace tessera

#pragma once

#include "core/image/texture/conversion.h"

#include <map>
#include <mutex>

namespace tessera {

constexpr const char* recompressionWarning = "it was compressed already, and what is compressed again loses a little";

/// What a picture of `from` loses where only `to` is stored. `place` names that.
void addPrecisionLoss(Problems& losses, Precision from, Precision to, std::string_view place);
/// What a place of one picture and one level has no room for.
void addShapeLosses(Problems& losses, const Texture& texture);
/// What the old file had, and the one that takes its place lacks.
void addReplacementLosses(Problems& losses, const ImageFile& old, const ImageFile& fresh);
/// What the layout does to the alpha and the channels of the pixels that are encoded.
void addPixelLosses(Problems& losses, const dds::Plan& plan, const dds::SurfacePlan& surface);

/// The losses of many textures, in an order that does not depend on when each was added. Safe from any thread.
class LossLog {
public:
    void add(const std::string& name, const Problems& losses);
    Problems problems() const;

private:
    mutable std::mutex mutex_;
    /// By message and name.
    std::map<std::pair<std::string, std::string>, Problem> losses_;
};

} // namespace tessera

#pragma once

#include "core/image/texture/conversion.h"

#include <map>
#include <mutex>

namespace tessera {

constexpr const char* recompressionWarning = "it was compressed already, and what is compressed again loses a little";

/// Adds the loss from storing a picture of precision `from` at precision `to`. `place` names the destination.
void addPrecisionLoss(Problems& losses, Precision from, Precision to, std::string_view place);
/// Adds the losses at a destination that holds only one picture and one level.
void addShapeLosses(Problems& losses, const Texture& texture);
/// Adds what the old file had and its replacement lacks.
void addReplacementLosses(Problems& losses, const ImageFile& old, const ImageFile& fresh);
/// Adds the alpha and channels that the encoded pixels lose in the planned layout.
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

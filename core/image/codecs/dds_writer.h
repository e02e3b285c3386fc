#pragma once

#include "core/image/codecs/dds.h"
#include "core/image/codecs/dds_changes.h"

namespace tessera {

/// What stays of an old picture that a new one replaces.
enum class Kept { Nothing, Alpha, Colour };

} // namespace tessera

namespace tessera::dds {

/// One face or slice on its way into a file.
struct SurfacePlan {
    TileSourcePtr picture;
    /// Whether the picture's stored levels become the mips, as far as they reach.
    bool hasOwnMips = false;
    /// Each mip passes an alpha test as often as the first level does.
    bool isCutOut = false;
    /// The same surface of an earlier file in the same layout. What has not changed keeps its bytes, in every mip.
    DdsFilePtr model;
    /// Its first level and what has changed in that, where they have been read already.
    std::shared_ptr<const LevelPixels> pixels;
    std::shared_ptr<const Changes> changes;
    /// Whether the model's mips are replaced even where the first level has not changed.
    bool remakesMips = false;
    /// What each mip takes from that of the model, which has the same size.
    Kept kept = Kept::Nothing;
};

struct Plan {
    Header header;
    std::vector<SurfacePlan> surfaces;
    /// Alpha is data: it weights no mip, and blacks nothing out.
    bool maskAlpha = false;
    ColourSpace space = ColourSpace::Plain;
    bool isFast = false;
};

/// Fills in the surface's pixels and changes.
void readSurface(SurfacePlan& surface, const Plan& plan, const Progress& progress);
/// Advances `progress` by the pixels of one surface.
void write(const Plan& plan, Sink& sink, Progress& progress);

} // namespace tessera::dds

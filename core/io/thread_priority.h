#pragma once

namespace tessera::os {

/// Lets other threads, such as a window's, go before the calling one.
void lowerThreadPriority();

} // namespace tessera::os

#pragma once

/// What a long-running program with a window asks of the system.
namespace tessera::os {

/// Lets other threads, such as a window's, go before the calling one.
void lowerThreadPriority();
/// Lets each thread reuse what the others have freed, so that a cache filled by workers stays near its budget.
/// Call it before the first thread starts.
void shareOneHeap();
/// Whether a mouse button is still down, on a system where a drag's data is fetched before it is dropped.
bool isDragHovering();

} // namespace tessera::os

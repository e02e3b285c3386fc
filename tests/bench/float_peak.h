#pragma once

namespace tessera::bench {

/// Does nothing but multiply and add floats, with the widest instruction that the machine has. Returns how many.
double spinFloats(int rounds);

} // namespace tessera::bench

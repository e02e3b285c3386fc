#pragma once

#include <cstdint>
#include <fstream>
#include <stdexcept>
#include <string>

namespace tessera::test {

/// Read and written by the whole process so far, as Linux counts it. The X server's socket does not count.
inline std::uint64_t bytesMoved() {
    std::ifstream io("/proc/self/io");
    std::string label;
    std::uint64_t read = 0, written = 0;
    if (!(io >> label >> read >> label >> written))
        throw std::runtime_error("this system does not count what a process reads and writes");
    return read + written;
}

} // namespace tessera::test

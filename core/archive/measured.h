#pragma once

#include <string>
#include <vector>

namespace tessera {

/// What an archive offers when its build has measured how close each picture came to its source.
class Measured {
public:
    struct Picture {
        std::string name;
        /// In decibels. Infinite when nothing differs.
        double psnr = 0;
        std::string colourSpace;
    };
    struct Results {
        /// About the whole file.
        std::string summary;
        /// Empty when it was read or copied, and not built.
        std::vector<Picture> pictures;
    };

    virtual ~Measured() = default;
    virtual const Results& results() const = 0;
};

} // namespace tessera

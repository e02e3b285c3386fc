#include "core/io/error.h"
#include "core/io/system/system.h"
#include "resources/samples/samples.h"

#include <cstdio>

int main(int argc, char** argv) {
    using namespace tessera;
    try {
        const std::vector<std::string> words = os::startProgram(argc, argv);
        if (words.empty())
            fail(ErrorKind::Usage, "usage: tessera-make-samples FOLDER [SHRINK]");
        samples::writeSamples(toPath(words[0]) / "samples", words.size() > 1 ? std::stoi(words[1]) : 1);
        samples::writeIcons(toPath(words[0]) / "icons");
        return 0;
    } catch (...) {
        std::fprintf(stderr, "%s\n", describe(currentError()).c_str());
        return 1;
    }
}

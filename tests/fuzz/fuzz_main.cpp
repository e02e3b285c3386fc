// One libFuzzer program for all parsers. $TESSERA_FUZZ_TARGET picks one; with $TESSERA_FUZZ_SEEDS it writes the
// seeds of all into folders named after them, and exits.
#include "tests/core/support.h"
#include "tests/fuzz/exercises.h"

using namespace tessera;

extern "C" int LLVMFuzzerInitialize(int*, char***) {
    setThreadCount(1);
    const char* folder = std::getenv("TESSERA_FUZZ_SEEDS");
    if (!folder)
        return 0;
    for (const auto& [target, inputs] : test::seeds())
        for (std::size_t i = 0; i < inputs.size(); ++i)
            test::writeFile(toPath(folder) / target / fmt::format("seed-{}", i), inputs[i]);
    std::exit(0);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const target = std::getenv("TESSERA_FUZZ_TARGET");
    static const auto exercise = test::exercises().at(target ? target : "mtd");
    test::failureOf([&] { exercise({data, size}); });
    return 0;
}

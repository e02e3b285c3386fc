#pragma once

// Debian 12 has Catch2 version 2, and newer systems version 3.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include "tests/core/support.h"

namespace tessera::test {
int runTests(int argc, char** argv);
} // namespace tessera::test

/// Ends a test that needs the corpus when that is not there.
#define NEEDS_CORPUS()                                                                                                 \
    if (tessera::test::corpus().empty()) {                                                                             \
        WARN("skipped: there is no corpus");                                                                           \
        return;                                                                                                        \
    }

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
/// Catch2 can skip a test only from version 3.3 on. Before that, our own report counts it as skipped.
void skipThisTest(const char* reason);
} // namespace tessera::test

/// Skips a test that needs the corpus when that is not there.
#ifdef SKIP
#define NEEDS_CORPUS()                                                                                                 \
    if (tessera::test::corpus().empty()) {                                                                             \
        SKIP("there is no corpus");                                                                                    \
    }
#else
#define NEEDS_CORPUS()                                                                                                 \
    if (tessera::test::corpus().empty()) {                                                                             \
        return tessera::test::skipThisTest("there is no corpus");                                                      \
    }
#endif

#include "tests/core/catch.h"

int main(int argc, char** argv) {
    return tessera::test::runTests(argc, argv);
}

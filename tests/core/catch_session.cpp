#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#include <catch2/interfaces/catch_interfaces_capture.hpp>
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#endif

#include <iostream>
#include <set>

namespace tessera::test {
namespace {

std::set<std::string> skippedTests;

#ifdef CATCH_CONFIG_RUNNER
/// Catch2 2 would count a test that ended early as passed.
class SkippingReporter final : public Catch::ConsoleReporter {
public:
    using ConsoleReporter::ConsoleReporter;

    void testRunEnded(const Catch::TestRunStats& stats) override {
        Catch::TestRunStats run = stats;
        run.totals.testCases.passed -= skippedTests.size();
        ConsoleReporter::testRunEnded(run);
        if (!skippedTests.empty())
            stream << "test cases skipped: " << skippedTests.size() << "\n";
    }
};

CATCH_REGISTER_REPORTER("skipping", SkippingReporter)
#endif

} // namespace

void skipThisTest(const char* reason) {
    const std::string name = Catch::getResultCapture().getCurrentTestName();
    if (skippedTests.insert(name).second)
        std::cout << "SKIPPED, as " << reason << ": " << name << "\n";
}

int runTests(int argc, char** argv) {
    Catch::Session session;
#ifdef CATCH_CONFIG_RUNNER
    session.configData().reporterName = "skipping";
#endif
    return session.run(argc, argv);
}

} // namespace tessera::test

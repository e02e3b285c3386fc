#include "tests/core/catch.h"
#include "ui/window/application.h"
#include "ui/window/main_window.h"

#include <QApplication>

int main(int argc, char** argv) {
    const tessera::test::TempFolder home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, home.path().c_str());
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QT_LOGGING_RULES", "default.warning=false");
    QApplication application(argc, argv);
    tessera::ui::setUpApplication();
    return tessera::test::runTests(argc, argv);
}

#include "core/io/responsiveness.h"
#include "core/io/system/system.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/window/application.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QScreen>

int main(int argc, char** argv) {
    using namespace tessera;
    os::startProgram(argc, argv);
    os::shareOneHeap();
#ifdef Q_OS_WIN
    // Qt 6.4 follows Windows' dark mode only when asked to.
    const bool choosesPlatform = qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
    if (choosesPlatform)
        qputenv("QT_QPA_PLATFORM", "windows:darkmode=2");
#endif
    QApplication application(argc, argv);
#ifdef Q_OS_WIN
    // An external editor may have a Qt of its own, which must not inherit this.
    if (choosesPlatform)
        qunsetenv("QT_QPA_PLATFORM");
#endif
    ui::setUpApplication();
    QCommandLineParser parser;
    parser.setApplicationDescription(QApplication::translate("main", "Browses and edits game texture archives."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("paths", QApplication::translate("main", "Archives, images or folders to open."),
                                 "[FILE|FOLDER...]");
    parser.process(application);

    ui::MainWindow window;
    // On a small screen, the picture needs all the room.
    const bool isFirstRun = !ui::settings::get(ui::settings::geometry).isValid();
    if (isFirstRun && window.screen()->availableSize().height() < 900)
        window.setWindowState(Qt::WindowMaximized);
    window.show();
    for (const QString& path : parser.positionalArguments())
        window.context().opener.open(ui::toPath(path));
    return QApplication::exec();
}

#include "core/io/responsiveness.h"
#include "core/io/system/system.h"
#include "ui/common/settings.h"
#include "ui/common/text.h"
#include "ui/window/application.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QScreen>

#include <cstdio>
#include <cstdlib>

namespace {

void describeOptions(QCommandLineParser& parser) {
    parser.setApplicationDescription(QApplication::translate("main", "Browses and edits game texture archives."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("paths", QApplication::translate("main", "Archives, images or folders to open."),
                                 "[FILE|FOLDER...]");
}

/// Answers --help and --version, which need no display, and exits.
void answerWithoutWindow(int argc, char** argv, const std::vector<std::string>& words) {
    for (const std::string& word : words) {
        if (word == "--")
            return;
        if (word != "-h" && word != "--help" && word != "-v" && word != "--version")
            continue;
        const QCoreApplication application(argc, argv);
        tessera::ui::nameApplication();
        QCommandLineParser parser;
        describeOptions(parser);
        parser.process({QString("tessera"), QString::fromStdString(word)});
    }
}

/// Qt aborts when it finds no display. While this lives, that becomes one line and the exit code 1.
class DisplayFailureReport {
public:
    DisplayFailureReport() : previous_(qInstallMessageHandler(hold)) {}
    ~DisplayFailureReport() {
        qInstallMessageHandler(previous_);
        for (const QString& message : held())
            qWarning().noquote() << message;
    }
    DisplayFailureReport(const DisplayFailureReport&) = delete;
    DisplayFailureReport& operator=(const DisplayFailureReport&) = delete;

private:
    static QStringList& held() {
        static QStringList messages;
        return messages;
    }

    static void hold(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
        held() << message;
        if (type != QtFatalMsg)
            return;
        // Qt's last message only says that it gave up. The one that names the display, if any, says why.
        const QStringList aboutDisplay = held().filter("display");
        const QString cause = (aboutDisplay.isEmpty() ? held() : aboutDisplay).front().section('\n', 0, 0).trimmed();
        std::fprintf(stderr, "tessera: the window could not start (%s); tessera-cli needs no display\n",
                     qUtf8Printable(cause));
        std::_Exit(1);
    }

    QtMessageHandler previous_;
};

} // namespace

int main(int argc, char** argv) {
    using namespace tessera;
    answerWithoutWindow(argc, argv, os::startProgram(argc, argv));
    os::shareOneHeap();
#ifdef Q_OS_WIN
    // Qt 6.4 follows Windows' dark mode only when asked to.
    const bool choosesPlatform = qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
    if (choosesPlatform)
        qputenv("QT_QPA_PLATFORM", "windows:darkmode=2");
#endif
    std::optional<DisplayFailureReport> report(std::in_place);
    QApplication application(argc, argv);
    report.reset();
#ifdef Q_OS_WIN
    // An external editor may have a Qt of its own, which must not inherit this.
    if (choosesPlatform)
        qunsetenv("QT_QPA_PLATFORM");
#endif
    ui::setUpApplication();
    QCommandLineParser parser;
    describeOptions(parser);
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

#include "ui/window/application.h"

#include "ui/common/settings.h"
#include "ui/window/preferences.h"

#include <QApplication>
#include <QIcon>
#include <QTranslator>

namespace tessera::ui {

void nameApplication() {
    QApplication::setOrganizationName("Tessera");
    QApplication::setApplicationName("Tessera");
    QApplication::setApplicationVersion(TESSERA_VERSION);
}

void setUpApplication() {
    nameApplication();
    QApplication::setDesktopFileName("tessera");
    applyStyle();
    applyTheme();
    applyMemoryBudget();
    QIcon programIcon;
    for (const int side : {16, 32, 48, 128})
        programIcon.addFile(settings::dataFolder() + QString("/icons/tessera-%1.png").arg(side), {side, side});
    QApplication::setWindowIcon(programIcon);
    auto* translator = new QTranslator(QApplication::instance());
    if (translator->load(QLocale(), "tessera", "_", settings::dataFolder() + "/translations"))
        QApplication::installTranslator(translator);
}

} // namespace tessera::ui

#include "tests/support/suite.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char** argv)
{
    // Settings and recovery files go here, and not among the user's own.
    const QTemporaryDir home;
    qputenv("XDG_CONFIG_HOME", home.filePath("config").toLocal8Bit());
    qputenv("XDG_DATA_HOME", home.filePath("data").toLocal8Bit());
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    perturblab::ui::prepareApplication();
    return perturblab::testing::runSuite(QApplication::arguments());
}

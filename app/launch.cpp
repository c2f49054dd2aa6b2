#include "app/launch.h"

#include "core/io/presets.h"
#include "ui/window/main_window.h"

#include <QApplication>
#include <QFileInfo>

#include <iostream>

namespace perturblab::app {
namespace {

/// Qt aborts if it can reach no display, so that is turned into a message and an exit status.
void explainMissingDisplay(QtMsgType type, const QMessageLogContext& /*context*/,
                           const QString& /*message*/)
{
    if (type != QtFatalMsg)
        return;
    std::cerr << "perturblab: There is no display to open a window on. To run without one, try: "
                 "perturblab run table-1 --out results\n";
    std::_Exit(EXIT_FAILURE);
}

std::unique_ptr<QApplication> startQt()
{
    static std::string name = "perturblab";
    static std::array<char*, 2> arguments{name.data(), nullptr};
    static int count = 1;
    const QtMessageHandler usual = qInstallMessageHandler(explainMissingDisplay);
    auto application = std::make_unique<QApplication>(count, arguments.data());
    qInstallMessageHandler(usual);
    return application;
}

} // namespace

int openWindow(const std::string& opening)
{
    if (!QFileInfo::exists(QString::fromStdString(opening)) && !opening.empty())
        loadFileOrPreset(
            opening); // A mistyped name is bad input, whether or not there is a display.
    const auto application = startQt();
    QApplication::setApplicationVersion(PERTURBLAB_VERSION);
    ui::prepareApplication();
    ui::MainWindow window;
    if (opening.empty())
        window.files().openPreset(openingPreset);
    else
        window.files().openArgument(opening);
    window.show();
    window.recovery().offer(&window);
    return QApplication::exec();
}

void withoutDisplay(const std::function<void()>& draw)
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME"); // A desktop's theme would look for the display.
    const auto application = startQt();
    draw();
}

} // namespace perturblab::app

// Times the window on whatever display there is, and prints each figure beside its target.
#include "core/io/presets.h"
#include "ui/base/widgets.h"
#include "ui/document/edits.h"
#include "ui/window/main_window.h"
#include "ui/window/workspace.h"

#include <QApplication>
#include <QFile>
#include <QTemporaryDir>
#include <QTest>

#include <cstdio>

namespace perturblab::ui {
namespace {

double millisecondsOf(const std::function<void()>& action)
{
    QElapsedTimer timer;
    timer.start();
    action();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

void report(const char* what, double value, double target, const char* unit = "ms")
{
    std::printf("%-58s %7.1f %s  (target %g)%s\n", what, value, unit, target,
                value > target ? "  MISSED" : "");
}

void waitFor(const std::function<bool()>& condition)
{
    while (!condition())
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    QCoreApplication::processEvents(); // Paints.
}

void waitForResults(MainWindow& window)
{
    waitFor([&] { return window.session().runner.isCurrent(); });
}

/// From each movement of the mouse to the painting of its results.
double dragTime(MainWindow& window, QWidget* widget, const QPoint& from, const QPoint& reach)
{
    QWindow* handle = window.windowHandle();
    const QPoint origin = widget->mapTo(&window, from);
    QTest::mousePress(handle, Qt::LeftButton, {}, origin);
    Vector times;
    for (int k = 0; k < 200; ++k) {
        times.push_back(millisecondsOf([&] {
            QTest::mouseMove(handle, origin + reach * (k % 10 + 1) / 10);
            waitForResults(window);
        }));
    }
    QTest::mouseRelease(handle, Qt::LeftButton, {}, origin);
    return quantile(times, 0.95);
}

double frameTime(MainWindow& window)
{
    Session& session = window.session();
    session.document.load(presetNamed(openingPreset));
    for (int k = 0; k < 3; ++k)
        session.document.edit("", addMethod);
    waitForResults(window);
    const QList<BackgroundJob*> jobs = window.findChildren<BackgroundJob*>();
    Vector times;
    for (int measurements = 0; measurements <= 1000; measurements += 4) {
        times.push_back(millisecondsOf([&] {
            session.playhead.seek(measurements);
            waitFor([&] { return std::ranges::none_of(jobs, &BackgroundJob::isBusy); });
        }));
    }
    return quantile(times, 0.95);
}

/// The longest gap between the ticks of a fast timer, over three seconds of a run.
double longestStall(MainWindow& window, std::int64_t dimension, std::int64_t replications)
{
    Experiment experiment = presetNamed(openingPreset);
    experiment.problem.start = {1};
    experiment.problem.dimension = dimension;
    experiment.replications = replications;
    experiment.budget = 100'000;
    experiment.gains = {};
    QElapsedTimer whole;
    QElapsedTimer gap;
    double longest = 0;
    QTimer tick;
    QObject::connect(&tick, &QTimer::timeout,
                     [&] { longest = std::max(longest, static_cast<double>(gap.restart())); });
    tick.start(1);
    whole.start();
    gap.start();
    window.session().document.load(experiment);
    waitFor([&] { return whole.elapsed() > 3000; });
    return longest;
}

/// Where the system says, in megabytes.
double peakMemory()
{
    QFile status("/proc/self/status");
    return status.open(QIODevice::ReadOnly) ? QString(status.readAll())
                                                      .section("VmHWM:", 1)
                                                      .simplified()
                                                      .section(' ', 0, 0)
                                                      .toDouble() /
                                                  1000
                                            : undefined;
}

} // namespace
} // namespace perturblab::ui

int main(int argc, char** argv)
{
    using namespace perturblab;
    using namespace perturblab::ui;
    QElapsedTimer sinceStart;
    sinceStart.start();
    const QTemporaryDir home;
    qputenv("XDG_CONFIG_HOME", home.path().toLocal8Bit());
    qputenv("XDG_DATA_HOME", home.path().toLocal8Bit());
    const QApplication application(argc, argv);
    prepareApplication();
    MainWindow window;
    window.resize(1280, 720);
    window.files().openPreset(openingPreset);
    window.show();
    FigureWidget* paths = window.workspace().view("trajectories")->picture();
    waitFor([&] { return !paths->parts().plots.empty(); });
    report("From main() to the first picture", static_cast<double>(sinceStart.elapsed()), 500);

    window.session().playhead.seek(infinity);
    report("Dragging the start, 95th percentile",
           dragTime(window, paths, paths->parts().handle.center().toPoint(), {150, 60}), 33);
    auto* gain = window.findChild<QWidget*>("a")->findChild<QSlider*>();
    report("Dragging a gain, 95th percentile",
           dragTime(window, gain, gain->rect().center(), {-40, 0}), 33);
    report("A frame of six methods, 95th percentile", frameTime(window), 16);
    for (const char* table : {"table-1", "table-2", "table-3", "table-4"}) {
        window.session().document.load(presetNamed(table));
        waitForResults(window);
    }
    report("Peak memory, after all four tables", peakMemory(), 150, "MB");
    report("Longest stall at p = 1000", longestStall(window, 1000, 100), 50);
    report("Longest stall with 100 000 replications", longestStall(window, 2, 100'000), 50);
}

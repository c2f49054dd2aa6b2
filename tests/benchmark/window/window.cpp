// Times the window on whatever display there is, and prints each figure beside its target.
// `window_benchmark drag` stops after the drags.
#include "core/base/text.h"
#include "core/experiment/presets.h"
#include "ui/base/widgets.h"
#include "ui/document/edits.h"
#include "ui/program/child_process.h"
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

/// Also for the views' own work.
void waitForViews(MainWindow& window)
{
    const auto isIdle = [&] {
        return std::ranges::none_of(window.findChildren<BackgroundJob*>(), &BackgroundJob::isBusy);
    };
    do
        waitFor(isIdle);
    while (!isIdle());
}

/// The longest gap between the ticks of a fast timer.
double longestStallDuring(const std::function<void()>& action)
{
    QElapsedTimer gap;
    double longest = 0;
    const auto note = [&] {
        longest = std::max(longest, static_cast<double>(gap.nsecsElapsed()) / 1e6);
        gap.start();
    };
    QTimer tick;
    QObject::connect(&tick, &QTimer::timeout, note);
    tick.start(1);
    gap.start();
    action();
    note();
    return longest;
}

void reportDrag(const std::string& what, Vector times)
{
    report(("Dragging " + what + ", 95th percentile").c_str(), quantile(times, 0.95), 19);
    report(("Dragging " + what + ", longest").c_str(), std::ranges::max(times), 50);
}

/// From each movement of the mouse to the painting of its results.
Vector dragTimes(MainWindow& window, QWidget* widget, const QPoint& from, const QPoint& reach)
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
    return times;
}

double frameTime(MainWindow& window, const ViewTables& views = {})
{
    Session& session = window.session();
    session.document.load(presetNamed(openingPreset));
    window.workspace().showTables(views);
    for (int k = 0; k < 3; ++k)
        session.document.edit("", addMethod);
    waitForResults(window);
    Vector times;
    for (int measurements = 0; measurements <= 1000; measurements += 4) {
        times.push_back(millisecondsOf([&] {
            session.playhead.seek(measurements);
            waitForViews(window);
        }));
    }
    return quantile(times, 0.95);
}

/// All that a measurement costs, the program's own reading and printing and the log included.
double microsecondsPerMeasurement(int copies)
{
    const QTemporaryDir folder;
    const PlanPointer plan = makePlan({.replications = 1,
                                       .budget = 50'000,
                                       .problem = {.command = {PERTURBLAB_SIMULATOR, "quiet"}},
                                       .gains = {.a = 0.01, .c = 0.1},
                                       .methods = {{}}});
    MeasurementLog log(folder.path().toStdString(), plan->experiment, {}, LogMode::Resume);
    return millisecondsOf([&] {
               runProgram(plan,
                          {.log = &log,
                           .makeCopy =
                               [&](std::size_t copy) {
                                   return ui::makeChildProcess(plan->experiment.problem, {}, copy);
                               }},
                          {.threads = copies, .observer = [](const SnapshotPointer&) {}});
           }) /
           50;
}

void open(MainWindow& window, const Experiment& experiment, const QString& view)
{
    window.session().document.load(experiment);
    window.session().playhead.seek(infinity);
    window.workspace().reveal(window.workspace().view(view));
    waitForViews(window);
}

/// The longest of twenty.
double redrawTime(MainWindow& window, const QString& statistic)
{
    View* chart = window.workspace().view("convergence");
    chart->optionBar()->set("statistic", statistic.toStdString());
    waitForViews(window);
    double longest = 0;
    for (int k = 0; k < 20; ++k)
        longest = std::max(longest, millisecondsOf([chart] {
                               chart->refresh();
                               chart->picture()->repaint();
                           }));
    return longest;
}

void reportBands(MainWindow& window)
{
    // With few replications, the mean's interval keeps falling to 0.
    for (const std::int64_t replications : {100, 4}) {
        Experiment experiment = presetNamed(openingPreset);
        experiment.replications = replications;
        open(window, experiment, "convergence");
        const double mean = redrawTime(window, "mean");
        const double median = redrawTime(window, "median");
        report(concat("Redrawing the median's band of ", replications, " runs, longest").c_str(),
               median, 16);
        report("The same with the mean's band", mean, std::ceil(1.25 * median));
    }
}

/// How many jobs hiding and renaming a method set going.
double jobsForLabels(MainWindow& window, const QString& view)
{
    Experiment experiment = presetNamed(openingPreset);
    experiment.budget = 100;
    open(window, experiment, view);
    std::ptrdiff_t started = 0;
    for (const auto change : {+[](Method& method) { method.hidden = true; },
                              +[](Method& method) { method.name = "Renamed"; }}) {
        window.session().document.editSelected("", change);
        started +=
            std::ranges::count_if(window.findChildren<BackgroundJob*>(), &BackgroundJob::isBusy);
        waitForViews(window);
    }
    return static_cast<double>(started);
}

void reportLargeRun(MainWindow& window)
{
    Experiment experiment = presetNamed(openingPreset);
    experiment.problem.start = {1};
    experiment.problem.dimension = 100;
    experiment.replications = 100'000;
    experiment.budget = 100;
    experiment.gains = {};
    open(window, experiment, "results");
    ExperimentDocument& document = window.session().document;
    report("Selecting a method at 100 000 x 100, longest stall", longestStallDuring([&] {
               for (std::size_t k = 1; k < 10; ++k) {
                   document.select(k % experiment.methods.size());
                   waitForViews(window);
               }
           }),
           16);
    for (const std::size_t replication : {2, 100'000})
        report(concat("Showing replication ", replication).c_str(), millisecondsOf([&] {
                   document.showReplication(replication - 1);
                   waitForViews(window);
               }),
               50);
}

/// Over three seconds of a run.
double longestStall(MainWindow& window, std::int64_t dimension, std::int64_t replications)
{
    Experiment experiment = presetNamed(openingPreset);
    experiment.problem.start = {1};
    experiment.problem.dimension = dimension;
    experiment.replications = replications;
    experiment.budget = 100'000;
    experiment.gains = {};
    QElapsedTimer whole;
    whole.start();
    return longestStallDuring([&] {
        window.session().document.load(experiment);
        waitFor([&] { return whole.elapsed() > 3000; });
    });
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
    reportDrag("the start",
               dragTimes(window, paths, paths->parts().handle.center().toPoint(), {150, 60}));
    auto* gain = window.findChild<QWidget*>("a")->findChild<QSlider*>();
    reportDrag("a gain", dragTimes(window, gain, gain->rect().center(), {-40, 0}));
    if (QApplication::arguments().contains("drag"))
        return 0;
    report("A measurement of a program that is kept running", microsecondsPerMeasurement(1), 100,
           "µs");
    report("The same with two copies", microsecondsPerMeasurement(2), 100, "µs");
    report("A frame of six methods, 95th percentile", frameTime(window), 16);
    report("The same on the surface", frameTime(window, {{"trajectories", {{"surface", "true"}}}}),
           16);
    for (const char* table : {"table-1", "table-2", "table-3", "table-4"}) {
        window.session().document.load(presetNamed(table));
        waitForResults(window);
    }
    report("Peak memory, after all four tables", peakMemory(), 150, "MB");
    report("Longest stall at p = 1000", longestStall(window, 1000, 100), 50);
    report("Longest stall with 100 000 replications", longestStall(window, 2, 100'000), 50);
    reportBands(window);
    report("Hiding and renaming a method with Sweep open", jobsForLabels(window, "sweep"), 0,
           "jobs");
    report("The same with a gain map open", jobsForLabels(window, "gain-map"), 0, "jobs");
    reportLargeRun(window);
}

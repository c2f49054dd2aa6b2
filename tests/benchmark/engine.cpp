// Times the engine and prints each figure beside its target. `benchmark speed cancel` runs only
// those parts.

#include "core/compare/sweep.h"
#include "core/engine/simulation.h"
#include "core/experiment/presets.h"
#include "core/report/result_files.h"
#include "core/study/study_file.h"
#include "core/study/study_run.h"
#include "core/tuning/tuner.h"
#include "perturblab/run.h"
#include "tests/benchmark/baselines.h"

#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <random>
#include <thread>

namespace perturblab::benchmark {
namespace {

using Clock = std::chrono::steady_clock;
using Work = std::function<void()>;

double secondsOf(const Work& work)
{
    const Clock::time_point start = Clock::now();
    work();
    return std::chrono::duration<double>(Clock::now() - start).count();
}

/// The best time of each. They take turns, so that a busy spell of the machine hits all alike.
Vector bestSeconds(const std::vector<Work>& works, int rounds = 5)
{
    Vector best(works.size(), infinity);
    for (int round = 0; round < rounds; ++round)
        for (std::size_t i = 0; i < works.size(); ++i)
            best[i] = std::min(best[i], secondsOf(works[i]));
    return best;
}

void report(const std::string& what, double value, const char* unit, const std::string& target = "")
{
    std::printf("%-58s %8.3g %-3s %s\n", what.c_str(), value, unit, target.c_str());
    std::fflush(stdout);
}

Experiment workload(std::int64_t replications, std::int64_t budget, std::int64_t dimension = 10)
{
    Experiment experiment = presetNamed("table-2");
    experiment.methods.resize(1);
    experiment.replications = replications;
    experiment.budget = budget;
    experiment.problem.dimension = dimension;
    return experiment;
}

/// All that `perturblab run --out` does.
Work wholeRun(const Experiment& experiment, int threads)
{
    return [experiment, threads] {
        const std::filesystem::path folder =
            std::filesystem::temp_directory_path() /
            concat("perturblab-benchmark-", std::random_device()());
        FileSet files;
        addResultFiles(files, folder,
                       *simulate(makePlan(experiment), {.gaps = true}, {.threads = threads}), {});
        files.commit();
        std::filesystem::remove_all(folder);
    };
}

void memory()
{
    for (const std::int64_t budget : {20'000, 200'000}) {
        wholeRun(workload(512, budget), 1)();
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        report(concat("Peak memory after budget ", budget),
               static_cast<double>(usage.ru_maxrss) / 1024, "MB");
    }
}

void speed()
{
    const Experiment experiment = workload(512, 100'000);
    bool hasYardstick = false;
    const Vector seconds = bestSeconds({[&] { hasYardstick = runYardstick(512, 100'000); },
                                        wholeRun(experiment, 1), wholeRun(experiment, 2)},
                                       10);
    const double nanoseconds = 1e9 / (512 * 50'000);
    report("Table II, random, 512 x 100000: an iteration", seconds[1] * nanoseconds, "ns");
    if (hasYardstick) {
        report("  the yardstick's", seconds[0] * nanoseconds, "ns");
        report("  over the yardstick", seconds[1] / seconds[0], "x",
               instructions.avx512 ? "at most 1.0 with AVX-512" : "at most 1.25");
    }
    report("  speed-up on two threads", seconds[1] / seconds[2], "x", "at least 1.8");
}

void scaling()
{
    const Vector seconds = bestSeconds(
        {wholeRun(workload(128, 100'000), 1), wholeRun(workload(128, 1'000'000), 1),
         wholeRun(workload(1280, 100'000), 1), wholeRun(workload(128, 100'000, 100), 1)},
        2);
    std::size_t next = 1;
    for (const char* what : {"budget", "replications", "dimension"})
        report(concat("Time at ten times the ", what), seconds[next++] / seconds[0], "x",
               "at most 15");
}

void formula()
{
    const std::vector<std::pair<std::string, std::int64_t>> formulas{
        {"100*(x2-x1^2)^2+(1-x1)^2", 2},
        {"x1^2+2*x2^2+x3^2+x4^4+sin(x1*x2)^2+exp(x3/4)+sqrt(1+x5^2)", 5}};
    for (const auto& entry : formulas) {
        Experiment experiment{.replications = 256,
                              .budget = 50'000,
                              .problem = {.formula = entry.first,
                                          .dimension = entry.second,
                                          .start = {0.5},
                                          .sigma = 0.01},
                              .methods = {{}}};
        const Vector seconds =
            bestSeconds({[&] {
                             runMuparser(entry.first, entry.second,
                                         experiment.replications * experiment.budget);
                         },
                         wholeRun(experiment, 1), wholeRun(experiment, 2)},
                        3);
        report(concat("A formula of ", entry.second, " variables, over muparser alone"),
               seconds[1] / seconds[0], "x", "at most 1.5");
        report("  speed-up on two threads", seconds[1] / seconds[2], "x");
    }
}

void single()
{
    constexpr std::int64_t budget = 4'000'000;
    const Vector seconds =
        bestSeconds({[] { runPlainLoop(budget); }, wholeRun(workload(1, budget), 1)});
    report("One replication, over a plain loop", seconds[1] / seconds[0], "x", "at most 2");
}

double secondsToCancel(const Experiment& experiment, std::chrono::milliseconds after)
{
    std::jthread runner([&](const std::stop_token& stop) {
        try {
            simulate(makePlan(experiment, stop), {.gaps = true}, {.stop = stop});
        } catch (const Cancelled&) {
            return;
        }
    });
    std::this_thread::sleep_for(after);
    return secondsOf([&] { runner = {}; });
}

void cancel()
{
    std::vector<Experiment> experiments{workload(100'000, 1'000'000)};
    for (const AlgorithmKind& kind : algorithmCatalogue()) {
        if (kind.rule == MoveRule::OwnTable || kind.runsOutside)
            continue;
        experiments.push_back(workload(100, 100'000'000, kind.mostDimensions.value_or(10'000)));
        experiments.back().gains = {};
        experiments.back().methods = {{.algorithm = kind.entry.name}};
    }
    for (const Experiment& experiment : experiments) {
        double longest = 0;
        for (const int after : {1, 5, 20, 50, 100, 200, 400, 800, 1600})
            longest =
                std::max(longest, secondsToCancel(experiment, std::chrono::milliseconds(after)));
        report(concat("Longest time to stop ", experiment.methods[0].algorithm,
                      ", p = ", experiment.problem.dimension, " x ", experiment.replications),
               1e3 * longest, "ms", "at most 50");
    }
}

void opening()
{
    Experiment experiment = presetNamed(openingPreset);
    const auto rerun = [&] {
        const PlanPointer plan = makePlan(experiment);
        simulate(plan, {.gaps = true, .cloudPlane = coordinatePlane(*plan->truth, 0, 1)});
    };
    report("The opening scene, planned and run", 1e3 * bestSeconds({rerun}, 100)[0], "ms");
    experiment.methods.push_back({.algorithm = "robust"});
    report("  with robust added", 1e3 * bestSeconds({rerun}, 100)[0], "ms", "at most 16");
}

void study()
{
    report("53 problems x 5 methods x 10 replications at 200(p + 1)",
           secondsOf([] { runStudy(studyPresetNamed("more-wild"), {.threads = 2}); }), "s",
           "at most 10");
    report("8 simulations x 5 methods x 10 replications",
           secondsOf([] { runStudy(studyPresetNamed("simulations"), {.threads = 2}); }), "s",
           "at most 5");
}

void sweep()
{
    Experiment experiment = presetNamed("race");
    experiment.vary = {{"sigma", {"0.001", "0.01", "0.1", "0.3", "1"}},
                       {"alpha", {"0.602", "0.7", "0.8", "0.9", "1"}}};
    const auto run = [&] { runSweep(planSweep(experiment), {.threads = 2}); };
    report("A sweep of 5 x 5 cases of the opening scene", bestSeconds({run}, 5)[0], "s",
           "at most 0.15");
    experiment.tune = {"a", "c"};
    report("  with a and c tuned in each", secondsOf(run), "s", "at most 5");
}

void tuner()
{
    const Vector targets{2, 2, 4, 1.2};
    for (std::size_t table = 0; table < targets.size(); ++table) {
        const Experiment experiment = presetNamed(concat("table-", table + 1));
        std::vector<TunedMethod> tuned;
        report(concat("Tuning table-", table + 1), secondsOf([&] { tuned = tune(experiment); }),
               "s", "at most 10");
        report("  published NMSE over tuned, circulant",
               publishedFor(makePlan(experiment)->experiment, 2)->mean / tuned[2].asSearched.after,
               "x", concat("at least ", targets[table]));
    }
}

} // namespace
} // namespace perturblab::benchmark

int main(int argc, char** argv)
{
    using namespace perturblab::benchmark;
    // Memory comes first, since the peak never falls.
    const std::vector<std::pair<std::string, void (*)()>> parts{
        {"memory", memory}, {"speed", speed},   {"scaling", scaling}, {"formula", formula},
        {"single", single}, {"cancel", cancel}, {"opening", opening}, {"study", study},
        {"sweep", sweep},   {"tuner", tuner}};
    for (const auto& [name, part] : parts)
        if (argc == 1 || std::count(argv + 1, argv + argc, name) > 0)
            part();
}

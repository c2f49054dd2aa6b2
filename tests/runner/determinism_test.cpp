#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/report/result_files.h"

#include <QProcess>
#include <QTemporaryDir>

#include <sstream>
#include <thread>

namespace perturblab::testing {

class DeterminismTest : public QObject {
    Q_OBJECT

    static Experiment mixture()
    {
        Experiment experiment{.seed = 5,
                              .replications = 21,
                              .budget = 150,
                              .problem = {.loss = "fourth-order",
                                          .dimension = 3,
                                          .lower = {-2},
                                          .noise = "state-dependent",
                                          .sigma = 0.1}};
        for (const char* keys :
             {"algorithm = 'rdkw', sequence = 'sphere', step = 'kesten', blocking = 0.5",
              "algorithm = 'spsa-newton', warm_up = 5",
              "algorithm = 'fdsa', direction = 'frame-descent'",
              "sequence = 'hadamard', measurements = 1, probe_inside = true, resamples = 2",
              "algorithm = 'robbins-monro', blocking = 1", "algorithm = 'cma-es'",
              "algorithm = 'robust'", "algorithm = 'self-scaling'", "algorithm = 'nelder-mead'",
              ("sequence = 'circulant', reshuffle = true, direction = 'adam', gains = {from = "
               "'measurements'}"),
              "sequence = 'cauchy', gains = {a = 1e70, c = 1}"})
            experiment.methods.push_back(methodOf(keys));
        return experiment;
    }

    static std::string filesOf(const Experiment& experiment,
                               const Execution<SnapshotPointer>& execution,
                               const std::optional<Plane>& cloudPlane = {})
    {
        const SnapshotPointer last =
            simulate(makePlan(experiment), {.gaps = true, .cloudPlane = cloudPlane}, execution);
        std::ostringstream out;
        writeCurves(out, *last);
        writeFinals(out, *last);
        return out.str();
    }

    static bool same(VectorView u, VectorView v)
    {
        return std::ranges::equal(
            u, v, [](double s, double t) { return s == t || (std::isnan(s) && std::isnan(t)); });
    }

private slots:
    void threadsDoNotMatter()
    {
        Experiment typed = mixture();
        typed.problem = {.formula = "x^2 + sin(y)^2", .optimum = {0}, .sigma = 0.1};
        typed.methods.resize(2);
        for (const Experiment& experiment : {mixture(), typed})
            for (const int threads : {2, 7})
                CHECK_EQUAL(filesOf(experiment, {.threads = threads}),
                            filesOf(experiment, {.threads = 1}));
    }

    void onlyTheSeedTheProblemAndTheMethodMatter()
    {
        const Results all = run(mixture());
        for (std::size_t i = 0; i < all.methods.size(); ++i) {
            const Case method(all.methods[i].name);
            Experiment alone = mixture();
            alone.replications = 6;
            alone.methods = {{.algorithm = "fdsa-forward"}, alone.methods[i]};
            alone.methods[1].name = "Renamed";
            alone.methods[1].hidden = true;
            const MethodResult result = resultOf(alone, 1);
            for (std::size_t k = 0; k < 6; ++k) {
                CHECK(same(result.outcomes[k].x, all.methods[i].outcomes[k].x));
                CHECK_EQUAL(result.outcomes[k].measurements,
                            all.methods[i].outcomes[k].measurements);
            }
        }
        Experiment reseeded = mixture();
        reseeded.seed = 6;
        CHECK(resultOf(reseeded).outcomes[0].x != all.methods[0].outcomes[0].x);
    }

    void watchingDoesNotMatter()
    {
        Experiment experiment = mixture();
        experiment.budget = 1200;
        experiment.methods.resize(1);
        const Plane plane = coordinatePlane(makeLandscape(experiment.problem), 0, 1);
        int watched = 0;
        const std::string files = filesOf(
            experiment,
            {.observer = [&](const SnapshotPointer&) { ++watched; }, .secondsBetweenReports = 0},
            plane);
        CHECK(watched > 0);
        CHECK_EQUAL(files, filesOf(experiment, {}));
    }

    void replayRepeatsAReplicationInAnyOrder()
    {
        Experiment experiment = mixture();
        experiment.budget = 600;
        const SnapshotPointer all = simulate(makePlan(experiment));
        const SnapshotPointer last = replayPaths(all->plan, 14);
        for (std::size_t i = 0; i < last->methods.size(); ++i) {
            CHECK(same(last->methods[i].curve.back().x, all->methods[i].finals->x.row(14)));
            Replay replay(last->plan, i, 14);
            const std::span<const Checkpoint> curve = last->methods[i].curve;
            for (const std::int64_t n :
                 {std::int64_t{70}, std::int64_t{3}, std::ssize(curve) - 2, std::int64_t{64}}) {
                const Step step = replay.step(n);
                CHECK(same(step.from, curve[n].x));
                CHECK(same(step.to, curve[n + 1].x));
            }
        }
    }

    /// The instructions are chosen as a process starts, so this test runs itself again in another.
    void instructionSetDoesNotMatter()
    {
        std::string files;
        for (std::size_t k = 0; k < lossCatalogue().size(); ++k) {
            Experiment experiment = mixture();
            experiment.replications = 9; // Eight lanes together, and one apart.
            experiment.gains = {.a = 1e-3, .c = 0.1};
            experiment.problem.loss = lossCatalogue()[k].entry.name;
            experiment.problem.dimension = lossCatalogue()[k].dimensions.nearest(3);
            experiment.problem.lower = {-5};
            experiment.problem.start.clear();
            experiment.problem.noise = noiseCatalogue()[k % noiseCatalogue().size()].entry.name;
            experiment.methods.push_back({.algorithm = "rdkw",
                                          .sequence = sequenceCatalogue()[k % 9].entry.name,
                                          .averageFrom = 0.5});
            if (isSimulation(experiment.problem))
                std::erase_if(experiment.methods,
                              [](const Method& method) { return !algorithmOf(method).probes(); });
            files += filesOf(experiment, {.threads = 1});
        }
        if (const char* handOver = std::getenv("PERTURBLAB_TEST_OUTPUT")) {
            putFile(handOver, concat(instructions.avx512, instructions.wide, files));
            return;
        }
        const std::map<QString, std::string> modes{
            {"baseline", "00"}, {"baseline-wide", "01"}, {"avx2", "00"}};
        for (const auto& [mode, expected] : modes) {
            const Case where(mode.toStdString());
            const QTemporaryDir folder;
            QProcess other;
            QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
            environment.insert("PERTURBLAB_SIMD", mode);
            environment.insert("PERTURBLAB_TEST_OUTPUT", folder.filePath("files"));
            other.setProcessEnvironment(environment);
            other.start(QCoreApplication::applicationFilePath(),
                        {"determinism_test", QTest::currentTestFunction()});
            CHECK(other.waitForFinished(-1));
            CHECK_EQUAL(other.exitCode(), 0);
            CHECK_EQUAL(bytesOf(folder.filePath("files").toStdString()), expected + files);
        }
    }
};

PERTURBLAB_SUITE(DeterminismTest);

} // namespace perturblab::testing

#include "determinism_test.moc"

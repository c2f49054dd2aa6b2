#include "tests/core/support.h"

namespace perturblab::testing {

class ReferenceTest : public QObject {
    Q_OBJECT

private slots:
    void publishedTables_data()
    {
        QTest::addColumn<QString>("preset");
        QTest::addColumn<Table>("cells");
        // A mean and a standard deviation as published, or for a run with nothing random in it the
        // ten digits of an independent implementation, which round to the published four.
        const auto add = [](const char* preset, const Table& cells) {
            QTest::newRow(preset) << preset << cells;
        };
        add("table-1-noiseless", {{5.755e-3, 2.460e-3}, {1.600938151e-5}, {2.474242356e-8}});
        add("table-2-noiseless", {{2.747e-2, 1.413e-2}, {3.900504794e-3}, {3.535494000e-3}});
        add("table-3-noiseless", {{8.584e-2, 3.681e-2}, {2.770324352e-2}, {8.224906269e-3}});
        add("table-4-noiseless", {{3.192e-1, 1.991e-1}, {8.173342997e-2}, {4.403405085e-2}});
        add("table-1", {{5.762e-3, 2.473e-3}, {4.012e-5, 1.654e-5}, {2.188e-5, 9.908e-6}});
        add("table-2", {{2.762e-2, 1.415e-2}, {3.958e-3, 4.227e-4}, {3.598e-3, 4.158e-4}});
        add("table-3", {{8.582e-2, 3.691e-2}, {2.774e-2, 2.578e-4}, {8.225e-3, 5.959e-5}});
        add("table-4", {{3.240e-1, 1.836e-1}, {8.916e-2, 1.896e-2}, {4.972e-2, 9.812e-3}});
    }

    void publishedTables()
    {
        QFETCH(QString, preset);
        QFETCH(Table, cells);
        if (!preset.startsWith("table-1"))
            SKIP_IF_SANITIZED();
        const SnapshotPointer last = simulate(makePlan(presetNamed(preset.toStdString())));
        CHECK_EQUAL(last->methods.size(), 3);
        CHECK_EQUAL(last->plan->replications(), 100);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const Case method("method ", i + 1);
            const Vector& cell = cells[i];
            const Statistics& ours = last->methods[i].curve.back().nmse;
            const double tolerance =
                cell.size() == 1 ? 1e-6 * cell[0] : 4 * std::numbers::sqrt2 * cell[1] / 10;
            CHECK_NEAR(ours.mean, cell[0], tolerance);
            // The standard deviation must match too. From 100 skewed values it is good to 10 %.
            CHECK(cell.size() == 1 ? ours.sd == 0 : std::abs(std::log(ours.sd / cell[1])) < 0.5);
            CHECK_NEAR(publishedFor(last->plan->experiment, i).value_or(Published()).mean, cell[0],
                       5e-4 * cell[0]);
        }
    }

    void publishedValueNeedsThePapersSettings()
    {
        Experiment experiment = presetNamed("table-1");
        experiment.seed = 7;
        experiment.methods[0].name = "Renamed";
        experiment.methods[1].gains.a = 2;
        const Experiment resolved = makePlan(experiment)->experiment;
        CHECK(publishedFor(resolved, 0));
        CHECK(!publishedFor(resolved, 1));
    }

    void oneSmallProblem()
    {
        const std::string circulant = "algorithm = 'rdkw', sequence = 'circulant'";
        const std::vector<std::pair<std::string, double>> rows{
            {"algorithm = 'robbins-monro'", 2.062090244e-02},
            {"algorithm = 'fdsa'", 8.434132901e-02},
            {"algorithm = 'fdsa-forward'", 6.732774874e-02},
            {circulant, 3.618398992e-02},
            {"algorithm = 'rdkw', sequence = 'hadamard'", 2.314702553e-02},
            {"algorithm = 'rdkw', sequence = 'hadamard-compact'", 1.871795024e-02},
            {"algorithm = 'rdkw', sequence = 'lexicographic'", 2.351633626e-02},
            {"algorithm = 'rdkw', sequence = 'coordinate'", 2.975178559e-02},
            {"algorithm = 'spsa', sequence = 'circulant'", 3.489830186e+00},
            {circulant + ", measurements = 1", 1.791802553e-01},
            {"algorithm = 'rdkw', sequence = 'orthogonal-array', measurements = 1",
             2.965318339e-03},
            {circulant + ", measurements = 1, mirror = true", 2.846042220e-02},
            {circulant + ", resamples = 3", 6.220692247e-02},
            {circulant + ", step = 'kesten'", 3.034139161e-02},
            {"algorithm = 'fdsa', direction = 'frame-descent', conjugate = 'fletcher-reeves'",
             2.266300191e-02},
            {circulant + ", direction = 'frame-vanishing'", 1.553326272e-02}};
        for (const auto& [keys, nmse] : rows) {
            const Case row(keys);
            const Experiment experiment{
                .budget = 600,
                .problem = {.loss = "fourth-order",
                            .dimension = 5,
                            .start = {1},
                            .lower = {-2.048},
                            .upper = {2.047}},
                .gains = {.a = 0.5, .offset = 50, .alpha = 0.602, .c = 0.5, .gamma = 0.101},
                .methods = {methodOf(keys)}};
            CHECK_NEAR(resultOf(experiment).curve.back().nmseMean, nmse, 1e-6 * nmse);
        }
    }

    void mirroringBeatsTableThree()
    {
        SKIP_IF_SANITIZED();
        const Experiment mirrored = presetNamed("mirrored");
        const Experiment paper = presetNamed("table-3");
        CHECK_EQUAL(mirrored.gains, paper.gains);
        CHECK_EQUAL(mirrored.problem, paper.problem);
        CHECK_EQUAL(mirrored.budget, paper.budget);
        CHECK_BELOW(resultOf(mirrored, 1).curve.back().nmseMean, 8.225e-3 / 300);
    }
};

PERTURBLAB_SUITE(ReferenceTest);

} // namespace perturblab::testing

#include "reference_test.moc"

#include "tests/core/support.h"

#include "core/analysis/error_curves.h"
#include "core/analysis/final_errors.h"
#include "core/analysis/loss_samples.h"
#include "core/report/analysis_files.h"

#include <sstream>

namespace perturblab::testing {

/// The numbers that the window's figures draw.
class AnalysisTest : public QObject {
    Q_OBJECT

    /// Exact steps on x²/2 from 1, which multiply x by 0.5 and by 0.75.
    static Experiment halving()
    {
        Experiment experiment{.replications = 500,
                              .budget = 2,
                              .problem = {.loss = "ellipsoid", .dimension = 1, .start = {1}}};
        for (const double a : {0.5, 0.25})
            experiment.methods.push_back(
                {.algorithm = "robbins-monro", .gains = {.a = a, .offset = 0, .alpha = 0}});
        return experiment;
    }

private slots:
    void aCurveGivesHeightsWithinAndBeyondItsRange()
    {
        const LossCurve curve = sampleCurve(makeLandscape({.formula = "sqrt(x1)",
                                                           .dimension = 1,
                                                           .start = {1},
                                                           .lower = {0},
                                                           .optimum = {0}}),
                                            {-1, 2});
        CHECK_NEAR(curve.heightAt(1.21), 1.1, 1e-5);
        CHECK_NEAR(curve.heightAt(400), 20, 0.01);
        CHECK_EQUAL(curve.heightAt(0), 0);
        CHECK(std::isnan(curve.heightAt(-0.5)));
        CHECK(std::isnan(curve.heightAt(undefined)));
        CHECK_NEAR(curve.x[curve.nearest(1)], 1, 0.004);
    }

    void aGridHasItsTopRowFirst()
    {
        const LossPointer loss = lossOf({.formula = "sqrt(x1) + 10 * x2"});
        const Plane plane{{0, 0}, {1, 0}, {0, 1}};
        const LossGrid grid = sampleGrid(*loss, plane, {1, 4, 9}, {1, 0});
        CHECK_EQUAL(grid.values.values, Vector{11, 12, 13, 1, 2, 3});
        CHECK(!grid.hasHoles);
        CHECK(grid.nearest({8, 0.4}) == std::pair<std::size_t, std::size_t>(1, 2));
        CHECK(sampleGrid(*loss, plane, {-1, 1}, {1, 0}).hasHoles);
    }

    void aCurveHoldsTheChosenStatistic()
    {
        Experiment experiment = halving();
        experiment.problem.sigma = 0.1;
        const SnapshotPointer run = simulate(makePlan(experiment), {.gaps = true});
        const Checkpoint& last = run->methods[1].curve.back();
        const ErrorCurve median = errorCurve(*run, 1, {});
        CHECK_EQUAL(median.x, Vector{0, 1, 2});
        CHECK_EQUAL(median.y[2], last.nmse.median);
        CHECK_EQUAL(median.low[2], last.nmse.q10);
        CHECK_EQUAL(median.high[2], last.nmse.q90);
        const ErrorCurve mean = errorCurve(*run, 1, {.gap = true, .mean = true});
        CHECK_EQUAL(mean.y[2], last.gap.mean);
        CHECK_NEAR(mean.high[2] - mean.low[2], 2 * 1.965 * last.gap.sd / std::sqrt(500), 1e-4);
        const ErrorCurve slope = slopeAbove({900, 1}, 0.4);
        CHECK_NEAR(std::log(slope.y[1] / slope.y[0]) / std::log(slope.x[1] / slope.x[0]), -0.4,
                   1e-12);
    }

    void finalErrorsAreStrippedAndCompared()
    {
        Experiment experiment = halving();
        const SnapshotPointer run = simulate(makePlan(experiment));
        const Comparison comparison = compareMethods(*run, 0, 1);
        CHECK_EQUAL(comparison.second, 0);
        CHECK_NEAR(comparison.change.median, 16.0 / 81, 1e-15);
        CHECK(!comparison.neitherArrives);
        const ErrorStrip strip = errorStrips(*run).at(0);
        CHECK_EQUAL(strip.first, Vector(400, 1.0 / 16));
        CHECK_EQUAL(strip.extremes.low, 1.0 / 16);

        experiment.methods[0].gains.a = 1; // It ends at x* itself.
        CHECK(std::isnan(errorStrips(*simulate(makePlan(experiment))).at(0).extremes.low));
    }

    void aStepIsWritten()
    {
        const PlanPointer plan = makePlan(halving());
        std::ostringstream out;
        writeAnatomy(out, anatomyOf(plan, 0, Replay(plan, 0, 0).step(1)));
        for (const char* row :
             {"iteration,quantity,value,v1", "1,true gradient,,0.5", "1,to,,0.25"})
            CHECK_HAS(out.str(), row);
    }
};

PERTURBLAB_SUITE(AnalysisTest);

} // namespace perturblab::testing

#include "analysis_test.moc"

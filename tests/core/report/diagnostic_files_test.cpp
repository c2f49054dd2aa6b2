#include "core/report/diagnostic_files.h"
#include "tests/core/support.h"

#include <sstream>

namespace perturblab::testing {
namespace {

/// Kiefer–Wolfowitz, which has no directions, and then RDKW along (1, 1) and (1, −1) in turn.
PlanPointer planOfTwoDirections()
{
    return makePlan(
        {.replications = 5,
         .budget = 8,
         .problem = {.loss = "ellipsoid"},
         .methods = {
             {.name = "K", .algorithm = "fdsa"},
             {.name = "T", .algorithm = "rdkw", .sequence = "custom", .rows = {{1, 1}, {1, -1}}}}});
}

template <typename Scene>
std::string csvOfScene(void (*write)(std::ostream&, const Scene&), const Scene& scene)
{
    std::ostringstream out;
    write(out, scene);
    return replaced(out.str(), "\r", "");
}

} // namespace

class DiagnosticFilesTest : public QObject {
    Q_OBJECT

private slots:
    void aSequenceIsWrittenForOnePeriod()
    {
        const SequenceScene scene = makeSequenceScene(planOfTwoDirections(), 1, {1}, {});
        CHECK_EQUAL(csvOfScene(writeSequenceScene, scene),
                    "n,r1,r2,d1,d2\n0,1,1,1,1\n1,1,-1,1,-1\n");
        CHECK_EQUAL(scene.rowAt(1), 0);
        CHECK_EQUAL(scene.rowAt(2), 1);
        CHECK_EQUAL(scene.rowAt(4), 0);
        CHECK_EQUAL(scene.rowAt(8), 1); // The last step's, since no other follows.

        // The measurements that choose the gains come before the first direction.
        const PlanPointer measured =
            makePlan({.problem = {.loss = "ellipsoid", .dimension = 6},
                      .gains = {.from = "measurements"},
                      .methods = {{.algorithm = "rdkw", .sequence = "circulant"}}});
        CHECK_EQUAL(makeSequenceScene(measured, 0, {1}, {})
                        .rowAt(measured->methods[0].config.measurementsAt(3)),
                    3);
    }

    void theMatricesOfACycleCancelAfterEachPeriod()
    {
        const PlanPointer plan = planOfTwoDirections();
        CHECK_HAS(whyNoDirections(*plan, 0), "K estimates every coordinate");
        CHECK_HAS(describeDirectionError(plan->methods[1]), "cancels over each period");
        CHECK(whyNoDirections(*plan, 1).empty());
        CHECK_EQUAL(stepsWorthShowing(*plan), 16);
        const Cohort first{plan->experiment.seed};
        const DirectionError lastStep = DirectionReplay(plan->methods[1], first, {.size = 2}).at(3);
        const std::string csv =
            csvOfScene(writeMatricesScene,
                       MatricesScene{plan,
                                     {1},
                                     directionHistory(*plan, first, {}),
                                     std::make_shared<std::vector<DirectionError>>(1, lastStep)});
        CHECK(csv.starts_with(
            "method,quantity,iteration,row,column,value\nT,d,3,1,,1\nT,r,3,,1,1\n"));
        for (const char* line : {"T,step,3,1,2,-1\n", "T,mean,3,1,2,0\n", "T,norm of sum,1,,,1.414",
                                 "T,norm of sum,2,,,0\n"})
            CHECK_HAS(csv, line);
    }

    void aQuadraticWithoutNoiseHasTwoTerms()
    {
        const TermsScene scene = makeTermsScene(planOfTwoDirections(), 1, {1}, 0.5, {});
        CHECK_EQUAL(scene.horizon, 0.5);
        CHECK_EQUAL(scene.termsThatMatter(), std::vector{GradientTerm, DirectionTerm});
        const std::string csv = csvOfScene(writeTermsScene, scene);
        CHECK(csv.starts_with(concat("quantity,term,at,value\nsize,gradient,0,",
                                     scene.sizes[GradientTerm][0], "\n")));
        CHECK_HAS(csv, "size,noise,3,0\n");
    }

    void laterSizesAreSmoothed()
    {
        const Curve curve = smoothedSizes(Vector{2, 0, 2, 2, 2, 2, 1, 7});
        CHECK_EQUAL(curve.x, Vector{1, 2, 3, 4, 5, 6, 7.5});
        CHECK_EQUAL(curve.y[0], 2);
        CHECK(std::isnan(curve.y[1]));
        CHECK_NEAR(curve.y[6], 5, 1e-14);
    }

    void theLimitSampleIsWrittenSeriesBySeries()
    {
        const LimitScene scene{.sample = {.errors = {{1, 2}, {3, 4}},
                                          .ellipse50 = {{5, 6}},
                                          .ellipse95 = {{7, 8}},
                                          .quantiles = {{0, -1}}}};
        CHECK_EQUAL(csvOfScene(writeLimitScene, scene),
                    "series,index,across,up\nscaled error,1,1,2\nscaled error,2,3,4\n"
                    "ellipse 50,1,5,6\nellipse 95,1,7,8\nquantile,1,0,-1\n");
    }

    void aSampleIsTakenOnlyWhereTheLawApplies()
    {
        const LimitScene noisy =
            makeLimitScene(*simulate(makePlan({.replications = 5,
                                               .problem = {.loss = "ellipsoid", .sigma = 1},
                                               .methods = {{}}})),
                           0, 0, 1, {});
        CHECK(noisy.law.whyNot.empty());
        CHECK_EQUAL(noisy.sample.errors.size(), 5);
        const LimitScene quiet = makeLimitScene(*simulate(planOfTwoDirections()), 1, 0, 1, {});
        CHECK(!quiet.law.whyNot.empty());
        CHECK(quiet.sample.errors.empty());
    }
};

PERTURBLAB_SUITE(DiagnosticFilesTest);

} // namespace perturblab::testing

#include "diagnostic_files_test.moc"

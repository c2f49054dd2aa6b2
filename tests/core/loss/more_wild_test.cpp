#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/loss/more_wild.h"

namespace perturblab::testing {

class MoreWildTest : public QObject {
    Q_OBJECT

    static Problem problemOf(const std::string& keys)
    {
        return parseExperiment("[problem]\nloss = 'more-wild'\n" + keys, "test").problem;
    }

private slots:
    void everyProblemGivesBothCheckValues()
    {
        // L at the start and at xⱼ = j/10, as the authors' own code (BenDFO) computes them.
        const Table expected{{72, 56.85},
                             {1125, 56.85},
                             {11654195, 2904755},
                             {1168591235, 2904755},
                             {4989195, 1004786},
                             {500935635, 1004786},
                             {24.2, 4.42},
                             {1795769, 4.42},
                             {2500, 274.136992116},
                             {10600, 274.136992116},
                             {215, 4.5666},
                             {1615400, 4.5666},
                             {400.5, 1173.668768},
                             {154575360, 1173.668768},
                             {41.6816958617, 924.530868347},
                             {1306.23354982, 924.530868347},
                             {0.00531317227211, 0.0556557811876},
                             {1693607809.44, 3890724451.48},
                             {16.430831176, 32.1659163793},
                             {2323367.37205, 32.1659163793},
                             {26.9041660224, 226.960491898},
                             {8158876.62521, 226.960491898},
                             {73.6782052491, 643.006086209},
                             {20593837.2733, 643.006086209},
                             {1031.15381061, 0.157760276059},
                             {4171.30616196, 702.308863157},
                             {7926693.337, 14960569.4973},
                             {308106428513, 14960569.4973},
                             {0.0464281722975, 0.338550144362},
                             {0.0337706384637, 0.201733592377},
                             {0.0386176982859, 0.0930793986425},
                             {0.0288829802882, 0.0288829802882},
                             {0.0337632654629, 0.141372680478},
                             {0.0267406032622, 2587.15465699},
                             {273.248047829, 226.599274372},
                             {16.1741125409, 9.94795459648},
                             {2.09341951421, 13.018262754},
                             {199.684679049, 13.018262754},
                             {904, 139.7},
                             {1356, 464.75},
                             {1582, 780.5175},
                             {1808, 1252.52},
                             {56.5, 46.219},
                             {70.5625, 68.7815},
                             {98.6875, 113.092},
                             {2539084359.25, 54207457701.7},
                             {6.87379526033e+12, 54207457701.7},
                             {3367961145.86, 72806861391.3},
                             {3735127013.27, 81299216355.5},
                             {3991072354.22, 87462147568.2},
                             {1.13001499794e+13, 87462147568.2},
                             {9.38567231063, 261.0779784},
                             {33658150719.1, 261.0779784}};
        CHECK_EQUAL(moreWildProblems().size(), expected.size());
        for (std::size_t i = 0; i < expected.size(); ++i) {
            const Case where("problem ", i + 1);
            const Landscape landscape =
                makeLandscapeWithoutOptimum(problemOf(concat("index = ", i + 1)));
            Vector tenths(landscape.dimension);
            std::iota(tenths.begin(), tenths.end(), 1);
            CHECK_NEAR(landscape.lossAtStart, expected[i][0], 1e-9 * expected[i][0]);
            CHECK_NEAR(landscape.loss->at(scaled(0.1, tenths)), expected[i][1],
                       1e-9 * expected[i][1]);
        }
    }

    void aSearchFindsThePublishedLeastLosses()
    {
        SKIP_IF_SANITIZED();
        for (const std::size_t index : {1, 15, 17, 19, 26, 27, 39})
            CHECK_NEAR(makeLandscape(problemOf(concat("index = ", index))).minimum /
                           moreWildProblems()[index - 1].least,
                       1, 1e-5);
    }

    void aWrongIndexOrDimensionIsRefusedWithItsLine()
    {
        CHECK_HAS(refusalOf([] { problemOf("index = 54"); }),
                  "test:3: problem.index: index must be a whole number from 1 to 53");
        CHECK_HAS(refusalOf([] { problemOf("index = 1\ndimension = 2"); }), "exactly 9");
        CHECK_HAS(refusalOf({.problem = {.loss = "more-wild", .parameters = {{"index", 0.5}}}}),
                  "[problem.index]");
    }

    void relativeNoiseIsThePlainDrawTimesTheLoss()
    {
        const auto readings = [](const char* noise) {
            const PlanPointer plan =
                makePlan({.problem = {.formula = "7 + 0*x", .noise = noise, .sigma = 0.25},
                          .gains = {.a = 1, .c = 1},
                          .methods = {{}}});
            return Replay(plan, 0, 0).step(0).trace.readings;
        };
        CHECK_NEAR(readings("relative")[1].value - 7, 7 * (readings("gaussian")[1].value - 7),
                   1e-14);
    }
};

PERTURBLAB_SUITE(MoreWildTest);

} // namespace perturblab::testing

#include "more_wild_test.moc"

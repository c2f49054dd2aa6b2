#include "core/report/tuning_report.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class TuningReportTest : public QObject {
    Q_OBJECT

private slots:
    void aChangeIsClaimedOnlyIfItIsBeyondChance()
    {
        const auto verdictOn = [](const TunedMethod& method) {
            return QString::fromStdString(tuningReport({method}))
                .section("From the start:  ", 1)
                .section('\n', 0, 0);
        };
        const auto ratio = [](double median, double low, double high) {
            return PairedChange{median, {low, high}, true, true};
        };
        for (const auto& [before, after, change, words] :
             {std::tuple(6.0, 2.0, ratio(0.31, 0.256, 0.385),
                         "6 → 2, a typical run ends 3.2 times lower (2.6 to 3.9)"),
              {5, 4.99, ratio(0.998, 0.997, 0.999),
               "5 → 4.99, a typical run ends 0.2 % lower (0.1 to 0.3)"},
              {5.9, 6, ratio(1, 0.9, 1.1), "5.9 → 6, a typical run is the same, within chance"},
              {900, 1, ratio(1, 0.9, 1.1),
               "900 → 1, through the worst runs; a typical run is the same, within chance"},
              {2, 6, ratio(3, 2, 4), "2 → 6, a typical run ends 3 times higher (2 to 4)"},
              {2, 2, {1, {1, 1}}, "2 → 2, no change"},
              {2, 0, ratio(0, 0, 0),
               "2 → 0, a typical run ends lower, with an error of 0 or ∞ on one side"},
              {-2,
               -6,
               {-4, {-5, -3}, false, true},
               "−2 → −6, a typical run ends lower by 4 (3 to 5)"},
              {infinity, 2, {}, "∞ → 2, no run diverges now"},
              {2, infinity, {}, "2 → ∞, worse: some runs now diverge"},
              {infinity, infinity, {}, "∞ → ∞, some runs still diverge"}}) {
            const TunedMethod method{
                .name = "M", .improved = true, .asSearched = {before, after, change}};
            QCOMPARE(verdictOn(method), words);
        }
        QCOMPARE(verdictOn({.name = "M", .asSearched = {2, 2}}), "2; no better gains were found");
    }

    void itListsTheGainsTheirFateElsewhereAndTheEdge()
    {
        TunedMethod method{.name = "M",
                           .schedule = {0.25, 10, 0.7, 2, 0.1},
                           .improved = true,
                           .asSearched = {6, 2},
                           .elsewhere = {1, 4, {4, {3, 5}}},
                           .mostC = 2};
        CHECK_HAS(tuningReport({method}),
                  "widely scattered starts:  1 → 4, a typical run ends 4 times higher");
        CHECK_HAS(tuningReport({method}), "a = 0.25, offset = 10, alpha = 0.7, c = 2, gamma = 0.1");
        CHECK_HAS(tuningReport({method}), "ended inside its limits");
        method.atEdge = {"c"};
        CHECK_HAS(tuningReport({method}), "at its limit for c. It tries no c above 2.");
        method.withoutBounds = 70;
        CHECK_HAS(tuningReport({method}), "lean on the bounds: without them the mean error is 70.");
    }
};

PERTURBLAB_SUITE(TuningReportTest);

} // namespace perturblab::testing

#include "tuning_report_test.moc"

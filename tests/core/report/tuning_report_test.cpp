#include "core/report/tuning_report.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class TuningReportTest : public QObject {
    Q_OBJECT

private slots:
    void aGainIsClaimedOnlyIfItsIntervalIsAboveZero()
    {
        const auto verdictOn = [](const TunedMethod& method) {
            return QString::fromStdString(tuningReport({method}))
                .section("M:  ", 1)
                .section('\n', 0, 0);
        };
        for (const auto& [before, after, gain, words] :
             {std::tuple(6.0, 2.0, Interval{3, 5}, "6 → 2, 3 times lower"),
              {5, 4.99, {0.005, 0.015}, "5 → 4.99, 0.2 % lower"},
              {6, 2, {-1, 9}, "6 → 2, lower, but that could be chance"},
              {6, 2, {}, "6 → 2, lower, but that could be chance"},
              {5.9, 6, {-0.3, 0.1}, "5.9 → 6, higher, but that could be chance"},
              {2, 6, {-5, -3}, "2 → 6, worse: 3 times higher"},
              {2, 2, {0, 0}, "2 → 2, no change"},
              {2, 0, {1, 3}, "2 → 0, lower by 2"},
              {-2, -6, {3, 5}, "−2 → −6, lower by 4"},
              {-2, 1, {-4, -2}, "−2 → 1, worse: higher by 3"},
              {infinity, 2, {}, "∞ → 2, no run diverges now"},
              {2, infinity, {}, "2 → ∞, worse: some runs now diverge"},
              {infinity, infinity, {}, "∞ → ∞, some runs still diverge"}}) {
            const TunedMethod method{
                .name = "M", .improved = true, .asSearched = {before, after, gain}};
            QCOMPARE(verdictOn(method), words);
        }
        QCOMPARE(verdictOn({.name = "M", .asSearched = {2, 2}}), "2; no better gains were found");
    }

    void itListsTheGainsTheirFateElsewhereAndTheEdge()
    {
        TunedMethod method{.name = "M",
                           .schedule = {0.25, 10, 0.7, 2, 0.1},
                           .improved = true,
                           .asSearched = {6, 2, {3, 5}},
                           .elsewhere = {1, 4, {-4, -2}},
                           .mostC = 2};
        CHECK_HAS(tuningReport({method}), "From other starts:  1 → 4, worse: 4 times higher");
        CHECK_HAS(tuningReport({method}), "a = 0.25, offset = 10, alpha = 0.7, c = 2, gamma = 0.1");
        CHECK_HAS(tuningReport({method}), "ended inside its limits");
        method.atEdge = {"c"};
        CHECK_HAS(tuningReport({method}), "at its limit for c; c may be up to 2.");
    }
};

PERTURBLAB_SUITE(TuningReportTest);

} // namespace perturblab::testing

#include "tuning_report_test.moc"

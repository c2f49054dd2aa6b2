#include "tests/core/support.h"

#include <random>

namespace perturblab::testing {

class StatisticsTest : public QObject {
    Q_OBJECT

private slots:
    void quantilesAreThoseOfTheSortedValues()
    {
        std::mt19937_64 random(1);
        for (std::size_t size = 1; size < 200; ++size) {
            for (const std::uint64_t distinct : {1, 3, 1'000'000}) {
                const Case where(size, " values of ", distinct, " kinds");
                Vector values(size);
                std::ranges::generate(values,
                                      [&] { return static_cast<double>(random() % distinct); });
                const Statistics spread = statisticsOf(values);
                std::ranges::sort(values);
                const auto at = [&](double probability) {
                    const double position = probability * static_cast<double>(size - 1);
                    return std::lerp(values[std::lround(std::floor(position))],
                                     values[std::lround(std::ceil(position))],
                                     position - std::floor(position));
                };
                CHECK_BELOW(distance(Vector{spread.q10, spread.median, spread.q90},
                                     Vector{at(0.1), at(0.5), at(0.9)}),
                            1e-9);
            }
        }
    }

    void meanAndIntervalMatchTheTables()
    {
        for (const double unit : {1.0, 1e-200, 1e200}) {
            Vector values = scaled(unit, Vector{4, 1, 3, 2, 5});
            const Statistics spread = statisticsOf(values);
            CHECK_NEAR(spread.sd / unit, std::sqrt(2.5), 1e-14);
            CHECK_NEAR(MeanIntervals(5)(spread).high / unit, 3 + 2.776445 * std::sqrt(0.5), 1e-6);
        }
        CHECK_NEAR(studentQuantile(0.975, 1), 12.706205, 1e-6);
        CHECK_NEAR(studentQuantile(0.975, 99'999), 1.959988, 1e-5);
        CHECK_NEAR(normalQuantile(0.975), 1.959964, 1e-6);
    }

    /// NMSE near a minimum is a sum of squared normals; along one flat axis it is χ² with 1 degree.
    void intervalsCoverTheMeanOfSkewedErrors()
    {
        constexpr int trials = 4000;
        constexpr std::size_t count = 10;
        const std::vector<Vector> normals = fixedNormalVectors(std::size_t{2} * trials, count);
        const auto squares = [&](int k, double factor) {
            Vector values = normals[k];
            for (double& value : values)
                value *= factor * value;
            return values;
        };
        const auto coverage = [](double mean, const std::function<Interval(int)>& intervalOf) {
            double covered = 0;
            for (int k = 0; k < trials; ++k)
                covered += intervalOf(k).low <= mean && mean <= intervalOf(k).high ? 1 : 0;
            return covered / trials;
        };
        const double error = 3 * std::sqrt(0.93 * 0.07 / trials);
        double lowest = infinity;
        CHECK_NEAR(coverage(1,
                            [&](int k) {
                                Vector values = squares(k, 1);
                                const Interval interval =
                                    MeanIntervals(count, 0)(statisticsOf(values));
                                lowest = std::min(lowest, interval.low);
                                return interval;
                            }),
                   0.945, 0.005 + error); // Student's covers 86 %.
        CHECK(lowest >= 0);
        for (const double other : {0.01, 0.3, 1.0}) {
            const Case ratio("against ", other, " times as much");
            CHECK_NEAR(
                coverage(
                    other, // The ratio of two squared normals has median 1.
                    [&](int k) {
                        return pairedChange(squares(k, 1), squares(trials + k, other)).interval;
                    }),
                1 - 22.0 / 1024, error); // The 2nd and the 9th of 10 miss with 2 (1 + 10) / 2¹⁰.
        }
    }

    void infinityIsNeverDropped()
    {
        Vector values{infinity, 1, 2, infinity, 3};
        const Statistics spread = statisticsOf(values);
        CHECK_EQUAL(spread.mean, infinity);
        CHECK_EQUAL(spread.median, 3);
        CHECK_EQUAL(spread.q90, infinity);
        CHECK(std::isnan(spread.sd));
    }

    void aPairedChangeSurvivesHugeErrors()
    {
        // Tables of the sign test put the interval for 100 pairs at the 40th and the 61st.
        Vector before(100, 1);
        Vector after = before;
        std::iota(after.begin(), after.end(), 1);
        after.back() = infinity;
        before.front() = 1e12;
        const PairedChange change = pairedChange(before, after);
        CHECK_EQUAL(change.interval.low, 40);
        CHECK_EQUAL(change.interval.high, 61);
        CHECK_NEAR(change.median * pairedChange(after, before).median, 1, 1e-15);
        CHECK(std::isnan(pairedChange(Vector(5, 1), Vector(5, 2)).interval.low));
        CHECK(pairedChange(Vector(6, 1), Vector(6, 2)).secondIsHigher());
        CHECK(!pairedChange(Vector(6, infinity), Vector(6, infinity)).anyDiffer);
        CHECK_EQUAL(pairedChange(Vector(6, -1), Vector(6, -4)).median, -3);
    }
};

PERTURBLAB_SUITE(StatisticsTest);

} // namespace perturblab::testing

#include "statistics_test.moc"

#include "tests/core/support.h"

#include "core/base/spectrum.h"

#include <set>

namespace perturblab::testing {

class SequenceTest : public QObject {
    Q_OBJECT

    static DirectionScheme schemeOf(const std::string& name, std::size_t p,
                                    MoveRule rule = MoveRule::Parallel, bool mirror = false)
    {
        return makeDirectionScheme({.sequence = name, .mirror = mirror}, rule, p);
    }

    static Table probesOf(const DirectionScheme& scheme, std::int64_t count)
    {
        Table rows;
        forEachPair(scheme, 1, count, [&](const Vector& r, const Vector&) { rows.push_back(r); });
        return rows;
    }

    template <typename Function>
    static Estimate meanOver(const Table& rows, Function function)
    {
        Vector values;
        std::ranges::transform(rows, std::back_inserter(values), function);
        return estimateOf(values);
    }

private slots:
    void rowsAreAsDefined()
    {
        CHECK_EQUAL(probesOf(schemeOf("hadamard", 2), 5),
                    Table{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}, {1, 1}});
        CHECK_EQUAL(probesOf(schemeOf("hadamard-compact", 2), 3), Table{{1, 1}, {1, -1}, {1, 1}});
        CHECK_EQUAL(probesOf(schemeOf("orthogonal-array", 2), 4),
                    Table{{1, 1}, {1, -1}, {-1, -1}, {-1, 1}});
        CHECK_EQUAL(probesOf(schemeOf("lexicographic", 2), 4),
                    Table{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}});
        CHECK_EQUAL(probesOf(schemeOf("coordinate", 4), 2), Table{{2, 0, 0, 0}, {0, 2, 0, 0}});
        const Table circulant = probesOf(schemeOf("circulant", 3), 4);
        CHECK_BELOW(distance(circulant[1], Vector{-1.0 / 3, 5.0 / 3, -1.0 / 3}), 1e-15);
        CHECK_EQUAL(circulant[3], Vector(3, -1));
    }

    void cyclesMeetTheirConditionsUpTo65Dimensions()
    {
        for (const std::string name : {"circulant", "hadamard", "hadamard-compact",
                                       "orthogonal-array", "lexicographic", "coordinate"}) {
            for (std::size_t p = 1; p <= 65; p += sanitized ? 16 : 1) {
                const Case where(name, " in ", p);
                const DirectionScheme scheme = schemeOf(name, p);
                const Conditions conditions = computeConditions(scheme);
                const bool balanced = name != "hadamard-compact" && name != "coordinate";
                CHECK(conditions.identity());
                CHECK(conditions.bounded);
                CHECK_EQUAL(conditions.balanced(), balanced);
                CHECK_EQUAL(conditions.symmetric(),
                            (name == "orthogonal-array" || name == "lexicographic" ||
                             (balanced && p == 1) || (name == "hadamard" && p == 2)));
                const Conditions mirrored =
                    computeConditions(schemeOf(name, p, MoveRule::Parallel, true));
                CHECK(mirrored.identity());
                CHECK(mirrored.balanced());
                CHECK(mirrored.symmetric());
                if (scheme.period() > 256)
                    continue;
                // The same by the definition, in full.
                Matrix mean(p, p);
                for (const Vector& r : probesOf(scheme, std::llround(scheme.period())))
                    for (std::size_t i = 0; i < p; ++i)
                        addScaled(mean.row(i), r[i] / scheme.period(), r);
                for (std::size_t i = 0; i < p; ++i)
                    mean(i, i) -= 1;
                CHECK_BELOW(norm(mean.values), 1e-12);
            }
        }
    }

    /// Row k spells k in binary, so a period holds every pattern once, whatever its length.
    void longLexicographicCyclesCountInBinary()
    {
        for (std::size_t p = 9; p <= 65; ++p) {
            const DirectionScheme scheme = schemeOf("lexicographic", p);
            CHECK_EQUAL(scheme.period(), std::pow(2, p));
            Streams unused;
            Block block(1, p);
            for (const std::int64_t k : {0LL, 300LL, 999'999'999LL, (1LL << 52) + 5}) {
                scheme.probes->fill(k, unused, block);
                double spelt = 0;
                for (const double sign : block.point(0))
                    spelt = 2 * spelt + (sign + 1) / 2;
                CHECK_EQUAL(spelt, std::fmod(static_cast<double>(k), scheme.period()));
            }
        }
    }

    void randomSequencesHaveTheirMoments()
    {
        // E r³ and E r⁴, in 66 dimensions so that Bernoulli needs a second word of bits.
        const std::map<std::string, std::pair<double, double>> higher{
            {"bernoulli", {0, 1}},
            {"segmented-uniform", {0, 24.2 * 9 / 169}},
            {"asymmetric-bernoulli", {std::sqrt(0.5), 1.5}},
            {"uniform", {0, 1.8}},
            {"gaussian", {0, 3}},
            {"sphere", {0, 3.0 * 66 / 68}}};
        for (const auto& [name, moments] : higher) {
            const Table rows = probesOf(schemeOf(name, 66), sanitized ? 1000 : 20'000);
            const Vector expected{0, 1, moments.first, moments.second};
            for (const std::size_t i : {0, 1, 64}) {
                const Case where(name, ", coordinate ", i);
                for (std::size_t k = 0; k < expected.size(); ++k) {
                    const Estimate moment =
                        meanOver(rows, [&](const Vector& r) { return std::pow(r[i], k + 1); });
                    CHECK_NEAR(moment.mean, expected[k], 4 * moment.error);
                }
                const Estimate cross =
                    meanOver(rows, [&](const Vector& r) { return r[i] * r[i == 0 ? 64 : 65]; });
                CHECK_NEAR(cross.mean, 0, 4 * cross.error);
            }
        }
    }

    void otherLawsAreAsStated()
    {
        const Vector onSphere = probesOf(schemeOf("sphere", 5), 1)[0];
        CHECK_NEAR(dot(onSphere, onSphere), 5, 1e-14);
        const Estimate within = meanOver(probesOf(schemeOf("cauchy", 1), 10'000),
                                         [](const Vector& r) { return r[0] < 3; });
        CHECK_NEAR(within.mean, 0.5 + std::atan(3) / std::numbers::pi, 4 * within.error);
        for (const char* name : {"segmented-uniform", "asymmetric-bernoulli"}) {
            const DirectionScheme scheme = schemeOf(name, 1, MoveRule::Reciprocal);
            const Estimate inverse = meanOver(probesOf(scheme, 10'000),
                                              [](const Vector& r) { return 1 / (r[0] * r[0]); });
            CHECK_NEAR(pairMeans(scheme).moveMove(0, 0), inverse.mean, 4 * inverse.error);
        }
    }

    void conditionsAreOfThePairInUse()
    {
        for (const char* name : {"uniform", "gaussian", "sphere"}) {
            CHECK(computeConditions(schemeOf(name, 3)).identity());
            CHECK_HAS(conditionChecks(computeConditions(schemeOf(name, 3, MoveRule::Reciprocal)),
                                      false)[0]
                          .text,
                      "does not exist");
        }
        CHECK(!computeConditions(schemeOf("cauchy", 3)).identity());
        CHECK(!computeConditions(schemeOf("gaussian", 3)).bounded);
        CHECK(computeConditions(schemeOf("segmented-uniform", 3, MoveRule::Reciprocal)).identity());
        CHECK(!computeConditions(schemeOf("asymmetric-bernoulli", 3)).symmetric());
        const auto lowest = [](std::size_t p) {
            return eigenvalues(
                       pairMeans(schemeOf("circulant", p, MoveRule::Reciprocal)).moveProbe)[0]
                .real();
        };
        CHECK_NEAR(lowest(2), 0, 1e-12);
        CHECK_NEAR(lowest(10), -2.593, 5e-4);
    }

    void mirrorFollowsEachDirectionByItsNegative()
    {
        for (const char* name : {"gaussian", "circulant"}) {
            const Table plain = probesOf(schemeOf(name, 3), 6);
            const Table mirrored = probesOf(schemeOf(name, 3, MoveRule::Parallel, true), 12);
            for (std::size_t k = 0; k < plain.size(); ++k) {
                CHECK_EQUAL(mirrored[2 * k], plain[k]);
                CHECK_EQUAL(mirrored[2 * k + 1], scaled(-1, plain[k]));
            }
        }
    }

    void tablesAreCutToTheDimensionAndScaled()
    {
        const Method method{.sequence = "custom",
                            .rows = {{2, 2, 9}, {2, -2, 9}},
                            .moveRows = {{5, 5, 7}, {5, -5, 7}}};
        for (const MoveRule rule : {MoveRule::Parallel, MoveRule::Reciprocal, MoveRule::OwnTable}) {
            Directions directions(makeDirectionScheme(method, rule, 2), {});
            directions.next();
            CHECK_EQUAL(directions.probe().point(0), Vector{2, 2});
            CHECK_EQUAL(directions.move().point(0), Vector{0.5, 0.5});
            CHECK(computeConditions(makeDirectionScheme(method, rule, 2)).identity());
        }
    }
};

PERTURBLAB_SUITE(SequenceTest);

} // namespace perturblab::testing

#include "sequence_test.moc"

#include "tests/core/support.h"

namespace perturblab::testing {

class RandomTest : public QObject {
    Q_OBJECT

private slots:
    void xoshiroGivesItsKnownAnswers()
    {
        Stream stream{PackBits{} + 1, PackBits{} + 2, PackBits{} + 3, PackBits{} + 4};
        for (const std::uint64_t expected :
             {41943041ULL, 58720359ULL, 3588806011781223ULL, 3591011842654386ULL}) {
            const PackBits bits = stream.bits();
            CHECK_EQUAL(bits[0], expected);
            CHECK_EQUAL(bits[3], expected);
        }
    }

    /// Random123's known answer for Philox4x64-10 with a zero counter and key.
    void streamsAreSeededByPhilox()
    {
        const Stream stream = makeStreams({}, StreamPurpose::Noise)[0];
        CHECK_EQUAL(stream.a[0], 0x16554d9eca36314c);
        CHECK_EQUAL(stream.b[0], 0xdb20fe9d672d0fdc);
        CHECK_EQUAL(stream.c[0], 0xd7e772cee186176b);
        CHECK_EQUAL(stream.d[0], 0x7e68b68aec7ba23b);
    }

    void streamDependsOnSeedReplicationAndPurpose()
    {
        const std::uint64_t sixth = makeStreams({7, 0, 8}, StreamPurpose::Probe)[1].a[1];
        CHECK_EQUAL(makeStreams({7, 5, 1}, StreamPurpose::Probe)[0].a[0], sixth);
        CHECK(makeStreams({8, 5, 1}, StreamPurpose::Probe)[0].a[0] != sixth);
        CHECK(makeStreams({7, 4, 1}, StreamPurpose::Probe)[0].a[0] != sixth);
        CHECK(makeStreams({7, 5, 1}, StreamPurpose::Noise)[0].a[0] != sixth);
    }

    void seriesAgreeWithTheCLibrary()
    {
        Stream stream = makeStreams({}, StreamPurpose::Noise)[0];
        for (int k = 0; k < 5000; ++k) {
            const Pack u = stream.uniform();
            const double small = std::ldexp(u[0], -(k % 54));
            CHECK_NEAR(logarithm(broadcast(small))[0], std::log(small),
                       1e-15 * std::abs(std::log(small)));
            const SineCosine angle = sineCosineOfTurns(u);
            CHECK_NEAR(angle.sine[1], std::sin(2 * std::numbers::pi * u[1]), 2e-15);
            CHECK_NEAR(angle.cosine[1], std::cos(2 * std::numbers::pi * u[1]), 2e-15);
        }
    }

    void normalsFollowTheNormalDistribution()
    {
        Vector z = fixedNormalVectors(1, 40'001)[0];
        std::ranges::sort(z);
        const auto n = static_cast<double>(z.size());
        double largest = 0;
        for (std::size_t k = 0; k < z.size(); ++k)
            largest = std::max(largest, std::abs(std::erfc(-z[k] / std::numbers::sqrt2) / 2 -
                                                 static_cast<double>(k) / n));
        CHECK_BELOW(largest * std::sqrt(n), 1.95); // Kolmogorov and Smirnov's test at 0.1 %.
    }
};

PERTURBLAB_SUITE(RandomTest);

} // namespace perturblab::testing

#include "random_test.moc"

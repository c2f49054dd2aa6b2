#include "tests/core/support.h"

#include <bit>
#include <random>

namespace perturblab::testing {

class TextTest : public QObject {
    Q_OBJECT

private slots:
    void everyDoubleReadsBack()
    {
        std::mt19937_64 random(1);
        for (int k = 0; k < 5000; ++k) {
            const auto value = std::bit_cast<double>(random());
            CHECK(std::isnan(value) || parseNumber(exactText(value)) == value);
        }
        CHECK_EQUAL(exactText(100000), "100000");
        CHECK_EQUAL(exactText(1e-5), "1e-5");
        CHECK_EQUAL(exactText(1e100), "1e100");
        CHECK_EQUAL(exactText(infinity), "inf");
        CHECK_EQUAL(roundedText(0.012345), "0.0123");
        CHECK_EQUAL(roundedText(-0.0), "0");
    }

    void numbersAreReadAsPeopleTypeThem()
    {
        for (const char* half : {"0.5", "0,5", "5e-1", "5E−1", " +.5\u00a0"})
            CHECK_EQUAL(parseNumber(half), 0.5);
        CHECK_EQUAL(parseNumber("−2"), -2);
        CHECK_EQUAL(parseNumber("∞"), infinity);
        for (const char* bad : {"", "nan", "1.2.3", "1,000.5", "+-1", "1e999", "2x"})
            CHECK(!parseNumber(bad));
        CHECK(hasAmbiguousComma("1,000"));
        CHECK(!hasAmbiguousComma("0,602"));
        CHECK(!hasAmbiguousComma("1,5"));
    }

    void suggestsOnlyANearName()
    {
        CHECK_HAS(suggestion("Sigam", {"noise", "sigma"}), "Did you mean \"sigma\"?");
        CHECK_EQUAL(suggestion("qqq", {"noise", "sigma"}), " Accepted: noise, sigma.");
    }

    void longTextIsCutBetweenCharacters()
    {
        CHECK_EQUAL(inQuotes(std::string(59, 'a') + "éé"),
                    concat('"', std::string(59, 'a'), "é…\""));
    }
};

PERTURBLAB_SUITE(TextTest);

} // namespace perturblab::testing

#include "text_test.moc"

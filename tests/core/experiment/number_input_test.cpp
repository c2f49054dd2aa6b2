#include "core/experiment/number_input.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class NumberInputTest : public QObject {
    Q_OBJECT

private slots:
    void listsAreReadAsTheyAreTyped()
    {
        const auto read = [](const char* typed) {
            return readNumbers(typed, LoneComma::Ambiguous);
        };
        for (const char* typed :
             {"1.5 -2", "1,5 −2", "(1.5, -2)", "[1.5,-2]", "1,5; -2", "1,5, -2"})
            CHECK_EQUAL(read(typed), Vector{1.5, -2});
        CHECK_EQUAL(read("1,2,3"), Vector{1, 2, 3});
        CHECK_EQUAL(read("0.5,2"), Vector{0.5, 2});
        CHECK_EQUAL(read("(1,2)"), Vector{1, 2});
        CHECK_HAS(refusalOf([&] { read("1,2"); }), "could be one number or two");
        CHECK_EQUAL(readNumbers("1,2", LoneComma::Decimal), Vector{1.2});
        CHECK_EQUAL(readVariation({}, "Sigma", "0,1 0,01"), Variation{"sigma", {"0.01", "0.1"}});
        CHECK_EQUAL(readVariation({}, "budget", "10,200"), Variation{"budget", {"10", "200"}});
        CHECK_HAS(refusalOf([&] { read("1 two"); }), "\"two\" is not a number");
        QCOMPARE(readSeed("9007199254740993"), 9007199254740993);
    }

    void spacesMayGroupThousandsAndSurroundANumber()
    {
        for (const char* typed : {"12 000", " 12\u202f000\n", "12\u00a0000", "\u200912000\u3000"})
            QCOMPARE(readNumber(typed, {}), 12000.0);
        for (const char* typed : {"12 00", "1200 000", "12  000", "1.2 000"})
            CHECK_HAS(refusalOf([&] { readNumber(typed, {}); }), "is not a number");
        CHECK_HAS(refusalOf([] { readNumber(" ", {}); }), "This is empty");
        CHECK_HAS(refusalOf([] { readNumber("12,000", {}); }), "could mean 12000 or 12.000");
        CHECK_HAS(refusalOf([] { readSeed("-1"); }), "a whole number from 0");
    }
};

PERTURBLAB_SUITE(NumberInputTest);

} // namespace perturblab::testing

#include "number_input_test.moc"

#include "tests/core/support.h"

#include "core/io/result_files.h"
#include "core/io/table_text.h"
#include "core/io/text_file.h"

#include <sstream>

namespace perturblab::testing {

class TableTextTest : public QObject {
    Q_OBJECT

    static std::string refusalOfTable(const std::string& text)
    {
        return refusalOf([&] { parseTable(text, "t.csv"); });
    }

private slots:
    void isReadAsPeopleSaveIt()
    {
        for (const std::string text :
             {"1,0.5,-2\n-1,1.5,3", "1, 0.5, -2\r\n-1, 1.5, 3\r\n", "1;0,5;-2\n-1;1,5;3\n",
              "1\t0,5\t−2\n−1\t1,5\t3\n", "  1  0.5 -2\n -1  1.5  3\n", "1 0,5 -2\n-1 1,5 3",
              "\"1\",\"0,5\",\"-2\"\n\"-1\",\"1,5\",\"3\"\n", "sep=;\n1;0.5;-2;\n-1;1.5;3;\n",
              "+1,5E-1,-2.0\n-1,1.5,3\n", "r3,r1,note,r2\n-2,1,good,0.5\n3,-1,fair,1.5\n",
              "r0,r1,r2\n1,0.5,-2\n-1,1.5,3\n",
              "Design 7 of 2024\n\nx1,x2,x3\n# first\n1,0.5,-2\n,,\n-1,1.5,3 # last\n\n",
              "Design,2024,\nx1,x2,x3\n1,0.5,-2\n-1,1.5,3\n", ",0,1,2\n0,1,0.5,-2\n1,-1,1.5,3\n",
              "0,1,2\n1,0.5,-2\n-1,1.5,3\n", ",a,b,c\n0,1,0.5,-2\n1,-1,1.5,3\n",
              "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,0.5,-2\n\"2\",-1,1.5,3\n",
              "\"V1\" \"V2\" \"V3\"\n\"1\" 1 0.5 -2\n\"2\" -1 1.5 3\n"}) {
            const Case variant(text);
            CHECK_HAS(refusalOfTable(decodeText(text, "t")), "accepted");
            CHECK(parseTable(decodeText(text, "t"), "t") == Table{{1, 0.5, -2}, {-1, 1.5, 3}});
        }
        CHECK(parseTable("1,1\n1,-1", "t") == Table{{1, 1}, {1, -1}});
        CHECK(parseTable("1\n-1", "t") == Table{{1}, {-1}});
    }

    void whatIsUnclearIsRefusedWithItsLine()
    {
        CHECK_HAS(refusalOfTable("a,b\n1,2\n\n3\n4,5"), "t.csv:4: This row has 1 cells");
        CHECK_HAS(refusalOfTable("1,2,3\n4,5"), "t.csv:2:");
        CHECK_HAS(refusalOf([] { decodeText("# é\n1,2\n# \xe9\n", "t.csv"); }),
                  "t.csv:3: This line is not UTF-8");
        CHECK_HAS(refusalOfTable("1,o\n3,4\n5,6"), "t.csv:1: Column 2 holds \"o\"");
        CHECK_HAS(refusalOfTable("1,,2\n3,4,5"), "t.csv:1: Column 2 holds nothing");
        CHECK_HAS(refusalOfTable("1;0.5\n1,000;2"), "t.csv:2:");
        CHECK_HAS(refusalOfTable("1,2\ninf,2"), "t.csv:2:");
        CHECK_HAS(refusalOfTable("#DIV/0!,2\n3,4\n5,6"), "t.csv:1: Column 1 holds \"#DIV/0!\"");
        CHECK_HAS(refusalOfTable("1,#N/A\n3,#N/A"), "t.csv:1:");
        CHECK_HAS(refusalOfTable("# nothing\n"), "no row of numbers");
    }

    void ownOutputReadsBack()
    {
        const Pairing pairing = makePairing({.sequence = "circulant"}, MoveRule::Reciprocal, 3);
        std::ostringstream out;
        writeSequence(out, pairing, 1, 4);
        Table probes;
        Table moves;
        forEachPair(pairing, 1, 4, [&](const Vector& r, const Vector& d) {
            probes.push_back(r), moves.push_back(d);
        });
        CHECK(out.str().starts_with("n,r1,r2,r3,d1,d2,d3\r\n0,"));
        CHECK(parseTable(out.str(), "t") == probes &&
              parseTable(out.str(), "t", TablePart::Moves) == moves);
        for (const Table& table : {probes, Table{{0, 1, 2}, {3, 4, 5}}, Table{{0.5}, {1e-30}}})
            CHECK(parseTable(tableText(table), "t") == table);
    }
};

PERTURBLAB_SUITE(TableTextTest);

} // namespace perturblab::testing

#include "table_text_test.moc"

#include "tests/core/support.h"

#include "core/problem/printed_value.h"

namespace perturblab::testing {

class PrintedValueTest : public QObject {
    Q_OBJECT

    static std::string failureOf(const char* output)
    {
        try {
            return concat("read ", readLastAnswer(output).value);
        } catch (const MeasurementFailure& failure) {
            return failure.what();
        }
    }

private slots:
    void theWaysOfPrintingOneNumberAreRead()
    {
        for (const char* line : {" -1.5E-3\r",
                                 "-0.0015",
                                 "-1.5D-03",
                                 "loss: -0.0015",
                                 "loss=-0.0015",
                                 "ans = -1.5e-03",
                                 "The loss is -0.0015",
                                 "f(x) = -0.0015",
                                 "val_f1: -0.0015",
                                 "np.float64(-0.0015)",
                                 "[-0.0015]",
                                 "[[-0.0015]]",
                                 "[1] -0.0015",
                                 "[1] \"-0.0015\"",
                                 "tensor(-0.0015)",
                                 "array([-0.0015], dtype=float32)",
                                 "Loss: tensor(-0.0015, device='cuda:0')",
                                 "{\"loss\": -0.0015}",
                                 "\xef\xbb\xbf-0.0015",
                                 "10 %\r100 %\r-0.0015\r",
                                 "\x1b[2K\x1b[1;32m-0.0015\x1b[0m"}) {
            const Case named(line);
            CHECK_EQUAL(readAnswer(line).value, -0.0015);
        }
    }

    void aLineWithTwoReadingsOrNoNumberIsRefused()
    {
        for (const char* line : {"",
                                 "1,5",
                                 "1 2",
                                 "[1, 2]",
                                 "[1] 2 3",
                                 "[2] 3",
                                 "(1, 2)",
                                 "Error 404",
                                 "3 ms",
                                 "50%",
                                 "step 7: 0.5",
                                 "step=7 loss=0.5",
                                 "loss 1 2",
                                 "12:30",
                                 "loss: 1,234",
                                 "loss: - 3",
                                 "log(3)",
                                 "{\"loss\": 1, \"time\": 2}",
                                 "0.5\r100 %",
                                 "2026-12-24",
                                 "loss: 3 ± 1",
                                 "Best loss at epoch 11",
                                 "lowest loss after step: 7",
                                 "\x1b["}) {
            const Case named(line);
            CHECK(!printedValueIn(line));
        }
    }

    void nanAndInfinityAreAnswers()
    {
        for (const char* line :
             {"nan", "NaN", "-nan", "inf", "-Infinity", "loss: nan", "tensor(nan)"})
            CHECK(std::isnan(readAnswer(line).value));
    }

    void aLabelThatOnlyMentionsTheLossDoesNotNameIt()
    {
        for (const char* label : {"Time to compute the loss", "loss_seconds", "time loss",
                                  "Loss evaluations", "calls of the loss"})
            CHECK_HAS(failureOf(concat("loss: 0.5\n", label, ": 3\n").c_str()), "printed both");
        CHECK_HAS(failureOf("Time to compute the loss: 3\n"), "is a time");
        for (const char* output :
             {"loss: 3\nFinal loss: 0.5", "acc = 3\nval_loss = 0.5", "n = 3\nThe loss is 0.5",
              "best validation loss: 0.5", "time: 0.5"})
            CHECK_EQUAL(failureOf(output), "read 0.5");
    }

    void aLastLineThatMayBeSomethingElseIsRefused()
    {
        CHECK_HAS(failureOf("0.5\ntime: 3\n"), "either may be the loss");
        CHECK_HAS(failureOf("loss: 0.5\nElapsed = 3\n"), "either may be the loss");
        CHECK_EQUAL(failureOf("\n \n"), "printed no number");
        for (const char* output : {"time: 3\n0.5\n", "seed = 3\nloss = 0.5\n\n",
                                   "starting\ncost: 3\ncost: 0.5\n\x1b[0m"})
            CHECK_EQUAL(failureOf(output), "read 0.5");
    }
};

PERTURBLAB_SUITE(PrintedValueTest);

} // namespace perturblab::testing

#include "printed_value_test.moc"

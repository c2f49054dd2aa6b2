#include "tests/core/program/function_copy.h"
#include "tests/core/support.h"

#include "core/io/csv.h"
#include "core/report/answer_text.h"
#include "core/report/program_files.h"

#include <QTemporaryDir>

#include <set>

namespace perturblab::testing {

class LogTest : public QObject {
    Q_OBJECT

    /// A folder with a log, and a program that notes its calls.
    struct LoggedProgram {
        /// It ends by writing the log anew, as the command line does.
        SnapshotPointer run(const Experiment& experiment, LogMode mode = LogMode::Resume)
        {
            MeasurementLog log(path, makePlan(experiment)->experiment, path, mode);
            std::set<std::pair<std::uint64_t, Vector>> logged;
            for (const Measurement& taken : log.content().withValues())
                logged.emplace(std::mt19937_64(taken.seed)(), taken.x);
            rechecks = 0;
            const auto noting = [&](VectorView x, std::mt19937_64& generator) {
                const std::pair call(std::mt19937_64(generator)(), Vector(x.begin(), x.end()));
                if (logged.contains(call)) {
                    ++rechecks;
                    return function(x, generator);
                }
                if (calls == stopAfter)
                    throw Cancelled();
                ++calls;
                distinctCalls.insert(call);
                return function(x, generator);
            };
            SnapshotPointer last = runOn(noting, experiment, &log);
            if (rechecks > 2)
                throw std::logic_error("Logged calls were repeated.");
            if (last->finished) {
                FileSet files;
                addMeasurementFiles(files, path, *last);
                files.commit();
            }
            return last;
        }

        std::string bytes() const
        {
            return bytesOf(path / "measurements.csv") + bytesOf(path / "confirmations.csv");
        }

        /// Leaves only the files that an older release would have.
        void dropJournal() const { std::filesystem::remove(path / journalFileName); }

        ProgramFunction function = noisyBowl;
        std::size_t calls = 0;    ///< Those that the log did not have.
        std::size_t rechecks = 0; ///< The others, in the last run.
        std::size_t stopAfter = 1'000'000;
        std::set<std::pair<std::uint64_t, Vector>> distinctCalls;
        QTemporaryDir folder;
        std::filesystem::path path = folder.path().toStdString();
    };

    /// Multiplies each coordinate of the logged points from this line on.
    static void scalePoints(const std::filesystem::path& file, std::size_t firstLine, double factor)
    {
        std::vector<std::string> lines = split(trimmed(bytesOf(file)), '\n');
        for (std::size_t k = firstLine; k < lines.size(); ++k) {
            std::vector<std::string> cells = split(trimmed(lines[k]), ',');
            for (std::string& cell : std::span(cells).last(2))
                cell = exactText(parseNumber(cell).value_or(undefined) * factor);
            lines[k] = joined(cells, ",");
        }
        putFile(file, joined(lines, "\n") + "\n");
    }

private slots:
    void aLargerBudgetGoesOnWithTheFirstGainsAndRepeatsNoCall()
    {
        for (const ProgramFunction& function :
             {ProgramFunction(noisyBowl), ProgramFunction(exactBowl)}) {
            for (const char* algorithm : {"spsa", "fdsa", "robust", "self-scaling", "cma-es"}) {
                const Case named(algorithm);
                LoggedProgram program{function};
                Experiment experiment = programExperiment(200, "", {algorithm});
                const SnapshotPointer first = program.run(experiment);
                for (const std::int64_t budget : {203, 230, 300}) {
                    experiment.budget = budget;
                    const SnapshotPointer longer = program.run(experiment);
                    CHECK(longer->finished);
                    CHECK(std::cmp_less_equal(program.calls, budget));
                    CHECK_EQUAL(recordOf(longer).source, EstimateSource::Confirmed);
                    CHECK_EQUAL(recordOf(longer).spent(), program.calls);
                    CHECK_EQUAL(longer->plan->methods[0].config.schedule.offset,
                                first->plan->methods[0].config.schedule.offset);
                    CHECK(std::ranges::equal(
                        recordOf(first).values,
                        VectorView(recordOf(longer).values).first(recordOf(first).values.size())));
                }
                CHECK_BELOW(290, static_cast<double>(program.calls));
                CHECK_EQUAL(program.distinctCalls.size(), program.calls);

                const std::size_t calls = program.calls;
                const std::string log = program.bytes();
                for (const std::int64_t budget : {120, 260, 300, 200}) {
                    experiment.budget = budget;
                    CHECK(program.run(experiment)->finished);
                }
                CHECK_EQUAL(allAnswersText(*program.run(experiment)), allAnswersText(*first));
                CHECK_EQUAL(program.calls, calls);
                CHECK_EQUAL(program.bytes(), log);
            }
        }
    }

    void aRunThatIsStoppedAnywhereEndsAsIfItWereNot()
    {
        for (const ProgramFunction& function :
             {ProgramFunction(noisyBowl), ProgramFunction(exactBowl)}) {
            const Experiment experiment = programExperiment(60, "", {"cma-es"});
            LoggedProgram whole{function};
            whole.run(experiment);
            LoggedProgram broken{function};
            for (broken.stopAfter = 1; !broken.run(experiment)->finished; ++broken.stopAfter)
                CHECK(broken.stopAfter < 60);
            CHECK_EQUAL(broken.bytes(), whole.bytes());
        }
    }

    void aProgramThatHasBrokenSinceDoesNotSpoilTheLog()
    {
        LoggedProgram program;
        Experiment experiment = programExperiment(100, "", {"robust"});
        program.run(experiment);
        const std::string log = program.bytes();
        experiment.budget = 130;
        program.function = [](VectorView, std::mt19937_64&) { return undefined; };
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, program.run(experiment));
        CHECK_EQUAL(program.bytes(), log);
        program.function = noisyBowl;
        CHECK_EQUAL(program.run(experiment)->measured->failed, 0);
    }

    void methodsComeAndGoWithoutACallRepeated()
    {
        LoggedProgram program;
        Experiment experiment = programExperiment(100, "", {"spsa"});
        const Vector answer = recordOf(program.run(experiment)).answer;
        experiment.methods = {{.algorithm = "self-scaling"}, {.name = "Renamed"}};
        CHECK_EQUAL(recordOf(program.run(experiment), 1).answer, answer);
        CHECK_HAS(program.bytes(), "Renamed,1,90,");
        // It has a logged method's name, and other gains.
        experiment.methods = {{.name = "Renamed", .gains = {.a = 0.1, .c = 0.2}}};
        CHECK(recordOf(program.run(experiment)).answer != answer);
        CHECK_EQUAL(program.distinctCalls.size(), program.calls);

        const std::size_t calls = program.calls;
        experiment.methods = {{}, {.algorithm = "self-scaling"}};
        CHECK_EQUAL(recordOf(program.run(experiment)).answer, answer);
        CHECK_EQUAL(program.calls, calls);
        experiment.replications = 2;
        CHECK_EQUAL(program.run(experiment)->measured->fromLog, 200);
    }

    void aLogFromAProcessorThatRoundsOtherwiseGoesOn()
    {
        LoggedProgram program;
        Experiment experiment = programExperiment(100, "", {"spsa", "robust"});
        program.run(experiment);
        const std::size_t calls = program.calls;
        program.dropJournal();
        scalePoints(program.path / "measurements.csv", 1, 1 + 1e-14);
        CHECK(program.run(experiment)->finished);
        CHECK_EQUAL(program.calls, calls);
        experiment.budget = 150;
        CHECK(program.run(experiment)->finished);
    }

    void aLogThatCannotBeContinuedOpensWholeAndOffersItsBestPoint()
    {
        const Experiment experiment = programExperiment(100, "", {"spsa"});
        for (const auto& [fault, rows, why] : {std::tuple("points", 90, "measurement 40 of"),
                                               {"line", 89, "damaged at line 8"},
                                               {"gap", 89, "measurement 7 of"}}) {
            const Case named(fault);
            LoggedProgram program;
            const Vector values = recordOf(program.run(experiment)).values;
            const std::filesystem::path file = program.path / "measurements.csv";
            program.dropJournal();
            std::vector<std::string> lines = split(bytesOf(file), '\n');
            lines[7] = fault[0] == 'l' ? replaced(lines[7], ",7,", ",seven,") : "";
            if (fault[0] == 'p')
                scalePoints(file, 40, 1.001);
            else
                putFile(file, joined(lines, "\n"));
            const std::string log = program.bytes();

            const SnapshotPointer opened = program.run(experiment);
            CHECK_HAS(opened->measured->whyNotContinued, why);
            CHECK_EQUAL(recordOf(opened).values.size(), rows);
            CHECK_EQUAL(recordOf(opened).estimate.value, std::ranges::min(values));
            CHECK_HAS(answerText(*opened, 0, 0), "the best point in the log");
            CHECK_EQUAL(program.calls, 100);
            CHECK_EQUAL(program.bytes(), log);

            CHECK(program.run(experiment, LogMode::StartAfresh)->finished);
            CHECK_EQUAL(program.calls, 200);
            CHECK(log.starts_with(bytesOf(program.path / "earlier/measurements.csv")));
        }
    }

    void theSampleOfEachReleaseOpensWholeAndGoesOn()
    {
        for (const auto& [sample, taken] :
             {std::pair("log-1.1", 40), {"log-format-3", 60}, {"log-format-4", 60}}) {
            const Case named(sample);
            LoggedProgram program;
            std::filesystem::copy(sourcePath(concat("tests/samples/", sample)), program.path);
            const LogContent logged = readLog(program.path).value_or(LogContent());
            Experiment experiment = logged.experiment();
            // The sample's program is not here, so this one gives its last value again.
            program.function = [last = logged.withValues().back()](VectorView x,
                                                                   std::mt19937_64& generator) {
                return std::ranges::equal(x, last.x) ? last.value : noisyBowl(x, generator);
            };
            const SnapshotPointer opened = program.run(experiment, LogMode::ResumeChanged);
            CHECK(opened->finished);
            CHECK_EQUAL(opened->measured->fromLog, taken);
            CHECK_EQUAL(program.calls, 0);
            experiment.budget = 100;
            CHECK_EQUAL(recordOf(program.run(experiment)).source, EstimateSource::Confirmed);
            CHECK_EQUAL((static_cast<int>(program.calls) + 1) / 2,
                        (100 - taken) / 2); // A step takes two.
        }
    }

    void whatASpreadsheetDoesToTheExportsDoesNotMatter()
    {
        LoggedProgram program;
        Experiment experiment = programExperiment(60, "names = ['gain', 'y']", {"spsa", "robust"});
        experiment.methods[0].name = "=1+1";
        experiment.methods[1].name = "'=1+1";
        const std::string answers = allAnswersText(*program.run(experiment));
        const std::string exported = program.bytes();
        CHECK(exported.starts_with(
            "method,replication,measurement,seed,y,gain,y (variable),x1,x2\r\n'=1+1,1,1,"));
        CHECK_HAS(exported, "\n''=1+1,1,1,");
        putFile(program.path / "measurements.csv", "rubbish");
        const std::size_t calls = program.calls;
        CHECK_EQUAL(allAnswersText(*program.run(experiment)), answers);
        CHECK_EQUAL(program.calls, calls);
        CHECK_EQUAL(program.bytes(), exported);
        CHECK_EQUAL(bytesOf(program.path / "measurements.original.csv"), "rubbish");
    }

    void anOlderLogIsReadAsASpreadsheetSavesIt()
    {
        const std::filesystem::path sample = sourcePath("tests/samples/log-format-3");
        const std::string text = bytesOf(sample / "measurements.csv");
        const std::string quoted =
            replaced(replaced("\"" + text, ",", "\",\""), "\r\n", "\"\r\n\"");
        for (const std::string& saved :
             {quoted.substr(0, quoted.size() - 1), replaced(replaced(text, ",", ";"), ".", ","),
              concat(byteOrderMark, replaced(text, ",", "\t"), "\t\t\r\n")}) {
            const LoggedProgram program;
            std::filesystem::copy(sample, program.path);
            putFile(program.path / "measurements.csv", saved);
            CHECK_EQUAL(journalText(readLog(program.path).value_or(LogContent())),
                        journalText(readLog(sample).value_or(LogContent())));
        }
        for (const auto& [saved, why] :
             {std::pair(replaced(text, "Bernoulli", "B"),
                        "line 2: no method of measurements.toml is named"),
              {replaced(text, ",4.9419,", ",4,9419,"), "line 3: it has 8 cells, and not 7"}}) {
            const LoggedProgram program;
            std::filesystem::copy(sample, program.path);
            putFile(program.path / "measurements.csv", saved);
            CHECK_HAS(readLog(program.path).value_or(LogContent()).damage, why);
        }
    }

    void anExportNeverReplacesTheMeasurementsOfAnotherRun()
    {
        LoggedProgram program;
        LoggedProgram other;
        Experiment experiment = programExperiment(40, "", {"spsa"});
        const auto exportRun = [&] {
            FileSet files;
            addMeasurementFiles(files, other.path, *program.run(experiment));
            return files.commit();
        };
        other.run(programExperiment(40, "", {"robust"}));
        const std::string journal = bytesOf(other.path / journalFileName);
        CHECK_HAS(exportRun(), "The subfolder earlier now has the earlier measurements.journal");
        CHECK_EQUAL(bytesOf(other.path / "earlier" / journalFileName), journal);
        experiment.budget = 60; // The longer log has all of the shorter one.
        CHECK_EQUAL(exportRun(), "");
        CHECK_EQUAL(other.bytes(), program.bytes());
    }

    void aRepeatableProgramMustStillGiveALoggedValue()
    {
        LoggedProgram program;
        const Experiment experiment = programExperiment(60, "", {"robust"});
        program.run(experiment);
        const std::string journal = bytesOf(program.path / journalFileName);
        program.run(experiment);
        CHECK_EQUAL(program.rechecks, 1);
        program.function = [](VectorView x, std::mt19937_64& generator) {
            return noisyBowl(x, generator) + 1e-6;
        };
        for (const LogMode mode : {LogMode::Resume, LogMode::ResumeChanged})
            CHECK_HAS(refusalOf([&] { program.run(experiment, mode); }), "The program has changed");
        CHECK_EQUAL(bytesOf(program.path / journalFileName), journal);
    }

    void aProgramThatIgnoresItsSeedIsNotTakenForChanged()
    {
        for (const bool isWinOrLoss : {false, true}) {
            std::mt19937_64 own(1);
            LoggedProgram program{[&](VectorView x, std::mt19937_64&) {
                return isWinOrLoss ? static_cast<double>(own() % 2) : noisyBowl(x, own);
            }};
            for (int again = 0; again < 20; ++again)
                CHECK(program.run(programExperiment(60, "", {"robust"}))->finished);
        }
    }

    void aCommandThatMovesNamesTheSameFilesByTheShortestPath()
    {
        const LoggedProgram program;
        const std::filesystem::path& top = program.path;
        for (const char* folder : {"a", "b", "copy"})
            createFolder(top / folder);
        for (const char* file : {"b/m.py", "copy/m.py"})
            putFile(top / file, "script");
        using Words = std::vector<std::string>;
        for (const auto& [word, from, to, moved] :
             std::vector<std::array<std::string, 4>>{{"../b/m.py", "a", "b", "m.py"},
                                                     {"m.py", "b", "a", "../b/m.py"},
                                                     {"m.py", "b", "copy", "m.py"},
                                                     {"--model=m.py", "b", ".", "--model=b/m.py"},
                                                     {top / "b/m.py", "a", "b", "m.py"},
                                                     {top / "b/m.py", "b", "a", top / "b/m.py"}})
            CHECK_EQUAL(commandMoved({"python3", word, "{x}"}, top / from, top / to),
                        Words{"python3", moved, "{x}"});
    }

    void aChangedInputStopsTheMeasuringAndAChangedOutputDoesNot()
    {
        LoggedProgram program;
        Experiment experiment = programExperiment(40, "", {"spsa"});
        experiment.problem.command = {"python3", "model.py", "--data=d.txt", "--log", "out.txt"};
        for (const char* file : {"model.py", "d.txt", "out.txt"})
            putFile(program.path / file, "first");
        program.function = [&](VectorView x, std::mt19937_64& generator) {
            putFile(program.path / "out.txt", concat(program.calls));
            return noisyBowl(x, generator);
        };
        program.run(experiment);
        putFile(program.path / "model.py", "first"); // Saved again, and not changed.
        experiment.budget = 60;
        CHECK(program.run(experiment)->finished);

        putFile(program.path / "d.txt", "First");
        experiment.budget = 80;
        CHECK_HAS(program.run(experiment)->measured->programChange, "d.txt has changed");
        CHECK_EQUAL(program.calls, 60);
        CHECK(program.run(experiment, LogMode::ResumeChanged)->finished);
        CHECK_EQUAL(program.run(experiment)->measured->programChange, "");
    }
};

PERTURBLAB_SUITE(LogTest);

} // namespace perturblab::testing

#include "log_test.moc"

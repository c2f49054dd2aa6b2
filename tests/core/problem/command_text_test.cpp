#include "tests/core/program/function_copy.h"
#include "tests/core/support.h"

#include "core/problem/command.h"

#include <set>

namespace perturblab::testing {

class CommandTextTest : public QObject {
    Q_OBJECT

    static Experiment experimentWith(const std::string& problem, const std::string& method = "")
    {
        return parseExperiment(concat("[problem]\n", problem, "\n[[method]]\n", method), "e");
    }

private slots:
    void valuesStaySingleWordsAndOtherBracesAreLeft()
    {
        const Problem problem =
            experimentWith("command = ['p', '--k={k}/{x2}', '{x}', '{seed}', "
                           "'print(f\"{y} {k}\")', '{\"a\":{k}}']\nnames = ['k', 'm']")
                .problem;
        CHECK(commandWordsFor(problem, 7, Vector{-0.1, -2e-6}) ==
              std::vector<std::string>{"p", "--k=-0.1/-0.000002", "-0.1", "-0.000002", "7",
                                       "print(f\"{y} -0.1\")", "{\"a\":-0.1}"});
        CHECK(!isKeptRunning(problem));
        CHECK(isKeptRunning(experimentWith("command = ['p', '{}']").problem));
        CHECK_EQUAL(commandText({"a\nb\x1b", "\xe2\x80\xaeé\""}),
                    "[\"a\\nb\\u001b\", \"\\u202eé\\\"\"]");
    }

    void aValueIsSentExactlyAndWithoutAnExponent()
    {
        const Problem problem = experimentWith("command = ['p', '{x}']\ndimension = 1").problem;
        for (const double value : {-4.9e-324, 1.2345678901234567e-9, 1.0 / 3, 25.0, -1.7e308}) {
            const std::string word = commandWordsFor(problem, 0, Vector{value}).at(1);
            CHECK_EQUAL(word.find_first_not_of("-.0123456789"), std::string::npos);
            CHECK_EQUAL(std::strtod(word.c_str(), nullptr), value);
        }
    }

    void aNegativeValueIsRaisedToAPowerWithItsSign()
    {
        const Problem problem =
            experimentWith("command = ['p', '{x1}**2 + {x1} ^ 2 + {x1}.^2 + {x1}*2 + {x2}**2']")
                .problem;
        CHECK_EQUAL(commandWordsFor(problem, 0, Vector{-5, 3}).at(1),
                    "(-5)**2 + (-5) ^ 2 + (-5).^2 + -5*2 + 3**2");
    }

    void ambiguousOrInvalidCommandsAreRefused()
    {
        for (const auto& [problem, why] :
             {std::pair("command = 'p {x}'", "a list of words"),
              {"command = ['p', '{gian}']\nnames = ['gain']", "Did you mean \"gain\""},
              {"command = ['p', '{x3}']", "not a variable"},
              {"command = ['p', '--at={x}']", "whole word"},
              {"command = ['{x1}']", "first word"},
              {"command = ['p']\nnames = ['a b']", "one word"},
              {"command = ['p']\nnames = ['seed']", "meaning already"},
              {"command = ['p']\nnames = ['x2', 'x1']", "another coordinate"},
              {"command = ['p']\nsigma = 1", "its own"},
              {"formula = 'e^2'\nnames = ['e']", "meaning already"},
              {"loss = 'rosenbrock'\nmaximise = true", "always minimised"},
              {"command = ['p']\ntimeout = 0", "timeout"}})
            CHECK_HAS(refusalOf([text = problem] { experimentWith(text); }), why);
        CHECK_HAS(refusalOf([] { experimentWith("command = ['p']", "gains.from = 'loss'"); }),
                  "no noise-free loss");
        CHECK_HAS(refusalOf([] { run(experimentWith("command = ['p']")); }), "only be measured");
    }

    void aCommandHasItsOwnDefaultsAndTheyAreSaved()
    {
        const std::string problem =
            "command = ['p']\nlower = 0\ntimeout = 2\nmaximise = true\nnames = ['σ']";
        CHECK_EQUAL(experimentWith(problem).replications, 1);
        CHECK(experimentWith(problem).methods[0].probeInside);
        for (const Experiment& experiment :
             {experimentWith(problem), experimentWith(problem, "probe_inside = false")})
            CHECK_EQUAL(parseExperiment(experimentText(experiment), "e"), experiment);
        CHECK(!experimentWith(problem, "probe_inside = false").methods[0].probeInside);
    }

    void aVariableMayBeNamedCopy()
    {
        const Experiment named = experimentWith("command = ['p', '{copy}']\nnames = ['copy']");
        CHECK_EQUAL(commandWordsFor(named.problem, 0, Vector{0.5}, 2).at(1), "0.5");
    }

    void seedsDifferUnlessAStepSharesThem()
    {
        std::set<std::int64_t> seeds;
        for (std::int64_t count = 1; count <= 200'000; ++count)
            seeds.insert(seedFor(1, 0, count));
        CHECK_EQUAL(seeds.size(), 200'000);
        CHECK(*seeds.begin() >= 0);
        CHECK(*seeds.rbegin() < (1LL << 31));

        Experiment experiment =
            experimentWith("command = ['p']\n[gains]\na = 0.1\nc = 0.1",
                           "algorithm = 'fdsa'\nshared_noise = true\n[[method]]");
        experiment.budget = 8;
        const auto records = runOn(noisyBowl, experiment)->measured->records;
        const std::vector<std::int64_t> own = records[1][0]->seeds;
        CHECK_EQUAL(records[0][0]->seeds,
                    std::vector{own[0], own[0], own[0], own[0], own[4], own[4], own[4], own[4]});
    }
};

PERTURBLAB_SUITE(CommandTextTest);

} // namespace perturblab::testing

#include "command_text_test.moc"

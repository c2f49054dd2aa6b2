#pragma once

#include "core/io/file_set.h"
#include "tests/app/shell.h"
#include "tests/core/support.h"

namespace perturblab::testing {

/// What the suites that run the test simulator from the command line have in common.
struct SimulatorExperiment {
    static constexpr const char* run = "run e.toml --allow-command --out out";
    static constexpr const char* once = ", '{seed}', '{x}'";

    /// Writes e.toml for the test simulator. `form` is `once`, or "" to keep it running.
    static void writeExperiment(const Shell& shell, const std::string& behaviour,
                                const std::string& form,
                                const std::string& methods = "[[method]]\n",
                                const std::string& more = "")
    {
        putFile(shell.path("e.toml"),
                concat("budget = 80\n[problem]\ncommand = ['" PERTURBLAB_SIMULATOR "', '",
                       behaviour, "'", form, "]\nstart = [1, 2]\n", more, "\n", methods));
    }

    static std::vector<std::string> linesOf(const Shell& shell, const char* file)
    {
        return split(trimmed(bytesOf(shell.path(file))), '\n');
    }
};

} // namespace perturblab::testing

#pragma once

#include "core/compare/cell.h"
#include "core/engine/variation.h"

namespace perturblab {

struct StudyProblem {
    std::string name;
    Problem problem;
    std::optional<double> least; ///< L*. If absent, it is the loss at x*.

    bool operator==(const StudyProblem&) const = default;
};

/// A study runs methods over many problems. This is its description, as plain data.
struct Study {
    std::string title;
    std::int64_t seed = 1;
    std::int64_t replications = 10;
    /// The budget is budgetFactor · (p + 1), unless `budget` is set.
    std::int64_t budgetFactor = 200;
    std::optional<std::int64_t> budget;

    Vector tolerances = {}; ///< Empty for the suite's.

    std::string suite; ///< Its problems come before those of `problems`.
    std::vector<StudyProblem> problems;

    /// The noise, sigma, noise parameters and scatter of the suite's problems. In a file, they are
    /// also the defaults for each [[problem]].
    Problem conditions;

    Gains gains; ///< With an empty `from`, gains that are left out come from measurements.
    std::vector<Method> methods;
    /// The styles of the figures "profiles" and "grid", and under "" the `tolerance` that is shown.
    ViewTables views;

    Variations vary;               ///< Each problem is run in each of their cases.
    std::vector<std::string> tune; ///< The gains that are tuned for each method in each case.

    bool operator==(const Study&) const = default;
};

/// A built-in set of problems.
struct Suite {
    Entry entry;
    std::vector<StudyProblem> (*problems)();
    Tolerances tolerances = {1e-1, 1e-3, 1e-5};
};

const std::vector<Suite>& suiteCatalogue();
const Parameter& budgetFactorKey();
/// The L* that a suite has for this problem's loss, if it has one of its own.
std::optional<double> publishedLeastOf(const Problem& problem);
/// The choices of `panel` in [view.profiles].
const std::vector<Entry>& profilePanels();

/// The suite's problems under the study's conditions, and then the study's own.
std::vector<StudyProblem> problemsOf(const Study& study);

/// From the largest to the smallest.
Tolerances tolerancesOf(const Study& study);

std::int64_t budgetOf(const Study& study, const Problem& problem);

/// One problem of the study as an ordinary experiment, in one of the cases of `vary`.
Experiment caseOf(const Study& study, const StudyProblem& problem, std::size_t variant = 0);

/// The study of an experiment's one problem.
Study studyOf(const Experiment& experiment);

/// The study of an experiment's methods on Moré and Wild's problems or, if its loss is a
/// simulation, on the simulations. Their gains suited one problem, and are left out. So is a method
/// that cannot run on them all, which is added to `dropped`.
Study comparisonOf(const Experiment& experiment, std::vector<Method>& dropped);

/// A sentence on why the named method cannot run in this study, or "" if it can.
std::string whyLeftOut(const Method& method, Study study);

/// The index in tolerancesOf() of the one that the study's window shows. Throws InputError.
std::size_t shownTolerance(const Study& study);
void setShownTolerance(Study& study, std::size_t tolerance);
/// The study with every name and default filled in.
Study resolved(Study study);

/// Throws InputError, whose key is as in a study file, such as "problem[2].start".
void validate(const Study& study);

} // namespace perturblab

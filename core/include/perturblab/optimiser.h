#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// One run of one method, for a program that takes the measurements itself:
///
///     while (!optimiser.done())
///         optimiser.tell(measureAll(optimiser.ask()));
///
/// It draws the random numbers of the experiment's first replication. A call out of turn throws
/// std::logic_error and changes nothing. Use one Optimiser from one thread at a time.
class Optimiser {
public:
    /// Takes the experiment's first method, its seed, budget and gains, and where the problem
    /// starts, its bounds and its scale. No loss is needed. Throws InputError.
    explicit Optimiser(const Experiment& experiment);

    Optimiser(Optimiser&& other) noexcept;
    Optimiser& operator=(Optimiser&& other) noexcept;
    ~Optimiser();

    /// Whether the budget pays for no more steps, or the run has diverged.
    bool done() const;

    /// The points to measure next, in any order or all at once. They stay the same until tell().
    std::vector<std::vector<double>> ask();

    /// Takes the loss at each of those points, in their order. NaN means "undefined there". The
    /// wrong number of values throws std::invalid_argument, and the same points are still wanted.
    void tell(const std::vector<double>& values);

    /// The best guess so far at the minimiser. It is NaN if the run has diverged.
    std::vector<double> recommendation() const;

    std::int64_t measurements() const;

    /// Why the run ended, as Outcome::ending, or "" until it is done.
    std::string ending() const;

private:
    struct State;

    State& state() const;

    std::unique_ptr<State> state_;
};

} // namespace perturblab

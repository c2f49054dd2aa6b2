// The cases that [vary] makes of an experiment.
#pragma once

#include "core/engine/experiment_keys.h"
#include "core/method/schedule.h"

namespace perturblab {

using Variations = std::vector<Variation>;

/// Throws InputError unless the key is that of a gain.
const GainKey& gainToTune(const std::string& key);

/// The same with each value once, and numbers in ascending order. Throws InputError.
Variations checkedVariations(Variations vary, const std::vector<std::string>& tune);

/// Some values on both sides of the experiment's own, or every choice. There may be none.
std::vector<std::string> usualValues(const Experiment& experiment, const ExperimentKey& key);

bool varies(const Variations& vary, std::string_view key);

/// 1 if nothing is varied.
std::size_t caseCount(const Variations& vary);
/// Each key's value in a case. From one case to the next, the last key changes fastest.
std::vector<std::string> valuesAt(const Variations& vary, std::size_t index);
/// Such as "dimension = 10, sigma = 0.1".
std::string caseName(const Variations& vary, std::size_t index);
/// The experiment with a case's values. It may not be valid.
Experiment withValuesAt(Experiment experiment, const Variations& vary, std::size_t index);

/// Throws InputError for a key that has no meaning in any case of any of these experiments.
void refuseIdleKeys(std::span<const Experiment> experiments, const Variations& vary,
                    const std::vector<std::string>& tune);

/// The methods with names. A name that is made for one leaves out what is varied.
std::vector<Method> withNamesForAllCases(const Experiment& experiment, const Variations& vary);

} // namespace perturblab

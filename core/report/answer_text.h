// The answers of a run of the user's program, in words. Sentences are TOML comments, so that the
// text can be pasted into a file of settings.
#pragma once

#include "core/engine/snapshot.h"

namespace perturblab {

/// The settings that one run recommends, one to a line, under comments on the loss there and on how
/// it compares with the start.
std::string answerText(const Snapshot& snapshot, std::size_t method, std::size_t replication);

/// A sentence for each method on how its answer compares with the best one. There are none unless
/// two or more methods have confirmed answers.
std::vector<std::string> comparisonsOfAnswers(const Snapshot& snapshot);

/// Every run's answer, and then the comparisons.
std::string allAnswersText(const Snapshot& snapshot);

/// Why the answers are not to be used, if a run got no value at its answer, or "".
std::string whyAnswersFailed(const Snapshot& finished);

} // namespace perturblab

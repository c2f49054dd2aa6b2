#pragma once

#include "core/study/tuner.h"

#include <QString>

namespace perturblab::ui {

/// What tuning did, with a line for each method.
QString tuningReport(const std::vector<TunedMethod>& tuned);

} // namespace perturblab::ui

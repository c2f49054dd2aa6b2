#pragma once

#include "core/engine/plan.h"
#include "core/theory/noise_conditions.h"
#include "core/theory/terms.h"
#include "ui/figure/legend.h"

#include <ostream>

namespace perturblab::ui {

struct TermsScene {
    PlanPointer plan;
    std::size_t method = 0;
    std::array<Vector, termCount> sizes;
    double horizon = 0;
    NoiseEvidence direction;
    NoiseEvidence noise;
};

/// Without a horizon T, a tenth of Σ aₙ is taken.
TermsScene makeTermsScene(const PlanPointer& plan, std::size_t method, const Cohort& replication,
                          std::optional<double> horizon, const std::stop_token& stop);
Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition);
void writeTermsScene(std::ostream& out, const TermsScene& scene);

} // namespace perturblab::ui

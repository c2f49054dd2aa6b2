#pragma once

// The numbers of the diagnostic figures as CSV. Add to their columns, but never change them.

#include "core/theory/diagnostics.h"

#include <ostream>

namespace perturblab {

void writeMatricesScene(std::ostream& out, const MatricesScene& scene);
void writeSequenceScene(std::ostream& out, const SequenceScene& scene);
void writeTermsScene(std::ostream& out, const TermsScene& scene);
void writeLimitScene(std::ostream& out, const LimitScene& scene);

} // namespace perturblab

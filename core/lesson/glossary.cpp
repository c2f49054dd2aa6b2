#include "core/lesson/glossary.h"

namespace perturblab {

const std::vector<GlossaryEntry>& glossary()
{
    static const std::vector<GlossaryEntry> all{
        {"L", "L", "the loss: the number that is to be made small"},
        {"x*", "x\\*", "the minimiser: the x at which the loss is least, drawn as a star"},
        {"x₀", "x₀", "the start"},
        {"xₙ", "xₙ(₊₁)?", "the iterate: where the method is after n steps"},
        {"x", "x[₁₂ᵢ]?", "the settings that can be chosen, with coordinates x₁, x₂, …"},
        {"p", "p", "the dimension: how many coordinates x has"},
        {"n", "n", "the number of steps taken"},
        {"y⁺, y⁻", "y[⁺⁻]", "the measured loss at the two probes, x + c r and x − c r"},
        {"ĝ", "ĝ", "the estimate of the gradient, made from measurements"},
        {"g", "g", "the gradient: the vector of the loss's slopes, which points uphill"},
        {"d rᵀ − I", "d rᵀ − I",
         "the matrix that turns the gradient into the direction error; I is the identity matrix"},
        {"rᵀ", "rᵀ[gH]?r?", "r as a row, so that rᵀg is the slope along r"},
        {"r", "r[₁ᵢⱼ]?", "the direction of the probes, with coordinates rᵢ"},
        {"d", "d[₁ᵢ]?",
         "the line along which the step goes, downhill: dᵢ = 1/rᵢ for SPSA, and d = r for RDKW"},
        {"I", "I", "the identity matrix, which changes no vector"},
        {"a", "aₙ|a(?= =)|(?<=−|− |size )a",
         "the step size; aₙ = a/(n + 1 + A)ᵅ is that of step n"},
        {"c", "2?cₙ?", "the width of the probes; cₙ = c/(n + 1)ᵞ is that of step n"},
        {"α", "α", "how fast the steps shrink: like n to the power −α"},
        {"γ", "γ", "how fast the probes narrow: like n to the power −γ"},
        {"β", "β", "how fast the squared error falls in the end: like n to the power −β"},
        {"σ", "σ", "the size of the noise in a measurement"},
        {"τ", "τ", "the tolerance: the share of the start's excess loss that may be left"},
        {"H", "H", "the Hessian: the matrix of the loss's curvatures"},
        {"uₙ", "uₙ|uᵢ", "an error of step n, before it is multiplied by the step size"},
        {"⊗", "⊗", "all products of one coordinate from each of the vectors"},
        {"‖ ‖", "‖",
         "the length of a vector, or the root of the sum of a matrix's squared entries"},
        {"NMSE", "NMSE",
         "normalised mean squared error: the squared distance to x*, over that of the start"},
        {"SPSA", "SPSA", "simultaneous perturbation stochastic approximation"},
        {"RDKW", "RDKW", "random-direction Kiefer–Wolfowitz"},
        {"CMA-ES", "CMA-ES",
         "the covariance matrix adaptation evolution strategy, a well-known rival"},
    };
    return all;
}

} // namespace perturblab

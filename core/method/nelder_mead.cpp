#include "core/method/algorithm.h"

#include "core/method/single_run.h"

namespace perturblab {
namespace {

class NelderMead final : public SingleRun {
public:
    NelderMead(const MethodConfig& config, const Vector& start, const Cohort& /*one*/)
        : domain_(config.domain.get()),
          inverseDimension_(1 / std::max(2.0, static_cast<double>(start.size()))),
          vertices_(start.size() + 1, {start, infinity}), proposal_(1), recommendation_(start)
    {
        // An edge is the usual twentieth of its coordinate, with a floor so that noise does not
        // hide the edge of a coordinate near 0.
        for (std::size_t i = 0; i < start.size(); ++i) {
            const double edge = std::max(std::min(0.05 * std::max(std::abs(start[i]), 0.1),
                                                  (domain_->upper[i] - domain_->lower[i]) / 4),
                                         domain_->stepOf(i));
            const double outward = std::copysign(edge, start[i]);
            const bool fits =
                start[i] + outward >= domain_->lower[i] && start[i] + outward <= domain_->upper[i];
            vertices_[i + 1].x[i] += fits ? outward : -outward;
        }
        trial_ = start;
    }

    const Table& propose() override
    {
        domain_->fold(trial_, proposal_[0]);
        return proposal_;
    }

    void absorb(VectorView values, StepTrace* trace) override
    {
        for (std::size_t k = 0; trace != nullptr && k < vertices_.size(); ++k)
            domain_->fold(vertices_[k].x, trace->simplex.emplace_back());
        const char* action = take(values[0]);
        if (trace != nullptr) {
            trace->placement = "The simplex gives the next point to try.";
            trace->action = action;
        }
        const Vertex& best = *std::ranges::min_element(vertices_, {}, &Vertex::value);
        domain_->fold(move_ == Move::Expand ? reflected_.x : best.x, recommendation_);
    }

    const Vector& recommendation() const override { return recommendation_; }

private:
    enum class Move : std::uint8_t {
        MeasureVertex,
        Reflect,
        Expand,
        ContractOutside,
        ContractInside
    };

    struct Vertex {
        Vector x;
        double value = infinity;
    };

    /// Decides on the trial point, sets the next, and says what it did.
    const char* take(double value)
    {
        switch (move_) {
        case Move::MeasureVertex:
            vertices_[unmeasured_++].value = value;
            chooseNextTrial();
            return "Measure a vertex of the new simplex.";
        case Move::Reflect:
            return takeReflection(value);
        case Move::Expand:
            replaceWorst(value < reflected_.value ? Vertex{trial_, value} : reflected_);
            return "Expand, and keep the lower of this point and the reflection.";
        default:
            if (move_ == Move::ContractOutside ? value <= reflected_.value
                                               : value < vertices_.back().value) {
                replaceWorst({trial_, value});
                return "Contract. This point takes the place of the worst vertex.";
            }
            shrink();
            return "Contract. That fails, so the simplex shrinks toward its best vertex.";
        }
    }

    const char* takeReflection(double value)
    {
        reflected_ = {trial_, value};
        if (value < vertices_.front().value) {
            tryAlong(Move::Expand, 1 + 2 * inverseDimension_);
            return "Reflect the worst vertex. This is the best point yet, so try further out.";
        }
        if (value < vertices_[vertices_.size() - 2].value) {
            replaceWorst(reflected_);
            return "Reflect the worst vertex. This point takes its place.";
        }
        const double contraction = 0.75 - inverseDimension_ / 2;
        if (value < vertices_.back().value)
            tryAlong(Move::ContractOutside, contraction);
        else
            tryAlong(Move::ContractInside, -contraction);
        return "Reflect the worst vertex. That is little help, so try nearer.";
    }

    /// Puts the trial point on the line from the worst vertex through the centroid of the others.
    void tryAlong(Move move, double factor)
    {
        move_ = move;
        for (std::size_t i = 0; i < trial_.size(); ++i)
            trial_[i] = centroid_[i] + factor * (centroid_[i] - vertices_.back().x[i]);
    }

    void replaceWorst(const Vertex& vertex)
    {
        vertices_.back() = vertex;
        chooseNextTrial();
    }

    void shrink()
    {
        for (Vertex& vertex : std::span(vertices_).subspan(1)) {
            addScaled(vertex.x, inverseDimension_, plusScaled(vertices_[0].x, -1, vertex.x));
            vertex.value = infinity;
        }
        unmeasured_ = 1;
        chooseNextTrial();
    }

    void chooseNextTrial()
    {
        if (unmeasured_ < vertices_.size()) {
            move_ = Move::MeasureVertex;
            trial_ = vertices_[unmeasured_].x;
            return;
        }
        std::ranges::stable_sort(vertices_, {}, &Vertex::value);
        if (widenAlongIntegers())
            return;
        centroid_.assign(trial_.size(), 0);
        for (const Vertex& vertex : std::span(vertices_).first(trial_.size()))
            addScaled(centroid_, 1 / static_cast<double>(trial_.size()), vertex.x);
        tryAlong(Move::Reflect, 1);
    }

    /// A simplex that is narrower than an integer's step cannot see it. Such a one is now and then
    /// rebuilt along the axes, with a step's width, on each side of the best vertex in turn.
    bool widenAlongIntegers()
    {
        const std::size_t p = trial_.size();
        if (domain_->step.empty() || ++movesSinceWidening_ < 4 * p)
            return false;
        Vector edges;
        bool isTooNarrow = false;
        for (std::size_t i = 0; i < p; ++i) {
            const auto [least, most] =
                std::ranges::minmax_element(vertices_, {}, [i](const Vertex& v) { return v.x[i]; });
            isTooNarrow = isTooNarrow || most->x[i] - least->x[i] < domain_->step[i];
            edges.push_back(std::max(2 * (most->x[i] - least->x[i]), domain_->step[i]));
        }
        if (!isTooNarrow)
            return false;
        side_ = -side_;
        for (std::size_t i = 0; i < p; ++i) {
            vertices_[i + 1] = {vertices_[0].x};
            vertices_[i + 1].x[i] += side_ * edges[i];
        }
        movesSinceWidening_ = 0;
        unmeasured_ = 1;
        chooseNextTrial();
        return true;
    }

    const Domain* domain_;
    /// 1/p, but ½ in one dimension, where 1 would shrink the simplex to a point.
    double inverseDimension_;
    std::vector<Vertex> vertices_;
    std::size_t unmeasured_ = 0; ///< The first vertex that has no value yet.
    std::size_t movesSinceWidening_ = 0;
    double side_ = 1;
    Move move_ = Move::MeasureVertex;
    Vector centroid_;
    Vector trial_;
    Vertex reflected_;
    Table proposal_;
    Vector recommendation_;
};

} // namespace

/// The simplex of Nelder and Mead (1965), with the factors that Gao and Han (2012) adapted to the
/// dimension. Each step is one measurement. It recommends the vertex that measured lowest.
AlgorithmKind nelderMead()
{
    return {
        .entry = {"nelder-mead", "Nelder–Mead",
                  "Reflects, expands and contracts a simplex of p + 1 points. No gains to tune"},
        .family = Family::OwnSteps,
        .averagesNoise = false,
        .mostDimensions = 1000,
        .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 1; },
        .vectorsKept =
            [](const MethodConfig& config) {
                return 1.01 * static_cast<double>(config.domain->dimension) + 16;
            },
        .algebra = [](double p) { return p * p; },
        .make = eachReplicationAs<NelderMead>};
}

} // namespace perturblab

#pragma once

#include "ui/views/async_value.h"
#include "ui/views/convergence/convergence_figure.h"

namespace perturblab::ui {

class ConvergenceView : public View {
public:
    explicit ConvergenceView(Session& session);
    bool canAnimate() const override { return true; }

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    ViewContent makeMeasuredContent(const SnapshotPointer& snapshot) override;
    void saveFraming(ViewSettings& settings) const override;
    bool restoreFraming(const std::string& key, const Vector& numbers) override;
    /// Shows this part of the whole axis, slid back within it if need be.
    void showPart(double from, double to);
    double wholeFractionAt(double across) const;

    Axis whole_;
    Range part_{0, 1};
    Range partAtPress_;
    AsyncValue<std::pair<Experiment, std::vector<Prediction>>, Experiment> exact_{this};
};

} // namespace perturblab::ui

#pragma once

#include "ui/sweep/sweep_figure.h"
#include "ui/view/derived.h"

namespace perturblab::ui {

class SweepView : public View {
public:
    explicit SweepView(Session& session);

private:
    Content makeContent(const SnapshotPointer& snapshot) override;

    Derived<SweepScene, std::tuple<Experiment, std::string, Vector>> scene_{this};
};

} // namespace perturblab::ui

#pragma once

#include "ui/views/async_value.h"
#include "ui/views/sweep/sweep_figure.h"

namespace perturblab::ui {

class SweepView : public View {
public:
    explicit SweepView(Session& session);

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;

    AsyncValue<SweepScene, std::tuple<Experiment, std::string, Vector>> scene_{this};
};

} // namespace perturblab::ui

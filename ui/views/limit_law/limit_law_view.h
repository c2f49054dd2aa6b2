#pragma once

#include "ui/views/async_value.h"
#include "ui/views/limit_law/limit_law_figure.h"

namespace perturblab::ui {

class LimitLawView : public View {
public:
    explicit LimitLawView(Session& session);

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;

    AsyncValue<LimitScene, std::tuple<Experiment, std::size_t, std::size_t, std::size_t>> scene_{
        this};
};

} // namespace perturblab::ui

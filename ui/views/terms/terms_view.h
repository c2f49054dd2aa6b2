#pragma once

#include "ui/views/async_value.h"
#include "ui/views/terms/terms_figure.h"

namespace perturblab::ui {

class TermsView : public View {
public:
    explicit TermsView(Session& session);

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;

    AsyncValue<TermsScene, std::tuple<Experiment, std::size_t, std::size_t, std::optional<double>>>
        scene_{this};
};

} // namespace perturblab::ui

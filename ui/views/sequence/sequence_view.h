#pragma once

#include "ui/views/async_value.h"
#include "ui/views/sequence/sequence_figure.h"

namespace perturblab::ui {

class SequenceView : public View {
public:
    explicit SequenceView(Session& session) : View(session, "sequence") {}

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    ViewContent makeMeasuredContent(const SnapshotPointer& snapshot) override
    {
        return makeContent(snapshot);
    }

    AsyncValue<SequenceScene, std::tuple<Experiment, std::size_t, std::size_t>> scene_{this};
};

} // namespace perturblab::ui

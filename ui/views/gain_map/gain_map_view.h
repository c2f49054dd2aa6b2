#pragma once

#include "core/tuning/gain_map_summary.h"
#include "ui/views/async_value.h"

namespace perturblab::ui {

class GainMapView : public View {
public:
    explicit GainMapView(Session& session);

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    void adopt(const QPointF& point);

    GainAxis across_;
    GainAxis up_;
    Experiment mapped_; ///< The selected method alone, without the two gains that the map varies.
    AsyncValue<GainMapSummary, std::tuple<Experiment, GainAxis, GainAxis>> map_{this};
};

} // namespace perturblab::ui

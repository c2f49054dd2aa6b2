#pragma once

#include "core/study/gain_survey.h"
#include "ui/views/derived.h"

namespace perturblab::ui {

class GainMapView : public View {
public:
    explicit GainMapView(Session& session);

private:
    Content makeContent(const SnapshotPointer& snapshot) override;
    void adopt(const QPointF& point);

    GainAxis across_;
    GainAxis up_;
    Experiment mapped_; ///< The selected method alone, without the two gains that the map varies.
    Derived<GainSurvey, std::tuple<Experiment, GainAxis, GainAxis>> map_{this};
};

} // namespace perturblab::ui

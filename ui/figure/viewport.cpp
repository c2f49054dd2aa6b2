#include "ui/figure/viewport.h"

namespace perturblab::ui {

Viewport viewportAround(const std::vector<PlanePoint>& points, double margin, bool equalScales)
{
    std::array<Range, 2> spans{{{infinity, -infinity}, {infinity, -infinity}}};
    for (const PlanePoint& point : points)
        for (std::size_t axis = 0; axis < 2 && std::abs(point[0]) + std::abs(point[1]) < 1e150;
             ++axis)
            spans[axis] = {std::min(spans[axis].low, point[axis]),
                           std::max(spans[axis].high, point[axis])};
    if (spans[0].low > spans[0].high)
        return {{-1, 1}, {-1, 1}};
    const double size = std::max(std::abs(spans[0].low), std::abs(spans[1].low));
    const double side = std::max(spans[0].high - spans[0].low, spans[1].high - spans[1].low);
    const double room =
        side > 1e-200 ? std::max(margin * side, 1e-12 * size) : std::max(1.0, size / 10);
    for (Range& span : spans) {
        const double own =
            equalScales || span.high == span.low ? room : margin * (span.high - span.low);
        span = {span.low - own, span.high + own};
    }
    return {spans[0], spans[1]};
}

} // namespace perturblab::ui

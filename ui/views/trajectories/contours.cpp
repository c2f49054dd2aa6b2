#include "ui/views/trajectories/contours.h"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace perturblab::ui {
namespace {

/// The grid with a border of points that count as above the level, so that every outline closes.
class PaddedGrid {
public:
    PaddedGrid(const Matrix& grid, double level)
        : grid_(grid), level_(level), width_(grid.columns + 2), inside_(width_ * (grid.rows + 2))
    {
        for (std::size_t row = 0; row < grid.rows; ++row)
            for (std::size_t column = 0; column < grid.columns; ++column)
                inside_[(row + 1) * width_ + column + 1] = grid(row, column) <= level ? 1 : 0;
    }

    /// Maps each edge that an outline crosses to the next edge that it crosses. Edge 2k runs right
    /// from point k, and edge 2k + 1 runs down from it.
    std::unordered_map<std::size_t, std::size_t> links() const
    {
        std::unordered_map<std::size_t, std::size_t> next;
        for (std::size_t k = 0; k + width_ + 1 < inside_.size(); ++k) {
            const std::array corners{inside_[k], inside_[k + 1], inside_[k + width_ + 1],
                                     inside_[k + width_]};
            if ((corners[0] + corners[1] + corners[2] + corners[3]) % 4 == 0)
                continue;
            const std::array edges{2 * k, 2 * (k + 1) + 1, 2 * (k + width_), 2 * k + 1};
            for (std::size_t enter = 0; enter < 4; ++enter) {
                if (corners[enter] >= corners[(enter + 1) % 4])
                    continue;
                std::size_t leave = enter + 1;
                while (corners[(leave + 1) % 4] == 1)
                    ++leave;
                next[edges[enter]] = edges[leave % 4];
            }
        }
        return next;
    }

    /// Where the outline crosses an edge, as (column, row) of the grid without its border.
    QPointF crossing(std::size_t edge) const
    {
        std::size_t in = edge / 2;
        std::size_t out = in + (edge % 2 == 0 ? 1 : width_);
        if (inside_[in] == 0)
            std::swap(in, out);
        if (isPadding(out))
            return placeOf(in);
        const double share = (level_ - valueAt(in)) / (valueAt(out) - valueAt(in));
        return placeOf(in) + (std::isfinite(share) ? share : 0.5) * (placeOf(out) - placeOf(in));
    }

private:
    bool isPadding(std::size_t k) const
    {
        return k / width_ - 1 >= grid_.rows || k % width_ - 1 >= grid_.columns;
    }
    double valueAt(std::size_t k) const { return grid_(k / width_ - 1, k % width_ - 1); }
    QPointF placeOf(std::size_t k) const
    {
        return QPoint(static_cast<int>(k % width_) - 1, static_cast<int>(k / width_) - 1);
    }

    const Matrix& grid_;
    double level_;
    std::size_t width_;
    std::vector<std::uint8_t> inside_;
};

} // namespace

QPainterPath regionBelow(const Matrix& grid, double level, const QRectF& area)
{
    const PaddedGrid padded(grid, level);
    const QTransform toArea(area.width() / static_cast<double>(grid.columns - 1), 0, 0,
                            area.height() / static_cast<double>(grid.rows - 1), area.left(),
                            area.top());
    QPainterPath region;
    for (auto next = padded.links(); !next.empty();) {
        QPolygonF outline;
        for (auto link = next.extract(next.begin()); link; link = next.extract(link.mapped()))
            outline << toArea.map(padded.crossing(link.key()));
        region.addPolygon(outline);
        region.closeSubpath();
    }
    return region;
}

QColor shadeAboveContours(const Theme& theme)
{
    return mixed(theme.paper, theme.muted, 0.24);
}

void paintContours(QPainter& painter, const QRectF& area, const LossGrid& grid, const Theme& theme)
{
    const Vector& levels = grid.levels;
    const QColor highest =
        levels.empty() ? mixed(theme.paper, theme.muted, 0.05) : shadeAboveContours(theme);
    const QPen outline(mixed(theme.paper, theme.muted, 0.42), 0.75);
    painter.setPen(Qt::NoPen);
    if (grid.hasHoles) {
        painter.setBrush(mixed(theme.paper, theme.error, 0.12));
        painter.drawRect(area);
        painter.setPen(outline);
    }
    painter.setBrush(highest);
    painter.drawPath(regionBelow(grid.values, infinity, area));
    painter.setPen(outline);
    for (std::size_t k = levels.size(); k-- > 0;) {
        painter.setBrush(mixed(theme.paper, highest,
                               static_cast<double>(k) / static_cast<double>(levels.size())));
        painter.drawPath(regionBelow(grid.values, levels[k], area));
    }
}

} // namespace perturblab::ui

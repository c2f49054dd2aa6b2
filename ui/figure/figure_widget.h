#pragma once

#include "ui/figure/canvas.h"

#include <QWidget>

namespace perturblab::ui {

/// Shows a figure, and caches an image of the parts that stay still during playback. The points in
/// its signals are in figure units.
class FigureWidget : public QWidget {
    Q_OBJECT

public:
    FigureWidget();

    /// What was drawn in the latest paint event.
    const FigureParts& parts() const { return shownParts_; }
    void setFigure(Figure figure);
    void setPlayhead(const PlayheadPosition& playhead);
    /// Enlarges text and lines together.
    void setMagnification(double magnification);
    void setDrawsLegend(bool draws);
    /// Discards the cached image. Call it when something that the figure reads has changed.
    void redraw();
    QSize minimumSizeHint() const override { return {200, 110}; }

signals:
    void zoomed(const QPointF& about, double factor);
    void fitRequested();
    void dragStarted(const QPointF& at);
    void dragged(const QPointF& from, const QPointF& to);
    void dragEnded();
    void clicked(const QPointF& at);
    void legendClicked(std::size_t method);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void hover(const QPointF& point, const QPoint& onScreen);
    const FigureParts::LegendEntry* legendAt(const QPointF& point) const;

    Figure figure_;
    PlayheadPosition playhead_;
    RenderTarget renderTarget_{.screen = true, .alone = false};
    double magnification_ = 1;
    QImage picture_;
    bool stale_ = true;
    FigureParts cachedParts_; ///< The parts of the cached image.
    FigureParts shownParts_;  ///< The same, plus the parts drawn for the present playhead.
    std::optional<QPointF> pressed_;
    bool dragging_ = false;
};

} // namespace perturblab::ui

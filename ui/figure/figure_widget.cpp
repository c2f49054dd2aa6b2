#include "ui/figure/figure_widget.h"

#include "ui/base/strings.h"
#include "ui/base/symbols.h"

#include <QMouseEvent>
#include <QToolTip>

namespace perturblab::ui {

FigureWidget::FigureWidget()
{
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
}

void FigureWidget::setFigure(Figure figure)
{
    figure_ = std::move(figure);
    if (!figure_)
        cachedParts_ = shownParts_ = {}; // Layers and tips hold the last figure's data.
    redraw();
}

void FigureWidget::setPlayhead(const PlayheadPosition& playhead)
{
    playhead_ = playhead;
    if (!cachedParts_.layers.empty())
        update();
}

void FigureWidget::setMagnification(double magnification)
{
    magnification_ = magnification;
    redraw();
}

void FigureWidget::setDrawsLegend(bool draws)
{
    renderTarget_.alone = draws;
    redraw();
}

void FigureWidget::redraw()
{
    stale_ = true;
    update();
}

void FigureWidget::paintEvent(QPaintEvent* /*event*/)
{
    const QSize pixels = (QSizeF(size()) * devicePixelRatioF()).toSize();
    if (stale_ || picture_.size() != pixels || renderTarget_.theme != &currentTheme()) {
        stale_ = false;
        renderTarget_.theme = &currentTheme();
        if (picture_.size() != pixels)
            picture_ = QImage(pixels, QImage::Format_RGB32);
        picture_.setDevicePixelRatio(devicePixelRatioF());
        picture_.fill(renderTarget_.theme->paper);
        cachedParts_ = {};
        QPainter painter(&picture_);
        painter.scale(magnification_, magnification_);
        Canvas canvas(painter, renderTarget_, cachedParts_);
        if (figure_)
            figure_(canvas, {{0, 0}, QSizeF(size()) / magnification_});
    }
    QPainter painter(this);
    painter.drawImage(0, 0, picture_);
    painter.scale(magnification_, magnification_);
    shownParts_ = cachedParts_;
    Canvas(painter, renderTarget_, shownParts_).drawLayers(playhead_);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange) && !pressed_) {
        painter.resetTransform();
        painter.setPen(QPen(renderTarget_.theme->accent, 1.5));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.75, 0.75, -0.75, -0.75), 4, 4);
    }
}

void FigureWidget::mousePressEvent(QMouseEvent* event)
{
    window()->setAttribute(Qt::WA_KeyboardFocusChange, false);
    if (event->button() == Qt::LeftButton)
        pressed_ = event->position() / magnification_;
}

void FigureWidget::mouseMoveEvent(QMouseEvent* event)
{
    const QPointF point = event->position() / magnification_;
    if (!pressed_) {
        hover(point, event->globalPosition().toPoint());
        return;
    }
    if (!dragging_ && (point - *pressed_).manhattanLength() > 2) {
        dragging_ = true;
        QToolTip::hideText();
        emit dragStarted(*pressed_);
    }
    if (dragging_)
        emit dragged(*pressed_, point);
}

void FigureWidget::mouseReleaseEvent(QMouseEvent* event)
{
    if (event->button() != Qt::LeftButton || !pressed_)
        return;
    const QPointF point = *std::exchange(pressed_, std::nullopt);
    if (std::exchange(dragging_, false))
        emit dragEnded();
    else if (const FigureParts::LegendEntry* entry = legendAt(point))
        emit legendClicked(entry->method);
    else
        emit clicked(point);
}

void FigureWidget::mouseDoubleClickEvent(QMouseEvent* event)
{
    if (legendAt(event->position() / magnification_) == nullptr)
        emit fitRequested();
    else
        mousePressEvent(event);
}

void FigureWidget::wheelEvent(QWheelEvent* event)
{
    emit zoomed(event->position() / magnification_, std::pow(0.8, event->angleDelta().y() / 120.0));
}

void FigureWidget::keyPressEvent(QKeyEvent* event)
{
    static const QMap<int, QPointF> panOffsets{{Qt::Key_Left, {30, 0}},
                                               {Qt::Key_Right, {-30, 0}},
                                               {Qt::Key_Up, {0, 30}},
                                               {Qt::Key_Down, {0, -30}}};
    const int key = event->key();
    const QPointF centre =
        shownParts_.plots.empty() ? QPointF() : shownParts_.plots.front().area.center();
    if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        emit zoomed(centre, key == Qt::Key_Minus ? 1.25 : 0.8);
    } else if (key == Qt::Key_0) {
        emit fitRequested();
    } else if (panOffsets.contains(key) && event->modifiers().testFlag(Qt::ShiftModifier)) {
        emit dragStarted({-1, -1}); // Away from any handle.
        emit dragged(centre, centre + panOffsets[key]);
        emit dragEnded();
    } else {
        QWidget::keyPressEvent(event);
    }
}

void FigureWidget::hover(const QPointF& point, const QPoint& onScreen)
{
    QString tip;
    if (shownParts_.handle.contains(point) || shownParts_.corner.contains(point)) {
        setCursor(Qt::OpenHandCursor);
    } else if (legendAt(point) != nullptr) {
        setCursor(Qt::PointingHandCursor);
        tip = "Click to hide or show";
    } else {
        unsetCursor();
        for (const FigureParts::Tip& candidate : shownParts_.tips)
            if (candidate.area.contains(point))
                tip = candidate.text(point);
        for (qsizetype k = 0; tip.isEmpty() && k < shownParts_.texts.size(); ++k)
            if (shownParts_.textAreas[k].contains(point * magnification_))
                tip = meaningsIn(shownParts_.texts[k]);
    }
    QToolTip::showText(onScreen, tip.isEmpty() ? tip : plainTooltip(tip), this);
}

const FigureParts::LegendEntry* FigureWidget::legendAt(const QPointF& point) const
{
    const auto found =
        std::ranges::find_if(shownParts_.legend, [&](const FigureParts::LegendEntry& entry) {
            return entry.area.contains(point);
        });
    return found == shownParts_.legend.end() ? nullptr : &*found;
}

} // namespace perturblab::ui

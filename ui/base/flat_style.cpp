#include "ui/base/theme.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

namespace perturblab::ui {
namespace {

bool hasState(const QStyleOption* option, QStyle::State state)
{
    return (option->state & state) == state;
}

void drawRounded(QPainter* painter, const QRectF& rect, const QColor& fill, const QColor& edge,
                 double radius = 4)
{
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(edge);
    painter->setBrush(fill);
    painter->drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
    painter->restore();
}

void drawStroke(QPainter* painter, const QPointF& origin, const QPolygonF& points,
                const QColor& colour)
{
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(QPen(colour, 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter->drawPolyline(points.translated(origin));
    painter->restore();
}

void drawInputBox(const QStyleOption* option, QPainter* painter, bool pressable)
{
    const Theme& theme = currentTheme();
    const bool hovered =
        pressable && hasState(option, QStyle::State_MouseOver | QStyle::State_Enabled);
    drawRounded(painter, option->rect, hovered ? theme.window : theme.paper,
                hasState(option, QStyle::State_HasFocus) ? theme.accent : theme.rule);
}

void drawCheckBox(const QStyleOption* option, QPainter* painter)
{
    const Theme& theme = currentTheme();
    const QColor colour = hasState(option, QStyle::State_Enabled) ? theme.accent : theme.rule;
    const bool on = hasState(option, QStyle::State_On);
    drawRounded(painter, option->rect, on ? colour : theme.paper, on ? colour : theme.muted, 3);
    if (on)
        drawStroke(painter, QRectF(option->rect).center(),
                   QList<QPointF>{{-3, 0}, {-1, 2.3}, {3, -2.5}}, theme.paper);
}

class FlatStyle : public QProxyStyle {
public:
    FlatStyle() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override
    {
        const Theme& theme = currentTheme();
        const auto* border = qstyleoption_cast<const QStyleOptionFrame*>(option);
        if (element == PE_PanelLineEdit && border != nullptr && border->lineWidth > 0)
            drawInputBox(option, painter, false);
        else if (element == PE_PanelButtonCommand)
            drawInputBox(option, painter, true);
        else if (element == PE_PanelButtonTool)
            drawRounded(painter, option->rect, theme.selection, Qt::transparent);
        else if (element == PE_IndicatorCheckBox || element == PE_IndicatorItemViewItemCheck)
            drawCheckBox(option, painter);
        else if (element == PE_FrameFocusRect && hasState(option, State_KeyboardFocusChange))
            drawRounded(painter, option->rect, Qt::transparent, theme.accent);
        else if (element != PE_FrameFocusRect && element != PE_FrameStatusBarItem)
            QProxyStyle::drawPrimitive(element, option, painter, widget);
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override
    {
        if (element == CE_TabBarTabShape && hasState(option, State_Selected))
            painter->fillRect(option->rect.adjusted(4, option->rect.height() - 2, -4, 0),
                              currentTheme().accent);
        else if (element == CE_MenuBarItem)
            drawMenuTitle(*qstyleoption_cast<const QStyleOptionMenuItem*>(option), painter);
        else if (element == CE_HeaderSection)
            painter->fillRect(option->rect.adjusted(0, option->rect.height() - 1, 0, 0),
                              currentTheme().rule);
        else if (element == CE_ProgressBarContents)
            drawProgress(*qstyleoption_cast<const QStyleOptionProgressBar*>(option), painter);
        else if (element != CE_TabBarTabShape && element != CE_Splitter &&
                 element != CE_MenuBarEmptyArea && element != CE_HeaderEmptyArea)
            QProxyStyle::drawControl(element, option, painter, widget);
    }

    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                            QPainter* painter, const QWidget* widget) const override
    {
        if (control == CC_Slider) {
            drawSlider(option, painter, widget);
        } else if (control == CC_ComboBox) {
            drawInputBox(option, painter, true);
            drawStroke(painter, {option->rect.right() - 10.0, QRectF(option->rect).center().y()},
                       QList<QPointF>{{-3, -1.5}, {0, 1.5}, {3, -1.5}}, currentTheme().muted);
        } else if (const auto* button = qstyleoption_cast<const QStyleOptionToolButton*>(option)) {
            QStyleOptionToolButton withoutArrow = *button;
            withoutArrow.features &= ~QStyleOptionToolButton::HasMenu;
            QProxyStyle::drawComplexControl(control, &withoutArrow, painter, widget);
        } else {
            QProxyStyle::drawComplexControl(control, option, painter, widget);
        }
    }

    QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                           const QWidget* widget) const override
    {
        const QSize usual = QProxyStyle::sizeFromContents(type, option, contents, widget);
        const int line = option == nullptr ? 0 : option->fontMetrics.height();
        if (type == CT_LineEdit || type == CT_ComboBox)
            return {usual.width(), line + 6};
        if (type == CT_ItemViewItem)
            return usual + QSize(10, 0);
        if (type == CT_ToolButton)
            return {contents.width() + 2, contents.height() + 5};
        return type == CT_TabBarTab ? QSize(usual.width(), line + 10) : usual;
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option,
                    const QWidget* widget) const override
    {
        if (metric == PM_TabBarTabShiftVertical || metric == PM_MenuButtonIndicator)
            return 0;
        if (metric == PM_TabBarTabHSpace)
            return 14;
        if (metric == PM_ScrollBarExtent)
            return 10;
        return metric == PM_SplitterWidth ? 6 : QProxyStyle::pixelMetric(metric, option, widget);
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* answer) const override
    {
        if (hint == SH_Slider_AbsoluteSetButtons)
            return Qt::LeftButton;
        // The wheel scrolls the panel, and must not change what happens to pass under it.
        if (hint == SH_ComboBox_AllowWheelScrolling || hint == SH_ComboBox_Popup ||
            hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_UnderlineShortcut)
            return 0;
        return QProxyStyle::styleHint(hint, option, widget, answer);
    }

private:
    static void drawMenuTitle(const QStyleOptionMenuItem& title, QPainter* painter)
    {
        if (hasState(&title, State_Selected))
            drawRounded(painter, title.rect, currentTheme().selection, Qt::transparent);
        painter->setPen(currentTheme().ink);
        painter->drawText(title.rect, Qt::AlignCenter | Qt::TextHideMnemonic, title.text);
    }

    static void drawProgress(const QStyleOptionProgressBar& bar, QPainter* painter)
    {
        QRectF done = bar.rect;
        done.setWidth(done.width() * std::max(bar.progress, 0) / std::max(bar.maximum, 1));
        drawRounded(painter, done, currentTheme().accent, Qt::transparent, 2);
    }

    void drawSlider(const QStyleOptionComplex* option, QPainter* painter,
                    const QWidget* widget) const
    {
        const Theme& theme = currentTheme();
        const QColor colour = hasState(option, State_Enabled) ? theme.accent : theme.rule;
        const QPointF knob =
            QRectF(subControlRect(CC_Slider, option, SC_SliderHandle, widget)).center();
        QRectF groove(option->rect.left() + 2, knob.y() - 2.5, option->rect.width() - 4, 5);
        drawRounded(painter, groove, theme.rule, Qt::transparent, 2);
        groove.setRight(knob.x());
        drawRounded(painter, groove, colour, Qt::transparent, 2);
        drawRounded(painter, {knob - QPointF(7, 7), QSizeF(14, 14)}, colour,
                    hasState(option, State_HasFocus) ? theme.ink : colour, 7);
    }
};

} // namespace

void installFlatStyle()
{
    QApplication::setStyle(new FlatStyle);
    QApplication::setFont(typeface(13));
}

} // namespace perturblab::ui

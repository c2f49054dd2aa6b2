#include "ui/figure/panels.h"

namespace perturblab::ui {

bool drawSinglePanel(const Canvas& canvas, std::initializer_list<Panel> panels)
{
    const auto* found = std::ranges::find_if(
        panels, [&](const Panel& panel) { return canvas.parts().scope.panel == panel.name; });
    if (found != panels.end())
        found->draw();
    return found != panels.end();
}

void drawAtFoot(Canvas& canvas, QRectF& box, const std::vector<Paragraph>& paragraphs)
{
    double height = 0;
    for (const auto& [text, style] : paragraphs)
        height += canvas.heightOf(text, box.width(), style);
    QRectF foot = takeBottom(box, std::min(height, box.height() / 2));
    for (const auto& [text, style] : paragraphs)
        canvas.paragraph(foot, text, style);
}

void drawFootnote(Canvas& canvas, QRectF& box, const QString& text)
{
    drawAtFoot(canvas, box, {{text, {canvas.theme().muted, 11}}});
}

void drawCaption(Canvas& canvas, QRectF& box, double width, std::vector<Paragraph> paragraphs,
                 const QString& explanation)
{
    if (canvas.showsExplanations())
        paragraphs.push_back({explanation, {canvas.theme().muted, 12}});
    if (box.width() <= 3 * box.height() || !canvas.showsExplanations()) {
        drawAtFoot(canvas, box, paragraphs);
        takeBottom(box, 4);
        return;
    }
    QRectF column = takeRight(box, width).adjusted(10, 0, 0, 0);
    for (const auto& [text, style] : paragraphs) {
        canvas.paragraph(column, text, style);
        takeTop(column, 3);
    }
}

} // namespace perturblab::ui

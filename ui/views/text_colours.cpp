#include "ui/views/text_colours.h"

#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/figure/legend.h"
#include "ui/views/term_pen.h"

namespace perturblab::ui {

TextColours textColoursFor(const Theme& theme, const Experiment& experiment, std::size_t selected,
                           bool arrows)
{
    const auto colourOfMethod = [&](std::size_t method) {
        return penOf(theme, experiment, method).color();
    };
    const std::vector<std::string> names = methodNames(experiment);
    TextColours colours;
    for (const std::size_t method : visibleMethods(experiment)) {
        const QString name = toQt(names[method]);
        for (const QString& part : name.split(" · ", Qt::SkipEmptyParts))
            if (std::ranges::count_if(names, [&](const std::string& other) {
                    return toQt(other).contains(part);
                }) == 1)
                colours.names[part] = colourOfMethod(method);
        colours.names[name] = colourOfMethod(method);
    }
    if (!arrows || selected >= names.size())
        return colours;
    for (const char* symbol : {"r", "rᵀ", "c", "y⁺, y⁻"})
        colours.symbols[symbol] = probeColour(theme);
    for (const char* symbol : {"d", "a", "ĝ"})
        colours.symbols[symbol] = colourOfMethod(selected);
    colours.symbols["g"] = termPen(theme, GradientTerm).color();
    colours.symbols["d rᵀ − I"] = termPen(theme, DirectionTerm).color();
    return colours;
}

} // namespace perturblab::ui

#include "ui/views/colours.h"

#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/figure/legend.h"

namespace perturblab::ui {

TextColours textColoursFor(const Theme& theme, const Experiment& experiment, std::size_t selected,
                           bool arrows)
{
    const auto colourOfMethod = [&](std::size_t method) {
        return penOf(theme, experiment.methods, method).color();
    };
    const std::vector<std::string> names = methodNames(experiment.methods);
    TextColours colours;
    for (const std::size_t method : visibleMethods(experiment.methods)) {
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

QPen termPen(const Theme& theme, Term term)
{
    constexpr std::array<std::size_t, termCount> styles{20, 31, 4, 12, 8, 9};
    return theme.pen(styles[term], 1.8);
}

QColor probeColour(const Theme& theme)
{
    return theme.dark ? 0xc49bff : 0x7b3fc4;
}

QString termName(Term term)
{
    return QString::fromStdString(termCatalogue()[term].name) +
           (term == DirectionTerm ? " error" : "");
}

} // namespace perturblab::ui

#include "ui/controls/tuning_report.h"

#include "ui/base/strings.h"

#include <QStringList>

namespace perturblab::ui {

QString tuningReport(const std::vector<TunedMethod>& tuned)
{
    QStringList lines{"Mean final error, on seeds that the search never saw:\n"};
    for (const TunedMethod& method : tuned) {
        lines << toQt(method.name) + ":  " + prettyNumber(method.before);
        const double factor = method.before / method.after;
        if (!method.improved)
            lines.back() += "; no better gains were found";
        else
            lines.back() += " → " + prettyNumber(method.after) +
                            (method.after > 0 && std::isfinite(factor)
                                 ? ", " + prettyNumber(factor) + " times lower"
                                 : "");
    }
    return lines.join('\n');
}

} // namespace perturblab::ui

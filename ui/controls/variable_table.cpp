#include "ui/controls/variable_table.h"

#include "core/experiment/number_input.h"
#include "core/problem/domain.h"
#include "core/problem/names.h"
#include "ui/base/strings.h"

#include <QHeaderView>

namespace perturblab::ui {
namespace {

struct NumberColumn {
    const char* heading;
    Vector Problem::*member;
    double whenEmpty;
};

const std::array<NumberColumn, 4> numberColumns{{{"Start", &Problem::start, undefined},
                                                 {"Lower", &Problem::lower, -infinity},
                                                 {"Upper", &Problem::upper, infinity},
                                                 {"Scale", &Problem::scale, 1}}};

} // namespace

VariableTable::VariableTable(const Problem& problem)
    : QTableWidget(static_cast<int>(problem.dimension) + 1, 5)
{
    setAccessibleName("Variables");
    QStringList headings{"Name"};
    for (int row = 0; row < problem.dimension; ++row)
        setItem(row, 0, new QTableWidgetItem(toQt(variableName(problem, row))));
    for (const auto& [heading, member, whenEmpty] : numberColumns) {
        const Vector values = member == &Problem::start
                                  ? startOf(problem)
                                  : perCoordinate(problem.*member, problem.dimension, whenEmpty);
        for (int row = 0; row < problem.dimension; ++row)
            setItem(
                row, static_cast<int>(headings.size()),
                new QTableWidgetItem(values[row] == whenEmpty ? "" : toQt(exactText(values[row]))));
        headings << heading;
    }
    setHorizontalHeaderLabels(headings);
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setBackgroundRole(QPalette::Base);
    verticalHeader()->hide();
    setEditTriggers(AllEditTriggers);
    setSelectionMode(SingleSelection);
    connect(this, &QTableWidget::itemChanged, this, [this] {
        if (!isBlank(rowCount() - 1))
            insertRow(rowCount());
    });
}

QString VariableTable::cell(int row, int column) const
{
    return item(row, column) == nullptr ? "" : item(row, column)->text().trimmed();
}

bool VariableTable::isBlank(int row) const
{
    return (cell(row, 0) + cell(row, 1) + cell(row, 2) + cell(row, 3) + cell(row, 4)).isEmpty();
}

void VariableTable::readInto(Problem& problem)
{
    if (QWidget* editor = indexWidget(currentIndex())) // A cell is still being edited.
        commitData(editor);
    problem.names.clear();
    for (const NumberColumn& column : numberColumns)
        (problem.*column.member).clear();
    bool isNamed = false;
    for (int row = 0; row < rowCount(); ++row) {
        if (isBlank(row))
            continue;
        const std::string numbered = concat("x", problem.names.size() + 1);
        const std::string name = cell(row, 0).isEmpty() ? numbered : cell(row, 0).toStdString();
        problem.names.push_back(name);
        isNamed = isNamed || name != numbered;
        int place = 0;
        for (const auto& [heading, member, whenEmpty] : numberColumns) {
            const std::string typed = cell(row, ++place).toStdString();
            if (typed.empty() && std::isnan(whenEmpty))
                throw InputError(
                    "",
                    concat(inQuotes(name), " needs a start. To remove a variable, empty its row."));
            (problem.*member)
                .push_back(typed.empty()
                               ? whenEmpty
                               : readNumber(typed, {.key = concat(heading, " of ", name)}));
        }
    }
    if (problem.names.empty())
        throw InputError("", "Give at least one variable.");
    problem.dimension = std::ssize(problem.names);
    if (!isNamed)
        problem.names.clear();
    for (const NumberColumn& column : numberColumns)
        if (std::ranges::count(problem.*column.member, column.whenEmpty) == problem.dimension)
            (problem.*column.member).clear();
}

} // namespace perturblab::ui

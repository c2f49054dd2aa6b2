#pragma once

#include <QTableWidget>
#include <perturblab/experiment.h>

namespace perturblab::ui {

/// A row for each variable: its name, start, bounds and scale. There is always an empty row to type
/// in.
class VariableTable : public QTableWidget {
public:
    explicit VariableTable(const Problem& problem);

    /// Sets the dimension and those five lists. Throws InputError.
    void readInto(Problem& problem);

private:
    QString cell(int row, int column) const;
    bool isBlank(int row) const;
};

} // namespace perturblab::ui

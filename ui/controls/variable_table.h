#pragma once

#include <QTableWidget>
#include <perturblab/experiment.h>

namespace perturblab::ui {

/// A table of a program's variables, with a row for each one's name, start, bounds and scale. The
/// last row is always empty, for adding a variable.
class VariableTable : public QTableWidget {
public:
    explicit VariableTable(const Problem& problem);

    /// Sets the problem's dimension, names, start, bounds and scale. Throws InputError.
    void readInto(Problem& problem);

private:
    QString cell(int row, int column) const;
    bool isBlank(int row) const;
};

} // namespace perturblab::ui

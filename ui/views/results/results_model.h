#pragma once

#include "core/report/result_table.h"

#include <QAbstractTableModel>
#include <QColor>

namespace perturblab::ui {

/// The table of results as a sortable Qt model, with a row for each method.
class ResultsModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    struct RowLook {
        QColor colour;
        QString warning; ///< Why the row's numbers cannot be trusted. Empty if they can.
    };

    void setTable(ResultTable table, std::vector<RowLook> looks);
    /// The table with its rows in the order shown.
    ResultTable sortedTable() const;
    std::size_t methodAt(int row) const { return order_[row]; }

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    /// A negative column restores the experiment's order. NaN values go last.
    void sort(int column, Qt::SortOrder direction) override;

private:
    ResultTable table_;
    std::vector<RowLook> looks_;
    std::vector<std::size_t> order_;
    int sortColumn_ = -1;
    Qt::SortOrder sortDirection_ = Qt::AscendingOrder;
};

} // namespace perturblab::ui

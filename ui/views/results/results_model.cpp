#include "ui/views/results/results_model.h"

#include "ui/base/strings.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

void ResultsModel::setTable(ResultTable table, std::vector<RowLook> looks)
{
    beginResetModel();
    table_ = std::move(table);
    looks_ = std::move(looks);
    order_.resize(table_.rows.size());
    std::iota(order_.begin(), order_.end(), 0);
    const bool ascending = sortDirection_ == Qt::AscendingOrder;
    const auto comesFirst = [&](std::size_t i, std::size_t j) {
        if (sortColumn_ == 0)
            return table_.rows[ascending ? i : j].name < table_.rows[ascending ? j : i].name;
        const double first = table_.rows[i].values[sortColumn_ - 1];
        const double second = table_.rows[j].values[sortColumn_ - 1];
        return !std::isnan(first) &&
               (std::isnan(second) || (ascending ? first < second : second < first));
    };
    if (sortColumn_ >= 0 && sortColumn_ < columnCount())
        std::ranges::stable_sort(order_, comesFirst);
    endResetModel();
}

ResultTable ResultsModel::sortedTable() const
{
    ResultTable sorted = table_;
    for (std::size_t k = 0; k < order_.size(); ++k)
        sorted.rows[k] = table_.rows[order_[k]];
    return sorted;
}

int ResultsModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(table_.rows.size());
}

int ResultsModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(table_.headings.size());
}

QVariant ResultsModel::data(const QModelIndex& index, int role) const
{
    if (!index.isValid())
        return {};
    const ResultTable::Row& row = table_.rows[order_[index.row()]];
    const RowLook& look = looks_[order_[index.row()]];
    if (role == Qt::ToolTipRole)
        return plainTooltip((toQt(row.name) + "\n" + look.warning).trimmed());
    if (role == Qt::ForegroundRole && !look.warning.isEmpty())
        return currentTheme().error;
    if (index.column() == 0) {
        if (role == Qt::DecorationRole)
            return look.colour;
        return role == Qt::DisplayRole ? (look.warning.isEmpty() ? "" : "⚠ ") + toQt(row.name)
                                       : QVariant();
    }
    const auto column = static_cast<std::size_t>(index.column() - 1);
    if (role == Qt::DisplayRole)
        return toQt(table_.cellText(row, column)).replace('-', u'−').replace("inf", "∞");
    if (role == Qt::TextAlignmentRole)
        return QVariant::fromValue(Qt::AlignRight | Qt::AlignVCenter);
    return {};
}

QVariant ResultsModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount())
        return {};
    if (role == Qt::TextAlignmentRole)
        return QVariant::fromValue((section == 0 ? Qt::AlignLeft : Qt::AlignRight) |
                                   Qt::AlignVCenter);
    return role == Qt::DisplayRole ? toQt(table_.headings[section]) : QVariant();
}

void ResultsModel::sort(int column, Qt::SortOrder direction)
{
    sortColumn_ = column;
    sortDirection_ = direction;
    setTable(table_, looks_);
}

} // namespace perturblab::ui

#pragma once

#include "ui/base/widgets.h"
#include "ui/views/async_value.h"
#include "ui/views/results/results_model.h"
#include "ui/views/results/spread_figure.h"

#include <QTableView>

namespace perturblab::ui {

class ResultsView : public View {
public:
    explicit ResultsView(Session& session);

private:
    ViewContent makeContent(const SnapshotPointer& snapshot) override;
    void showNothing() override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    void compare(const SnapshotPointer& snapshot);
    void arrange();
    void copyAs(std::string (*format)(const ResultTable&)) const;

    ResultsModel model_;
    QTableView* table_ = new QTableView;
    Note* comparison_ = new Note;
    QBoxLayout* split_ = new QBoxLayout(QBoxLayout::LeftToRight);
    QToolButton* against_;
    AsyncValue<SpreadScene, Experiment> spread_{this};
    AsyncValue<ComparisonScene, std::tuple<Experiment, std::size_t, std::size_t>> compared_{this};
};

} // namespace perturblab::ui

#pragma once

#include "core/engine/variation.h"
#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace perturblab::ui {

/// The controls of an experiment's [vary] and `tune`.
class VaryBar : public QWidget {
public:
    explicit VaryBar(ExperimentDocument& document);

    /// Shows these keys and values, which an edit then makes the document's.
    void showVariations(const Variations& shown);
    /// Adds a key with its usual values. It replaces the second, or one that nobody has chosen.
    void add(const std::string& key);

private:
    void setVariation(std::size_t place, const std::string& key, const std::string& typed);
    void edit(const QString& name, const Variations& vary, bool tunes);

    ExperimentDocument& document_;
    Variations shown_;
    std::array<QComboBox*, 2> keys_{};
    std::array<QLineEdit*, 2> values_{};
    QCheckBox* tunes_;
    Note* fault_ = new Note;
};

} // namespace perturblab::ui

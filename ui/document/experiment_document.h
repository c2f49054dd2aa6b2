#pragma once

#include "ui/document/document.h"

namespace perturblab::ui {

/// The document of an experiment, with what is selected in it.
class ExperimentDocument : public DocumentOf<Experiment> {
    Q_OBJECT

public:
    ExperimentDocument();

    const Experiment& experiment() const { return value(); }
    void editSelected(const QString& name, const std::function<void(Method&)>& change);
    /// Whether it was loaded with the loss and the gains of the opening preset.
    bool beganAsOpeningPreset() const { return beganAsOpeningPreset_; }

    std::size_t selected() const { return selected_; }
    /// Null if there are no methods.
    const Method* selectedMethod() const;
    void select(std::size_t method);
    /// The replication whose steps the views show, from 0.
    std::size_t replication() const { return replication_; }
    void showReplication(std::size_t replication);

signals:
    void selectionChanged();
    /// The user has asked at a control for a sweep of its key.
    void varyRequested(const std::string& key);

private:
    QString prepareEdit(Experiment& after) const override;
    void onLoad() override;
    void onValueChanged() override;

    std::size_t selected_ = 0;
    std::size_t replication_ = 0;
    bool beganAsOpeningPreset_ = false;
};

} // namespace perturblab::ui

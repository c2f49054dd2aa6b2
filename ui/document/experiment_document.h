#pragma once

#include "ui/document/document.h"

#include <set>

namespace perturblab::ui {

/// The document of an experiment, with what is selected in it and the commands that may be run.
class ExperimentDocument : public DocumentOf<Experiment> {
    Q_OBJECT

public:
    const Experiment& experiment() const { return value(); }
    void editSelected(const QString& name, const std::function<void(Method&)>& change);

    /// Whether the user has agreed to this command in this folder, since the document was loaded.
    bool trusts(const std::vector<std::string>& command) const
    {
        return trusted_.contains({folder(), command});
    }
    void trust(const std::vector<std::string>& command) { trusted_.emplace(folder(), command); }

    std::size_t selected() const { return selected_; }
    /// Null if there are no methods.
    const Method* selectedMethod() const;
    void select(std::size_t method);
    /// The replication whose steps the views show, from 0.
    std::size_t replication() const { return replication_; }
    void showReplication(std::size_t replication);

signals:
    void selectionChanged();

private:
    QString prepareEdit(Experiment& after) const override;
    void onLoad() override;
    void onValueChanged() override;

    std::set<std::pair<QString, std::vector<std::string>>> trusted_;
    std::size_t selected_ = 0;
    std::size_t replication_ = 0;
};

} // namespace perturblab::ui

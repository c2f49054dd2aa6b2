#pragma once

#include <perturblab/experiment.h>

#include <QObject>
#include <QUndoStack>
#include <set>

namespace perturblab::ui {

/// The experiment being edited, its history, and what is selected in it.
class Document : public QObject {
    Q_OBJECT

public:
    using Change = std::function<void(Experiment&)>;

    /// It may be invalid; error() then says why.
    const Experiment& experiment() const { return *experiment_; }
    std::exception_ptr error() const { return error_; }
    /// Empty while the experiment is valid.
    const QString& errorText() const { return errorText_; }
    const std::string& errorKey() const { return errorKey_; }

    /// Starts afresh, with no history.
    void load(Experiment experiment, const QString& file = {}, const QString& folder = {});
    /// One undoable step. Edits of the same name within a gesture count as one.
    void edit(const QString& name, const Change& change);
    void editSelected(const QString& name, const std::function<void(Method&)>& change);
    /// A drag, or a spell of typing.
    void beginGesture();
    void endGesture();
    bool inGesture() const { return inGesture_; }

    QUndoStack& history() { return history_; }
    bool isModified() const { return !history_.isClean(); }
    const QString& file() const { return file_; }
    void markSavedAs(const QString& file);

    /// Where a command is run: the file's, or the one given to load(). If empty, the current one.
    const QString& folder() const { return folder_; }
    /// Whether the user has agreed to this command in this folder, since the document was loaded.
    bool trusts(const std::vector<std::string>& command) const
    {
        return trusted_.contains({folder_, command});
    }
    void trust(const std::vector<std::string>& command) { trusted_.emplace(folder_, command); }

    std::size_t selected() const { return selected_; }
    /// Null if there are no methods.
    const Method* selectedMethod() const;
    void select(std::size_t method);
    /// The one whose steps the views show, from 0.
    std::size_t replication() const { return replication_; }
    void showReplication(std::size_t replication);

signals:
    void changed();
    void loaded();
    void selectionChanged();
    void gestureEnded();
    void fileChanged();

private:
    class Edit;
    void adopt(std::shared_ptr<const Experiment> experiment);

    std::shared_ptr<const Experiment> experiment_ = std::make_shared<Experiment>();
    std::exception_ptr error_;
    QString errorText_;
    std::string errorKey_;
    QUndoStack history_;
    QString file_;
    QString folder_;
    std::set<std::pair<QString, std::vector<std::string>>> trusted_;
    std::size_t selected_ = 0;
    std::size_t replication_ = 0;
    int gestures_ = 0;
    bool inGesture_ = false;
};

} // namespace perturblab::ui

#include "ui/document/document.h"

#include "ui/base/strings.h"
#include "ui/document/edits.h"

#include <QFileInfo>

namespace perturblab::ui {

class Document::Edit : public QUndoCommand {
public:
    Edit(Document& document, const QString& name, Experiment after)
        : QUndoCommand(name.left(1).toLower() + name.mid(1)), document_(document),
          before_(document.experiment_), after_(std::make_shared<Experiment>(std::move(after))),
          gesture_(document.inGesture_ ? document.gestures_ : -1)
    {
    }

    void undo() override { document_.adopt(before_); }
    void redo() override { document_.adopt(after_); }
    int id() const override { return gesture_; }

    bool mergeWith(const QUndoCommand* later) override
    {
        if (later->text() != text())
            return false;
        after_ = static_cast<const Edit*>(later)->after_;
        setObsolete(*after_ == *before_);
        return true;
    }

private:
    Document& document_;
    std::shared_ptr<const Experiment> before_;
    std::shared_ptr<const Experiment> after_;
    int gesture_;
};

void Document::load(Experiment experiment, const QString& file, const QString& folder)
{
    folder_ = file.isEmpty() ? folder : QFileInfo(file).absolutePath();
    trusted_.clear();
    history_.clear();
    selected_ = replication_ = 0;
    adopt(std::make_shared<Experiment>(std::move(experiment)));
    markSavedAs(file);
    emit loaded();
}

void Document::edit(const QString& name, const Change& change)
{
    Experiment after = *experiment_;
    change(after);
    resetInapplicableSettings(after);
    keepProbesInside(*experiment_, after);
    if (after != *experiment_)
        history_.push(new Edit(*this, name, std::move(after)));
}

void Document::editSelected(const QString& name, const std::function<void(Method&)>& change)
{
    if (selectedMethod() != nullptr)
        edit(name, [&](Experiment& experiment) { change(experiment.methods[selected_]); });
}

void Document::beginGesture()
{
    ++gestures_;
    inGesture_ = true;
}

void Document::endGesture()
{
    if (std::exchange(inGesture_, false))
        emit gestureEnded();
}

void Document::markSavedAs(const QString& file)
{
    file_ = file;
    if (!file.isEmpty())
        folder_ = QFileInfo(file).absolutePath();
    history_.setClean();
    emit fileChanged();
}

const Method* Document::selectedMethod() const
{
    return experiment_->methods.empty() ? nullptr : &experiment_->methods[selected_];
}

void Document::select(std::size_t method)
{
    if (method < experiment_->methods.size() && std::exchange(selected_, method) != method)
        emit selectionChanged();
}

void Document::showReplication(std::size_t replication)
{
    if (std::cmp_less(replication, experiment_->replications) &&
        std::exchange(replication_, replication) != replication)
        emit selectionChanged();
}

void Document::adopt(std::shared_ptr<const Experiment> experiment)
{
    experiment_ = std::move(experiment);
    selected_ = std::min(selected_, std::max<std::size_t>(experiment_->methods.size(), 1) - 1);
    replication_ = std::min<std::size_t>(replication_, experiment_->replications - 1);
    error_ = nullptr;
    errorText_.clear();
    errorKey_.clear();
    try {
        validate(*experiment_);
    } catch (const InputError& error) {
        error_ = std::current_exception();
        errorText_ = toQt(error.what());
        errorKey_ = error.key();
    }
    emit changed();
}

} // namespace perturblab::ui

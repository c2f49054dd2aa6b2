#pragma once

#include "perturblab/experiment.h"

#include <QUndoStack>

namespace perturblab::ui {

/// An experiment or a study that is being edited: its history, its file, and whether it is valid.
/// This is the part that does not depend on which of the two it is. DocumentOf holds the value.
class Document : public QObject {
    Q_OBJECT

public:
    /// The history must not signal to the windows while it is being destroyed.
    ~Document() override { history_.disconnect(); }

    using AppearanceChange = std::function<void(ViewTables&, std::vector<Method>&)>;

    /// Null while the value is valid.
    std::exception_ptr error() const { return error_; }
    const QString& errorText() const { return errorText_; }
    const std::string& errorKey() const { return errorKey_; }

    /// A gesture is a drag, or a spell of typing. Its edits of one name are undone as one.
    void beginGesture();
    void endGesture();
    bool inGesture() const { return inGesture_; }

    QUndoStack& history() { return history_; }
    /// Undo and Redo, with their keys. Both are disabled while the document is locked.
    QList<QAction*> makeUndoActions(QObject* parent);

    /// While it is locked, edit() refuses whatever would change the numbers.
    void setLocked(bool locked);
    bool isLocked() const { return locked_; }

    bool isModified() const { return !history_.isClean(); }
    const QString& file() const { return file_; }
    void markSavedAs(const QString& file);
    /// The folder of the file, or else the one that was given to load(). Empty is the current
    /// folder.
    const QString& folder() const { return folder_; }

    /// The same pointer for as long as the value is the same step of the history.
    virtual std::shared_ptr<const void> version() const = 0;
    virtual const std::string& title() const = 0;
    virtual const ViewTables& views() const = 0;
    virtual const std::vector<Method>& methods() const = 0;
    /// An edit of the figures' settings or of the methods' colours.
    virtual void editAppearance(const QString& name, const AppearanceChange& change) = 0;

signals:
    void changed();
    void loaded();
    void gestureEnded();
    void fileChanged();
    void lockChanged();
    void editRefused(const QString& why);

protected:
    /// Records a step, and calls `redo`. `isUnchanged` tells whether the value is as it was before
    /// it.
    void push(const QString& name, std::function<void()> undo, std::function<void()> redo,
              std::function<bool()> isUnchanged);
    /// Clears the history, calls `setNewValue`, and takes the file's name.
    void loadWith(const QString& file, const QString& folder,
                  const std::function<void()>& setNewValue);
    /// Keeps the InputError that `validate` throws, if any, and emits changed().
    void validateAndNotify(const std::function<void()>& validate);

private:
    class Edit;

    std::exception_ptr error_;
    QString errorText_;
    std::string errorKey_;
    QUndoStack history_;
    QString file_;
    QString folder_;
    int gestureCount_ = 0;
    bool inGesture_ = false;
    bool locked_ = false;
};

/// The document of an Experiment or of a Study.
template <typename Value>
class DocumentOf : public Document {
public:
    using Change = std::function<void(Value&)>;

    /// It may be invalid; error() then says why.
    const Value& value() const { return *value_; }

    /// Starts afresh, with no history.
    void load(Value value, const QString& file = {}, const QString& folder = {})
    {
        loadWith(file, folder, [&] {
            onLoad();
            setValue(std::make_shared<const Value>(std::move(value)));
        });
    }

    /// One step that can be undone. Every change of the value comes through here, so this alone
    /// decides what is allowed. If it refuses, it emits editRefused() and returns false.
    bool edit(const QString& name, const Change& change)
    {
        const auto after = std::make_shared<Value>(*value_);
        change(*after);
        QString refusal = prepareEdit(*after);
        if (isLocked() && numericalSettings(*after) != numericalSettings(*value_))
            refusal =
                "That cannot be changed while the program is measuring. Pause or stop it first.";
        if (!refusal.isEmpty()) {
            emit editRefused(refusal);
            return false;
        }
        if (*after != *value_)
            push(
                name, [this, before = value_] { setValue(before); },
                [this, after] { setValue(after); },
                [this, before = value_] { return *before == *value_; });
        return true;
    }

    std::shared_ptr<const void> version() const override { return value_; }
    const std::string& title() const override { return value_->title; }
    const ViewTables& views() const override { return value_->views; }
    const std::vector<Method>& methods() const override { return value_->methods; }
    void editAppearance(const QString& name, const AppearanceChange& change) override
    {
        edit(name, [&](Value& value) { change(value.views, value.methods); });
    }

protected:
    /// Completes an edit before it is recorded. Returns why it is refused, or nothing.
    virtual QString prepareEdit(Value& after) const = 0;
    /// For what a derived class keeps beside the value.
    virtual void onLoad() {}
    virtual void onValueChanged() {}

private:
    void setValue(std::shared_ptr<const Value> value)
    {
        value_ = std::move(value);
        onValueChanged();
        validateAndNotify([this] { validate(*value_); });
    }

    std::shared_ptr<const Value> value_ = std::make_shared<Value>();
};

} // namespace perturblab::ui

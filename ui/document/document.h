#pragma once

#include "core/method/options.h"
#include "core/method/outside.h"
#include "core/program/command_files.h"
#include "perturblab/experiment.h"
#include "ui/base/strings.h"

#include <QUndoStack>

#include <set>

namespace perturblab::ui {

using Command = std::vector<std::string>;

/// The folder in which a document's commands run, and those that the user has agreed to there.
struct CommandConsent {
    QString folder;
    std::set<Command> commands;
};

/// The experiment or the study, with its commands rewritten for another folder. Within one folder
/// the command of a loss is left alone, since its log is known by it.
template <typename Value>
Value movedBetween(Value value, const QString& from, const QString& to)
{
    for (Method& method : value.methods)
        method.command = commandMoved(method.command, toPath(from), toPath(to));
    if constexpr (requires { value.problem; })
        if (from != to)
            value.problem.command = commandMoved(value.problem.command, toPath(from), toPath(to));
    return value;
}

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

    /// A gesture is one drag, or the typing in a box until Enter or the loss of focus. Its edits of
    /// the same name are undone as one.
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
    /// The commands then run in the file's folder, and are rewritten to name the same files.
    void markSavedAs(const QString& file);
    /// Makes it a new document, which Ctrl+S cannot write over the file that it came from.
    void forgetFile();
    /// The file's folder, or else the one given to load(). Empty means the current folder.
    const QString& folder() const { return folder_; }
    /// How a command should name this file. A new document takes its first script's folder.
    QString pathForCommand(const QString& file);
    /// Those of its loss and its methods.
    virtual std::vector<Command> commands() const = 0;

    /// Whether the user has agreed to this command in this folder, since the document was loaded.
    bool trusts(const Command& command) const { return trusted_.contains({folder_, command}); }
    void trust(const Command& command);
    /// The commands trusted in this folder, to pass to a document that is made from this one.
    CommandConsent consent() const;
    /// Trusts the given commands, but only if they are for this document's folder.
    void takeConsent(const CommandConsent& given);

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
    void trustChanged();
    void lockChanged();
    void editRefused(const QString& why);

protected:
    /// Records an undo step, and calls `redo`. `isUnchanged` tells whether the value is back to
    /// what it was before the step, in which case a merged step is dropped.
    void push(const QString& name, std::function<void()> undo, std::function<void()> redo,
              std::function<bool()> isUnchanged);
    /// Clears the history, calls `setNewValue`, and takes the file's name.
    void loadWith(const QString& file, const QString& folder,
                  const std::function<void()>& setNewValue);
    /// Keeps the InputError that `validate` throws, if any, and emits changed().
    void validateAndNotify(const std::function<void()>& validate);
    /// Called after the folder has changed.
    virtual void moveCommandsFrom(const QString& oldFolder) = 0;

private:
    class Edit;

    void moveTo(const QString& folder);

    std::exception_ptr error_;
    QString errorText_;
    std::string errorKey_;
    QUndoStack history_;
    QString file_;
    QString folder_;
    std::set<std::pair<QString, Command>> trusted_;
    int gestureCount_ = 0;
    bool inGesture_ = false;
    bool locked_ = false;
};

/// The document of an Experiment or of a Study.
template <typename Value>
class DocumentOf : public Document {
public:
    using Change = std::function<void(Value&)>;

    /// The value may be invalid, and error() then says why.
    const Value& value() const { return *value_; }

    /// Replaces the value, and clears the history.
    void load(Value value, const QString& file = {}, const QString& folder = {})
    {
        loadWith(file, folder, [&] {
            onLoad();
            setValue(std::make_shared<const Value>(std::move(value)), this->folder());
        });
    }

    /// Changes the value as one undo step. Every edit comes through here, so this function alone
    /// decides what is allowed. If it refuses, it emits editRefused() and returns false.
    bool edit(const QString& name, const Change& change)
    {
        const auto after = std::make_shared<Value>(*value_);
        change(*after);
        if (const QString refusal = prepareEdit(*after); !refusal.isEmpty()) {
            emit editRefused(refusal);
            return false;
        }
        if (*after != *value_)
            push(
                name, [this, before = value_, from = folder()] { setValue(before, from); },
                [this, after, from = folder()] { setValue(after, from); },
                [this, before = value_] { return *before == *value_; });
        return true;
    }

    const std::string& title() const override { return value_->title; }
    const ViewTables& views() const override { return value_->views; }
    const std::vector<Method>& methods() const override { return value_->methods; }
    std::vector<Command> commands() const override
    {
        std::vector<Command> all = outsideCommandsOf(methods());
        if constexpr (requires { value_->problem; })
            if (!value_->problem.command.empty())
                all.push_back(value_->problem.command);
        return all;
    }
    void editAppearance(const QString& name, const AppearanceChange& change) override
    {
        edit(name, [&](Value& value) { change(value.views, value.methods); });
    }

protected:
    /// Adjusts an edited value before it is recorded. Returns why it is refused, or "".
    virtual QString prepareEdit(Value& after) const = 0;
    /// These let a derived class update the state that it keeps beside the value.
    virtual void onLoad() {}
    virtual void onValueChanged() {}

private:
    void moveCommandsFrom(const QString& oldFolder) override
    {
        if (const Value moved = movedBetween(*value_, oldFolder, folder());
            moved != *value_ || oldFolder != folder())
            setValue(std::make_shared<const Value>(moved), folder());
    }

    /// `from` is the folder that the value's commands were written for.
    void setValue(const std::shared_ptr<const Value>& value, const QString& from)
    {
        value_ = from == folder()
                     ? value
                     : std::make_shared<const Value>(movedBetween(*value, from, folder()));
        onValueChanged();
        validateAndNotify([this] { validate(*value_); });
    }

    std::shared_ptr<const Value> value_ = std::make_shared<Value>();
};

} // namespace perturblab::ui

#include "ui/document/document.h"

#include <QAction>
#include <QDir>
#include <QFileInfo>

#include <utility>

namespace perturblab::ui {

class Document::Edit : public QUndoCommand {
public:
    Edit(const QString& name, int gesture, std::function<void()> undo, std::function<void()> redo,
         std::function<bool()> isUnchanged)
        : QUndoCommand(name.left(1).toLower() + name.mid(1)), gesture_(gesture),
          undo_(std::move(undo)), redo_(std::move(redo)), isUnchanged_(std::move(isUnchanged))
    {
    }

    void undo() override { undo_(); }
    void redo() override { redo_(); }
    int id() const override { return gesture_; }

    bool mergeWith(const QUndoCommand* later) override
    {
        if (later->text() != text())
            return false;
        redo_ = static_cast<const Edit*>(later)->redo_;
        setObsolete(isUnchanged_());
        return true;
    }

private:
    int gesture_; ///< −1 outside a gesture, which Qt takes as "never merge".
    std::function<void()> undo_;
    std::function<void()> redo_;
    std::function<bool()> isUnchanged_;
};

void Document::beginGesture()
{
    ++gestureCount_;
    inGesture_ = true;
}

void Document::endGesture()
{
    if (std::exchange(inGesture_, false))
        emit gestureEnded();
}

QList<QAction*> Document::makeUndoActions(QObject* parent)
{
    QAction* undo = history_.createUndoAction(parent, "&Undo");
    QAction* redo = history_.createRedoAction(parent, "&Redo");
    undo->setShortcut(QKeySequence::Undo);
    redo->setShortcuts({Qt::CTRL | Qt::Key_Y, Qt::CTRL | Qt::SHIFT | Qt::Key_Z});
    const auto enable = [this, undo, redo] {
        undo->setEnabled(!locked_ && history_.canUndo());
        redo->setEnabled(!locked_ && history_.canRedo());
    };
    connect(this, &Document::lockChanged, undo, enable);
    // The stack enables its actions on these signals. These later connections override it.
    connect(&history_, &QUndoStack::canUndoChanged, undo, enable);
    connect(&history_, &QUndoStack::canRedoChanged, undo, enable);
    return {undo, redo};
}

void Document::setLocked(bool locked)
{
    if (std::exchange(locked_, locked) != locked)
        emit lockChanged();
}

void Document::trust(const Command& command)
{
    if (trusted_.emplace(folder_, command).second)
        emit trustChanged();
}

CommandConsent Document::consent() const
{
    CommandConsent given{folder_};
    for (const auto& [folder, command] : trusted_)
        if (folder == folder_)
            given.commands.insert(command);
    return given;
}

void Document::takeConsent(const CommandConsent& given)
{
    if (QDir(given.folder) == QDir(folder_))
        for (const Command& command : given.commands)
            trust(command);
}

void Document::markSavedAs(const QString& file)
{
    file_ = file;
    if (!file.isEmpty())
        moveTo(QFileInfo(file).absolutePath());
    history_.setClean();
    emit fileChanged();
}

void Document::forgetFile()
{
    file_.clear();
    history_.resetClean();
    emit fileChanged();
}

QString Document::pathForCommand(const QString& file)
{
    const bool isScript = !interpreterOf(file.toStdString()).empty();
    if (isScript && file_.isEmpty() && commands().empty())
        moveTo(QFileInfo(file).absolutePath());
    const QString relative = QDir(QDir(folder_).canonicalPath())
                                 .relativeFilePath(QFileInfo(file).dir().canonicalPath() + "/" +
                                                   QFileInfo(file).fileName());
    // A program that is installed elsewhere does not move with the document.
    return isScript || !relative.startsWith("../") ? relative : file;
}

/// A trusted command stays trusted if it names files, and they are the same there.
void Document::moveTo(const QString& folder)
{
    for (const Command& command : consent().commands) {
        const Command moved = commandMoved(command, toPath(folder_), toPath(folder));
        const Fingerprints here = fingerprintsOf(command, toPath(folder_));
        const Fingerprints there = fingerprintsOf(moved, toPath(folder));
        if (!here.empty() && here.size() == there.size() && namesLacking(here, there).empty())
            trusted_.emplace(folder, moved);
    }
    moveCommandsFrom(std::exchange(folder_, folder));
}

void Document::push(const QString& name, std::function<void()> undo, std::function<void()> redo,
                    std::function<bool()> isUnchanged)
{
    history_.push(new Edit(name, inGesture_ ? gestureCount_ : -1, std::move(undo), std::move(redo),
                           std::move(isUnchanged)));
}

void Document::loadWith(const QString& file, const QString& folder,
                        const std::function<void()>& setNewValue)
{
    folder_ = file.isEmpty() ? folder : QFileInfo(file).absolutePath();
    history_.clear();
    history_.setClean();
    trusted_.clear();
    setNewValue();
    file_ = file;
    emit fileChanged();
    emit loaded();
}

void Document::validateAndNotify(const std::function<void()>& validate)
{
    error_ = nullptr;
    errorText_.clear();
    errorKey_.clear();
    try {
        validate();
    } catch (const InputError& error) {
        error_ = std::current_exception();
        errorText_ = QString::fromUtf8(error.what());
        errorKey_ = error.key();
    }
    emit changed();
}

} // namespace perturblab::ui

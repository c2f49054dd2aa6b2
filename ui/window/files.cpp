#include "ui/window/files.h"

#include "core/io/experiment_file.h"
#include "core/io/file_set.h"
#include "core/io/presets.h"
#include "core/io/text_file.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/export/exports.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

namespace perturblab::ui {
namespace {

void remember(const QString& file)
{
    QSettings settings;
    QStringList recent = settings.value("recent").toStringList();
    recent.removeAll(file);
    recent.prepend(file);
    settings.setValue("recent", recent.mid(0, 8));
    settings.setValue("folder", QFileInfo(file).path());
}

} // namespace

Files::Files(Session& session, QWidget* window) : session_(session), window_(window) {}

void Files::askAndOpen()
{
    const QString file = QFileDialog::getOpenFileName(
        window_, "Open an experiment or a lesson", QSettings().value("folder").toString(),
        "Experiments and lessons (*.toml);;All files (*)");
    if (!file.isEmpty())
        open(file);
}

void Files::open(const QString& file)
{
    try {
        read(file);
    } catch (const std::exception& error) {
        showFailure(window_, "The file could not be opened.", toQt(error.what()));
    }
}

void Files::read(const QString& file)
{
    const std::string text = readTextFile(toPath(file));
    const std::string name = file.toStdString();
    const std::filesystem::path folder = toPath(file).parent_path();
    const QString absolute = QFileInfo(file).absoluteFilePath();
    if (isLesson(text, name)) {
        openLesson(parseLesson(text, name, folder));
    } else if (Experiment experiment = parseExperiment(text, name, folder); mayDiscard()) {
        // Saving the present work may have just replaced this very file.
        session_.document.load(session_.document.file() == absolute ? loadExperiment(toPath(file))
                                                                    : std::move(experiment),
                               absolute);
    }
    remember(absolute);
}

void Files::openPreset(const std::string& name)
{
    if (mayDiscard())
        session_.document.load(presetNamed(name));
}

void Files::openLesson(const Lesson& lesson)
{
    if (mayDiscard())
        emit lessonOpened(lesson);
}

void Files::openArgument(const std::string& argument)
{
    if (QFileInfo(toQt(argument)).isFile())
        read(toQt(argument));
    else
        session_.document.load(loadFileOrPreset(argument));
}

bool Files::save()
{
    return session_.document.file().isEmpty() ? saveAs() : write(session_.document.file());
}

bool Files::saveAs()
{
    finishTyping();
    if (session_.document.error())
        return write({}); // It says why not, before a name is asked for in vain.
    const QFileInfo present(session_.document.file());
    const QString file = askWhereToSave(window_, present.suffix() == "toml" ? present.filePath()
                                                                            : "experiment.toml");
    return !file.isEmpty() && write(file);
}

bool Files::write(const QString& file)
{
    finishTyping();
    try {
        const Experiment& experiment = session_.document.experiment();
        validate(experiment); // A file that could not be opened again is no use.
        const SnapshotPointer& run = session_.runner.snapshot();
        writeFile(toPath(file),
                  experimentText(experiment,
                                 session_.runner.isCurrent() ? &run->plan->experiment : nullptr));
    } catch (const std::exception& error) {
        showFailure(window_, "The experiment was not saved.", toQt(error.what()));
        return false;
    }
    session_.document.markSavedAs(file);
    noteWritten(window_, file);
    remember(file);
    return true;
}

bool Files::mayDiscard()
{
    finishTyping();
    if (!session_.document.isModified())
        return true;
    QMessageBox question(QMessageBox::Question, "Perturblab",
                         "Save the changes to this experiment?",
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
    question.button(QMessageBox::Discard)->setText("Discard");
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void Files::listRecent(QMenu* menu)
{
    menu->clear();
    for (const QString& file : QSettings().value("recent").toStringList())
        menu->addAction(plainMenuText(QDir::toNativeSeparators(file)), this,
                        [this, file] { open(file); });
    if (menu->isEmpty())
        menu->addAction("None yet")->setEnabled(false);
}

void Files::finishTyping() const
{
    if (QWidget* focus = window_->focusWidget())
        focus->clearFocus();
}

} // namespace perturblab::ui

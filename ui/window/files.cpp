#include "ui/window/files.h"

#include "core/experiment/experiment_file.h"
#include "core/experiment/presets.h"
#include "core/io/text_file.h"
#include "core/study/study_file.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"
#include "ui/export/lesson_runs.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>

namespace perturblab::ui {
namespace {

/// A folder of results stands for its experiment, or for its log's settings if the run was stopped.
/// A preset of the same name comes first.
QString fileNamedBy(const QString& argument)
{
    const std::string name = lowerCase(argument.toStdString());
    if (findIn(presetCatalogue(), name) == nullptr &&
        findIn(studyPresetCatalogue(), name) == nullptr)
        for (const char* file : {"experiment.toml", journalFileName, settingsFileName})
            if (!argument.isEmpty() && QDir(argument).exists(file))
                return QDir(argument).filePath(file);
    return argument;
}

bool isJournal(const QString& file)
{
    return QFileInfo(file).fileName() == journalFileName;
}

} // namespace

Files::Files(Session& session, QWidget* window)
    : Saver(
          session.document,
          [&session](const QString& folder) { return session.textToSave(folder); }, "experiment",
          "Perturblab", window),
      session_(session)
{
}

bool Files::confirmDestination(const QString& file)
{
    if (!confirmChangeOfFolder(file, session_.document, window()))
        return false;
    const QString from = session_.document.folder();
    const QString to = QFileInfo(file).absolutePath();
    try {
        if (session_.runner.usesProgram() && from != to)
            copyWindowLog(session_.runner.experiment(), from, to);
    } catch (const std::exception& error) {
        showFailure(window(), "The measurements were not taken along.", toQt(error.what()));
    }
    return true;
}

QString Files::lostWithDocument() const
{
    const SnapshotPointer& snapshot = session_.runner.snapshot();
    if (!snapshot || !snapshot->measured || snapshot->measured->taken == 0)
        return {};
    return "Its log has " + counted(snapshot->measured->taken, "measurement") +
           ". A saved experiment is the way back to them.";
}

bool Files::confirmEndOfWork()
{
    Runner& runner = session_.runner;
    if (!runner.isMeasuring() || runner.isStopped())
        return true;
    QMessageBox box(QMessageBox::Warning, "Perturblab",
                    "Your program is still measuring. If you stop it, the measurements under way "
                    "are lost. The finished ones stay in the log.",
                    QMessageBox::NoButton, window());
    const QAbstractButton* stop = box.addButton("Stop measuring", QMessageBox::DestructiveRole);
    box.setDefaultButton(box.addButton("Go on measuring", QMessageBox::RejectRole));
    box.exec();
    if (box.clickedButton() == stop)
        runner.stop();
    return box.clickedButton() == stop;
}

void Files::askAndOpen()
{
    const QString file = QFileDialog::getOpenFileName(
        window(), "Open an experiment, a study or a lesson", QSettings().value("folder").toString(),
        "Experiments, studies and lessons (*.toml);;All files (*)");
    if (!file.isEmpty())
        open(file);
}

void Files::open(const QString& file)
{
    try {
        const Opened opened = read(file);
        if (std::holds_alternative<Study>(opened)) // It gets a window of its own.
            load(opened, file);
        else if (confirmDiscard()) // Saving the present work may have replaced this very file.
            load(QFileInfo(file) == QFileInfo(session_.document.file()) ? read(file) : opened,
                 file);
    } catch (const std::exception& error) {
        showFailure(window(), "The file could not be opened.", toQt(error.what()));
    }
}

Files::Opened Files::read(const QString& file)
{
    const std::filesystem::path folder = toPath(file).parent_path();
    if (isJournal(file))
        if (const std::optional<LogContent> log = readLog(folder, false))
            return log->experiment();
    const std::string text = readTextFile(toPath(file));
    const std::string name = file.toStdString();
    if (isLesson(text, name))
        return readLessonFile(toPath(QFileInfo(file).absoluteFilePath()));
    if (isStudy(text, name))
        return parseStudy(text, name, folder);
    return parseExperiment(text, name, folder);
}

void Files::load(const Opened& opened, const QString& file)
{
    const QString absolute = QFileInfo(file).absoluteFilePath();
    if (const Lesson* lesson = std::get_if<Lesson>(&opened))
        emit lessonOpened(*lesson);
    else if (const Study* study = std::get_if<Study>(&opened))
        emit studyOpened(*study, absolute);
    else // Ctrl+S must not write over a log.
        session_.document.load(std::get<Experiment>(opened), isJournal(file) ? "" : absolute,
                               QFileInfo(absolute).path());
    addToRecent(absolute);
}

void Files::openPreset(const std::string& name)
{
    if (confirmDiscard())
        session_.document.load(presetNamed(name));
}

void Files::openLesson(const Lesson& lesson)
{
    if (confirmDiscard())
        emit lessonOpened(lesson);
}

void Files::openArgument(const std::string& argument)
{
    if (const QString file = fileNamedBy(toQt(argument)); QFileInfo(file).isFile())
        load(read(file), file);
    else if (findIn(studyPresetCatalogue(), lowerCase(argument)) != nullptr)
        emit studyOpened(studyPresetNamed(argument), {});
    else
        session_.document.load(loadFileOrPreset(argument));
    if (session_.document.experiment() == Experiment()) // A study leaves this window empty.
        session_.document.load(presetNamed(openingPreset));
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

} // namespace perturblab::ui

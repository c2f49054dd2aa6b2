#include "ui/window/files.h"

#include "core/experiment/experiment_file.h"
#include "core/experiment/presets.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/study/study_file.h"
#include "ui/base/disk.h"
#include "ui/base/settings.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"
#include "ui/files/destination.h"
#include "ui/views/registry.h"

#include <QFileDialog>
#include <QMessageBox>

namespace perturblab::ui {
namespace {

void remember(const QString& file)
{
    changeSetting("recent", [file](const QVariant& old) {
        QStringList recent = old.toStringList();
        recent.removeAll(file);
        recent.prepend(file);
        return QVariant(recent.mid(0, 8));
    });
    storeSetting("folder", QFileInfo(file).path());
}

} // namespace

Files::Files(Session& session, QWidget* window) : session_(session), window_(window)
{
    // A save that ends after another document has taken over must not give it its name.
    connect(&session.document, &Document::fileChanged, this, [this] {
        if (session_.document.file().isEmpty())
            saving_.clear();
    });
}

void Files::askAndOpen()
{
    const QString file = QFileDialog::getOpenFileName(
        window_, "Open an experiment, a study or a lesson", storedSetting("folder").toString(),
        "Experiments, studies and lessons (*.toml);;All files (*)");
    if (!file.isEmpty())
        open(file);
}

void Files::open(const QString& file)
{
    const auto arrived = [this, file, request = ++requests_, saves = saves_](const Opened& opened) {
        if (request != requests_)
            return;
        if (std::holds_alternative<Study>(
                opened)) { // It gets a window of its own, and replaces nothing.
            adopt(opened, file);
            return;
        }
        confirmDiscard([this, file, saves, opened] {
            if (saves == saves_)
                adopt(opened, file);
            else // Saving the present work may have just replaced this very file.
                open(file);
        });
    };
    runOnDiskThread(
        this, [file, arrived] { return [arrived, opened = read(file)] { arrived(opened); }; },
        [this](const QString& why) { showFailure(window_, "The file could not be opened.", why); });
}

Files::Opened Files::read(const QString& file)
{
    const std::string text = readTextFile(toPath(file));
    const std::string name = file.toStdString();
    const std::filesystem::path folder = toPath(file).parent_path();
    if (isLesson(text, name))
        return parseLesson(text, name, lessonViews(), folder);
    if (isStudy(text, name))
        return parseStudy(text, name, folder);
    return parseExperiment(text, name, folder);
}

void Files::adopt(const Opened& opened, const QString& file)
{
    const QString absolute = QFileInfo(file).absoluteFilePath();
    if (const Lesson* lesson = std::get_if<Lesson>(&opened))
        emit lessonOpened(*lesson);
    else if (const Study* study = std::get_if<Study>(&opened))
        emit studyOpened(*study, absolute);

    else
        session_.document.load(std::get<Experiment>(opened), absolute);
    remember(absolute);
}

void Files::openPreset(const std::string& name)
{
    confirmDiscard([this, name] { session_.document.load(presetNamed(name)); });
}

void Files::openLesson(const Lesson& lesson)
{
    confirmDiscard([this, lesson] { emit lessonOpened(lesson); });
}

void Files::openArgument(const std::string& argument)
{
    if (const QString file = toQt(argument); QFileInfo(file).isFile())
        adopt(read(file), file);
    else if (findIn(studyPresetCatalogue(), lowerCase(argument)) != nullptr)
        emit studyOpened(studyPresetNamed(argument), {});
    else
        session_.document.load(loadFileOrPreset(argument));
    if (session_.document.experiment() == Experiment()) // A study leaves this window empty.
        session_.document.load(presetNamed(openingPreset));
}

void Files::save(const std::function<void()>& then)
{
    if (destination().isEmpty())
        saveAs(then);
    else
        write(destination(), then);
}

void Files::saveAs(const std::function<void()>& then)
{
    finishTyping(window_);
    if (session_.document.error()) {
        write({}, then); // It says why not, before a name is asked for in vain.
        return;
    }
    askWhereToSave(window_, destination().endsWith(".toml") ? destination() : "experiment.toml",
                   [this, then](const QString& file) {
                       if (mayMoveTo(file, session_.document, window_))
                           write(file, then);
                   });
}

QString Files::destination() const
{
    return saving_.empty() ? session_.document.file() : saving_.rbegin()->second;
}

void Files::write(const QString& file, const std::function<void()>& then)
{
    finishTyping(window_);
    const auto refuse = [this](const QString& why) {
        showFailure(window_, "The experiment was not saved.", why);
    };
    if (session_.document.error()) { // A file that could not be opened again is no use.
        refuse(session_.document.errorText());
        return;
    }
    const auto experiment = std::make_shared<const Experiment>(session_.document.experiment());
    const auto whole = std::make_shared<const Experiment>(session_.experimentToSave());
    const PlanPointer plan =
        session_.runner.isCurrent() ? session_.runner.snapshot()->plan : nullptr;
    const std::uint64_t number = ++saves_;
    saving_[number] = file;
    const DiskReply written = [this, number, experiment, file, then] {
        if (saving_.erase(number) > 0)
            markSaved(*experiment, file);
        noteWritten(window_, file);
        remember(file);
        if (then)
            then();
    };
    runOnDiskThread(
        this,
        [file, whole, plan, written] {
            writeFile(toPath(file), experimentText(*whole, plan ? &plan->experiment : nullptr));
            return DiskReply(written);
        },
        [this, number, refuse](const QString& why) {
            saving_.erase(number);
            refuse(why);
        });
}

void Files::markSaved(const Experiment& written, const QString& file)
{
    Document& document = session_.document;
    document.markSavedAs(file);
    if (document.experiment() != written) // It was edited while the disk was at work.
        document.history().resetClean();
}

void Files::confirmDiscard(const std::function<void()>& then)
{
    afterDiskReplies(this, [this, then, request = ++requests_] {
        if (request == requests_)
            askAboutChanges(then);
    });
}

void Files::askAboutChanges(const std::function<void()>& then)
{
    finishTyping(window_);
    if (!session_.document.isModified()) {
        then();
        return;
    }
    const int answer = askToSave(window_, "experiment");
    if (answer == QMessageBox::Discard)
        then();
    else if (answer == QMessageBox::Save)
        save([this, then, request = requests_] {
            if (request == requests_)
                confirmDiscard(then); // There may be newer changes by now.
        });
}

void Files::listRecent(QMenu* menu)
{
    menu->clear();
    for (const QString& file : storedSetting("recent").toStringList())
        menu->addAction(plainMenuText(QDir::toNativeSeparators(file)), this,
                        [this, file] { open(file); });
    if (menu->isEmpty())
        menu->addAction("None yet")->setEnabled(false);
}

} // namespace perturblab::ui

#include "ui/files/saver.h"

#include "core/io/file_set.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/files/destination.h"

#include <QDir>
#include <QMessageBox>
#include <QSettings>

namespace perturblab::ui {

Saver::Saver(Document& document, DocumentText text, QString noun, QString titleSuffix,
             QWidget* window)
    : document_(document), text_(std::move(text)), noun_(std::move(noun)),
      titleSuffix_(std::move(titleSuffix)), window_(window)
{
    connect(&document, &Document::changed, this, &Saver::showTitle);
    connect(&document.history(), &QUndoStack::cleanChanged, this, &Saver::showTitle);
    connect(&document, &Document::fileChanged, this, [this] {
        checksum_ = checksumOf(toPath(document_.file()));
        showTitle();
    });
}

bool Saver::save()
{
    return document_.file().isEmpty() ? saveAs() : write(document_.file());
}

bool Saver::saveAs()
{
    finishTyping(window_);
    if (document_.error())
        return write({}); // Shows the error without asking for a name first.
    QString suggested = noun_ + ".toml";
    if (document_.file().endsWith(".toml"))
        suggested = document_.file();
    else if (!document_.folder().isEmpty())
        suggested = QDir(document_.folder()).filePath(suggested);
    const QString file = askWhereToSave(window_, suggested);
    return !file.isEmpty() && confirmDestination(file) && write(file);
}

bool Saver::confirmDiscard()
{
    finishTyping(window_);
    const int answer = document_.isModified() ? askToSave(window_, noun_, lostWithDocument())
                                              : QMessageBox::Discard;
    const bool mayGo = answer == QMessageBox::Save ? save() : answer == QMessageBox::Discard;
    return mayGo && confirmEndOfWork();
}

void Saver::addToRecent(const QString& file)
{
    QSettings settings;
    QStringList recent = settings.value("recent").toStringList();
    recent.removeAll(file);
    recent.prepend(file);
    settings.setValue("recent", recent.mid(0, 8));
    settings.setValue("folder", QFileInfo(file).path());
}

bool Saver::write(const QString& file)
{
    finishTyping(window_);
    const QString notSaved = "The " + noun_ + " was not saved.";
    if (document_.error()) { // An invalid file could not be opened again.
        showFailure(window_, notSaved, document_.errorText());
        return false;
    }
    const bool hasChanged = file == document_.file() && hasChangedSince(file, checksum_);
    if (hasChanged && !confirmSavingOverChanges(window_, file))
        return false;
    try {
        const std::string setAside =
            saveDocument(file, text_(QFileInfo(file).absolutePath()), hasChanged);
        document_.markSavedAs(file);
        reportWritten(window_, file, setAside);
    } catch (const std::exception& error) {
        showFailure(window_, notSaved, toQt(error.what()));
        return false;
    }
    addToRecent(file);
    return true;
}

void Saver::showTitle()
{
    QString name = document_.file().isEmpty() ? toQt(document_.title())
                                              : QFileInfo(document_.file()).fileName();
    window_->setWindowTitle((name.isEmpty() ? "Untitled" : name.replace("[*]", "[*][*]")) +
                            "[*] – " + titleSuffix_);
    window_->setWindowModified(document_.isModified());
}

} // namespace perturblab::ui

#include "ui/files/saver.h"

#include "core/io/file_set.h"
#include "ui/base/disk.h"
#include "ui/base/settings.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/files/destination.h"

#include <QDir>
#include <QMessageBox>

namespace perturblab::ui {

Saver::Saver(Document& document, DocumentCapture capture, QString noun, QString titleSuffix,
             QWidget* window)
    : document_(document), capture_(std::move(capture)), noun_(std::move(noun)),
      titleSuffix_(std::move(titleSuffix)), window_(window)
{
    connect(&document, &Document::changed, this, &Saver::showTitle);
    connect(&document.history(), &QUndoStack::cleanChanged, this, &Saver::showTitle);
    connect(&document, &Document::fileChanged, this, [this] {
        // A save that ends after another value has been loaded must not give that value its name.
        if (document_.file().isEmpty())
            saving_.clear();
        checksum_ = checksumOf(toPath(document_.file()));
        showTitle();
    });
}

void Saver::save(const std::function<void()>& then)
{
    if (destination().isEmpty())
        saveAs(then);
    else
        write(destination(), then);
}

void Saver::saveAs(const std::function<void()>& then)
{
    finishTyping(window_);
    if (document_.error()) {
        write({}, then); // Shows the error without asking for a name first.
        return;
    }
    const QString name = noun_ + ".toml";
    const QString suggested =
        document_.folder().isEmpty() ? name : QDir(document_.folder()).filePath(name);
    askWhereToSave(window_, destination().endsWith(".toml") ? destination() : suggested,
                   [this, then](const QString& file) {
                       if (confirmDestination(file))
                           write(file, then);
                   });
}

void Saver::confirmDiscard(const std::function<void()>& then)
{
    afterDiskReplies(this, [this, then, isNewest = beginDiscardRequest()] {
        if (!isNewest())
            return;
        finishTyping(window_);
        const int answer = document_.isModified() ? askToSave(window_, noun_, lostWithDocument())
                                                  : QMessageBox::Discard;
        if (answer == QMessageBox::Discard && confirmEndOfWork())
            then();
        else if (answer == QMessageBox::Save)
            save([this, then, isNewest] {
                if (isNewest())
                    confirmDiscard(then); // There may be newer changes by now.
            });
    });
}

bool Saver::mayClose()
{
    if (closing_ != Closing::Agreed) {
        closing_ = Closing::Asking;
        confirmDiscard([this] {
            // If the answer waited for the disk, the close event is over, so send another.
            if (std::exchange(closing_, Closing::Agreed) == Closing::No)
                window_->close();
        });
    }
    return std::exchange(closing_, Closing::No) == Closing::Agreed;
}

void Saver::addToRecent(const QString& file)
{
    changeSetting("recent", [file](const QVariant& old) {
        QStringList recent = old.toStringList();
        recent.removeAll(file);
        recent.prepend(file);
        return QVariant(recent.mid(0, 8));
    });
    storeSetting("folder", QFileInfo(file).path());
}

std::function<bool()> Saver::beginDiscardRequest()
{
    return [this, request = ++requestCount_] { return request == requestCount_; };
}

QString Saver::destination() const
{
    return saving_.empty() ? document_.file() : saving_.rbegin()->second;
}

void Saver::write(const QString& file, const std::function<void()>& then)
{
    finishTyping(window_);
    const auto refuse = [this](const QString& why) {
        showFailure(window_, "The " + noun_ + " was not saved.", why);
    };
    if (document_.error()) { // An invalid file could not be opened again.
        refuse(document_.errorText());
        return;
    }
    const bool hasChanged =
        file == document_.file() && saving_.empty() && hasChangedSince(file, checksum_);
    if (hasChanged && !confirmSavingOverChanges(window_, file))
        return;
    const std::uint64_t number = ++saveCount_;
    saving_[number] = file;
    const auto written = [this, number, version = document_.version(), file,
                          then](const std::string& setAside) {
        if (saving_.erase(number) > 0) {
            const bool wasEditedMeanwhile = document_.version() != version;
            document_.markSavedAs(file);
            if (wasEditedMeanwhile)
                document_.history().resetClean();
        }
        reportFileWritten(window_, file, setAside);
        addToRecent(file);
        if (then)
            then();
    };
    runOnDiskThread(
        this,
        [file, text = capture_(QFileInfo(file).absolutePath()), hasChanged, written] {
            return
                [written, setAside = saveDocument(file, text(), hasChanged)] { written(setAside); };
        },
        [this, number, refuse](const QString& why) {
            saving_.erase(number);
            refuse(why);
        });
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

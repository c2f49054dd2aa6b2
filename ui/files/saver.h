#pragma once

#include "ui/document/document.h"

#include <map>

namespace perturblab::ui {

/// Called on the GUI thread to capture a document as it is now, for a file in this folder. The
/// function that it returns makes the file's text, and may be called later on any thread.
using DocumentCapture = std::function<std::function<std::string()>(const QString& folder)>;

/// Saves a window's document, names it in the window's title, and asks about unsaved work. Its
/// functions return before the disk has answered. Every requested save is carried out, but of
/// several requests to discard the document, only the newest is.
class Saver : public QObject {
public:
    /// `noun` is "experiment" or "study". `titleSuffix` follows the document's name in the title.
    Saver(Document& document, DocumentCapture capture, QString noun, QString titleSuffix,
          QWidget* window);

    /// `then` is called only if the document has been saved.
    void save(const std::function<void()>& then = nullptr);
    void saveAs(const std::function<void()>& then = nullptr);

    /// Waits for pending writes, asks what to do with unsaved work, and calls `then`. It is not
    /// called if the user cancels, or if writing fails.
    void confirmDiscard(const std::function<void()>& then);
    /// Decides the window's closeEvent(). If the answer has to wait for the disk, this returns
    /// false, and closes the window itself later.
    bool mayClose();

    /// Makes the file the first of the recent ones.
    static void addToRecent(const QString& file);

protected:
    /// Lets a derived class question the file that the user has chosen. False cancels the save.
    virtual bool confirmDestination(const QString& /*file*/) { return true; }
    /// A sentence on what else would be lost with the unsaved document, or "".
    virtual QString lostWithDocument() const { return {}; }
    /// Lets a derived class ask about work that is under way. False keeps the document.
    virtual bool confirmEndOfWork() { return true; }

    /// Supersedes every earlier request to discard the document. The returned function tells
    /// whether this request is still the newest.
    std::function<bool()> beginDiscardRequest();
    std::uint64_t saveCount() const { return saveCount_; }
    QWidget* window() const { return window_; }

private:
    enum class Closing : std::uint8_t { No, Asking, Agreed };

    /// The document's file, or the one that it is about to have.
    QString destination() const;
    void write(const QString& file, const std::function<void()>& then);
    void showTitle();

    Document& document_;
    DocumentCapture capture_;
    QString noun_;
    QString titleSuffix_;
    QWidget* window_;
    std::string checksum_; ///< That of the file when it was opened or last saved.
    Closing closing_ = Closing::No;
    std::uint64_t requestCount_ = 0;
    std::uint64_t saveCount_ = 0;
    std::map<std::uint64_t, QString> saving_; ///< The saves that are under way, by their numbers.
};

} // namespace perturblab::ui

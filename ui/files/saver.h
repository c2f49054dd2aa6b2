#pragma once

#include "ui/document/document.h"

namespace perturblab::ui {

/// Makes the text of a document as it is now, for a file in this folder.
using DocumentText = std::function<std::string(const QString& folder)>;

/// Saves a window's document, names it in the window's title, and asks about unsaved work.
class Saver : public QObject {
public:
    /// `noun` is "experiment" or "study". `titleSuffix` follows the document's name in the title.
    Saver(Document& document, DocumentText text, QString noun, QString titleSuffix,
          QWidget* window);

    /// True if the document has been saved.
    bool save();
    bool saveAs();

    /// Asks what to do with unsaved work. False if the user cancels, or if saving fails.
    bool confirmDiscard();

    /// Makes the file the first of the recent ones.
    static void addToRecent(const QString& file);

protected:
    /// Lets a derived class question the file that the user has chosen. False cancels the save.
    virtual bool confirmDestination(const QString& /*file*/) { return true; }
    /// A sentence on what else would be lost with the unsaved document, or "".
    virtual QString lostWithDocument() const { return {}; }
    /// Lets a derived class ask about work that is under way. False keeps the document.
    virtual bool confirmEndOfWork() { return true; }

    QWidget* window() const { return window_; }

private:
    bool write(const QString& file);
    void showTitle();

    Document& document_;
    DocumentText text_;
    QString noun_;
    QString titleSuffix_;
    QWidget* window_;
    std::string checksum_; ///< That of the file when it was opened or last saved.
};

} // namespace perturblab::ui

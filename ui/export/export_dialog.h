#pragma once

#include "ui/base/widgets.h"
#include "ui/document/playhead.h"
#include "ui/figure/page.h"

#include <QTimer>

#include <stop_token>

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace perturblab::ui {

struct AnimationFormat;
class Document;
class FigureForm;
class View;

/// What the export dialog needs to know about a figure.
struct ExportedFigure {
    QString name; ///< The suggested file name, without a suffix.
    QString label;
    std::function<Figure()> figure; ///< Returns null while there is no figure.
    std::function<bool()> isSettled = [] { return true; };
    const Playhead* playhead = nullptr;
    bool canAnimate = false;
    bool fitsOneColumn = false;

    View* view = nullptr;           ///< Set for a view's figure, whose panel can be chosen.
    Document* document = nullptr;   ///< Stores the figure's settings, under `name`.
    std::vector<Entry> panels = {}; ///< For a figure without a view. The first is all of them.
};

/// Lays a figure out for a size, shows it, and saves or copies it.
class ExportDialog : public Dialog {
public:
    ExportDialog(ExportedFigure exported, QWidget* parent);

    void previewSoon() { previewTimer_.start(0); }
    void done(int result) override;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLayout* makeForm();
    ViewSettings settingsInDocument() const;
    void storeInDocument(bool withSize);
    void listFormats();
    void showPage(const Page& page, bool inPixels);
    /// Throws InputError.
    Page page() const;
    Figure figure() const;
    PlayheadPosition playheadPosition() const;
    /// Reads the page from the boxes. Returns false, and says why, if an error prevents exporting.
    bool checkPage();
    void showPreview();
    void copy();
    void save();
    bool saveStill(const QString& file, const std::string& format);
    bool saveAnimation(const QString& file, const AnimationFormat& format);

    ExportedFigure exported_;
    QComboBox* preset_;
    QComboBox* unit_;
    QComboBox* format_;
    QLineEdit* width_;
    QLineEdit* height_;
    QLineEdit* resolution_;
    QLineEdit* typeSize_;
    QCheckBox* atPlayhead_;
    FigureForm* figureForm_ = nullptr;
    QLabel* preview_ = new QLabel;
    Note* fault_ = new Note;
    QPushButton* copy_ = nullptr;
    QPushButton* save_ = nullptr;
    Page lastValidPage_;
    QTimer previewTimer_;
    std::stop_source previewStop_;
};

/// Puts the figure on the clipboard. False if that was cancelled, or failed.
bool copyImage(QWidget* parent, const Figure& figure, const Page& page,
               const PlayheadPosition& playhead = {});

} // namespace perturblab::ui

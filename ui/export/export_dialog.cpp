#include "ui/export/export_dialog.h"

#include "core/base/text.h"
#include "core/experiment/number_input.h"
#include "perturblab/run.h"
#include "ui/base/strings.h"
#include "ui/document/document.h"
#include "ui/export/animation.h"
#include "ui/export/figure_form.h"
#include "ui/files/destination.h"
#include "ui/views/view_tables.h"

#include <QCheckBox>
#include <QClipboard>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QGuiApplication>
#include <QLineEdit>
#include <QPushButton>

namespace perturblab::ui {
namespace {

/// The indices of the items in the box of units.
enum PageUnit : std::uint8_t { Centimetres, Pixels };

struct PagePreset {
    const char* name;
    Page page;
    bool inPixels = false;
};

const std::array<PagePreset, 5> pagePresets{
    {{"Paper, one column", {{8, 6.5}, 300, 8}},
     {"Paper, one column, tall", {{8, 10}, 300, 8}},
     {"Paper, full width", {{16.4, 7}, 300, 8}},
     {"Slide, 1920 × 1080",
      {{1920 * centimetresPerInch / 144, 1080 * centimetresPerInch / 144}, 144, 16},
      true},
     {"Slide, 1280 × 720",
      {{1280 * centimetresPerInch / 96, 720 * centimetresPerInch / 96}, 96, 16},
      true}}};

double numberIn(const QLineEdit* box, const std::string& name, Range accepted)
{
    return readNumber(box->text().toStdString(), {.key = name, .accepted = accepted});
}

} // namespace

ExportDialog::ExportDialog(ExportedFigure exported, QWidget* parent)
    : Dialog("Export: " + exported.label, QDialogButtonBox::Close, parent),
      exported_(std::move(exported)), preset_(new QComboBox), unit_(new QComboBox),
      format_(new QComboBox), width_(new QLineEdit), height_(new QLineEdit),
      resolution_(new QLineEdit), typeSize_(new QLineEdit),
      atPlayhead_(new QCheckBox("Draw up to the playhead"))
{
    copy_ = buttons()->addButton("Copy", QDialogButtonBox::ActionRole);
    save_ = buttons()->addButton("Save…", QDialogButtonBox::AcceptRole);

    preview_->setAlignment(Qt::AlignCenter);
    preview_->setAccessibleName("Preview");
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    QHBoxLayout* row = rowOf({}, 16);
    row->addLayout(makeForm());
    row->addWidget(preview_, 1);
    QVBoxLayout* column = columnIn(this, 10, {14, 14, 14, 12});
    column->addLayout(row, 1);
    QHBoxLayout* foot = rowOf({fault_, buttons()}, 16);
    foot->setStretch(0, 1);
    column->addLayout(foot);
    fault_->setObjectName("fault");
    save_->setDefault(true);
    resize(940, 560);

    previewTimer_.setSingleShot(true);
    connect(&previewTimer_, &QTimer::timeout, this, &ExportDialog::showPreview);
    for (const QLineEdit* box : {width_, height_, resolution_, typeSize_}) {
        connect(box, &QLineEdit::textChanged, this, &ExportDialog::previewSoon);
        connect(box, &QLineEdit::textEdited, this, [this] { preset_->setCurrentIndex(-1); });
    }
    connect(atPlayhead_, &QCheckBox::toggled, this, &ExportDialog::previewSoon);
    connect(preset_, &QComboBox::activated, this,
            [this](int index) { showPage(pagePresets[index].page, pagePresets[index].inPixels); });
    connect(unit_, &QComboBox::activated, this,
            [this](int index) { showPage(lastValidPage_, index == Pixels); });
    connect(buttons(), &QDialogButtonBox::accepted, this, &ExportDialog::save);
    connect(copy_, &QPushButton::clicked, this, &ExportDialog::copy);

    const Page initial = pagePresets[exported_.fitsOneColumn ? 0 : 2].page.styled(
        figureStyleOf(settingsInDocument()));
    const auto* preset = std::ranges::find_if(pagePresets, [&](const PagePreset& other) {
        return (other.page.centimetres - initial.centimetres).isNull() &&
               other.page.fontPoints == initial.fontPoints;
    });
    const bool isCustom = preset == pagePresets.end();
    preset_->setCurrentIndex(isCustom ? -1 : static_cast<int>(preset - pagePresets.begin()));
    showPage(initial, !isCustom && preset->inPixels);
}

void ExportDialog::done(int result)
{
    previewTimer_.stop();
    previewStop_.request_stop();
    storeInDocument(result == Accepted);
    QDialog::done(result);
}

ViewSettings ExportDialog::settingsInDocument() const
{
    return exported_.document->error()
               ? ViewSettings()
               : viewTable(exported_.document->views(), exported_.name.toStdString());
}

void ExportDialog::storeInDocument(bool withSize)
{
    if (exported_.document->error())
        return;
    ViewSettings settings = settingsInDocument();
    const ViewSettings size{{"width", exactText(lastValidPage_.centimetres.width())},
                            {"height", exactText(lastValidPage_.centimetres.height())},
                            {"dpi", exactText(lastValidPage_.dotsPerInch)},
                            {"type_size", exactText(lastValidPage_.fontPoints)}};
    for (const std::string& key : figureKeys())
        if (withSize || !size.contains(key))
            settings.erase(key);
    if (!exported_.panels.empty())
        settings.erase("panel");
    settings.merge(figureForm_->settings(true));
    if (withSize)
        settings.insert(size.begin(), size.end());
    if (settings != settingsInDocument())
        exported_.document->editAppearance("Change the figure",
                                           [&](ViewTables& views, std::vector<Method>&) {
                                               views[exported_.name.toStdString()] = settings;
                                           });
}

QLayout* ExportDialog::makeForm()
{
    for (const PagePreset& preset : pagePresets)
        preset_->addItem(preset.name);
    preset_->setPlaceholderText("Your own");
    unit_->addItems({"centimetres", "pixels"});
    listFormats();
    format_->setToolTip(
        plainTooltip("PDF and SVG are vectors, with real text. GIF and MP4 are offered "
                     "where ffmpeg is installed."));
    atPlayhead_->setToolTip(
        plainTooltip("Mark the playhead, and draw the paths only as far as it"));

    auto* form = new QFormLayout;
    form->setVerticalSpacing(5);
    const std::initializer_list<std::pair<QString, QWidget*>> rows{
        {"Format", format_},         {"Size", preset_},   {"Unit", unit_},
        {"Width", width_},           {"Height", height_}, {"Dots per inch", resolution_},
        {"Type size, pt", typeSize_}};
    for (const auto& [label, control] : rows) {
        control->setAccessibleName(label);
        control->setFixedWidth(185);
        form->addRow(label, control);
    }
    form->addRow(QString(), atPlayhead_);
    form->setRowVisible(atPlayhead_, exported_.playhead != nullptr);
    figureForm_ = new FigureForm(form, settingsInDocument(), exported_.view, exported_.document,
                                 exported_.panels);
    connect(figureForm_, &FigureForm::changed, this, &ExportDialog::previewSoon);
    return form;
}

void ExportDialog::listFormats()
{
    for (const std::string& format : figureFormats()) // The last, which suits a paper, comes first.
        format_->insertItem(0, toQt(format).toUpper(), toQt(format));
    format_->setCurrentIndex(0);
    if (!exported_.canAnimate)
        return;
    for (const AnimationFormat& format : animationFormats())
        if (!format.isVideo() || canEncodeVideo())
            format_->addItem(toQt(format.entry.label), toQt(format.entry.name));
}

void ExportDialog::showPage(const Page& page, bool inPixels)
{
    const QSizeF size = inPixels ? QSizeF(page.pixels()) : page.centimetres;
    unit_->setCurrentIndex(inPixels ? Pixels : Centimetres);
    width_->setText(toQt(roundedText(size.width(), 5)));
    height_->setText(toQt(roundedText(size.height(), 5)));
    resolution_->setText(toQt(roundedText(page.dotsPerInch, 5)));
    typeSize_->setText(toQt(roundedText(page.fontPoints, 5)));
}

Page ExportDialog::page() const
{
    const bool inPixels = unit_->currentIndex() == Pixels;
    const Range sides = inPixels ? Range{100, 16000} : Range{2, 200};
    const double dotsPerInch = numberIn(resolution_, "The resolution", {30, 2400});
    const QSizeF size(numberIn(width_, "The width", sides), numberIn(height_, "The height", sides));
    Page typed{inPixels ? size * centimetresPerInch / dotsPerInch : size, dotsPerInch,
               numberIn(typeSize_, "The type size", {3, 200}),
               figureStyleOf(figureForm_->settings())};
    if (const QString fault = typed.fault(); !fault.isEmpty())
        throw InputError("", fault.toStdString());
    return typed;
}

Figure ExportDialog::figure() const
{
    return exported_.panels.empty()
               ? exported_.figure()
               : restrictedTo(exported_.figure(), {toQt(figureForm_->settings(true)["panel"])});
}

PlayheadPosition ExportDialog::playheadPosition() const
{
    return atPlayhead_->isChecked()
               ? PlayheadPosition{static_cast<double>(exported_.playhead->measurements()), true}
               : PlayheadPosition();
}

void ExportDialog::resizeEvent(QResizeEvent* /*event*/)
{
    previewSoon();
}

bool ExportDialog::checkPage()
{
    QString fault = figure() ? "" : "There is no figure to export yet.";
    try {
        lastValidPage_ = page();
    } catch (const InputError& error) {
        fault = toQt(error.what());
    }
    const QString caution =
        exported_.isSettled()
            ? ""
            : "The figure does not yet show a finished run of the present settings. ";
    fault_->setMessage(fault.isEmpty() ? caution : fault,
                       fault.isEmpty() ? Tone::Warning : Tone::Error);
    copy_->setEnabled(fault.isEmpty());
    save_->setEnabled(fault.isEmpty());
    return fault.isEmpty();
}

void ExportDialog::showPreview()
{
    previewStop_.request_stop();
    previewStop_ = {};
    const bool isValid = checkPage();
    const Figure figure = this->figure();
    Page previewPage = lastValidPage_;
    const QSizeF room = QSizeF(preview_->size()) * devicePixelRatioF();
    previewPage.dotsPerInch =
        centimetresPerInch * std::min(room.width() / previewPage.centimetres.width(),
                                      room.height() / previewPage.centimetres.height());
    if (!figure)
        preview_->clear();
    if (previewPage.pixels().isEmpty() || !figure)
        return;
    QImage image;
    QStringList faults;
    // Events are handled while the loss is sampled, so a newer preview may stop this one, and the
    // dialog may be gone by the time that it has stopped.
    try {
        drawOnGuiThread(previewStop_.get_token(), [&] {
            image = renderImage(figure, previewPage, playheadPosition());
            faults = faultsOf(figure, previewPage);
        });
    } catch (const Cancelled&) {
        return;
    }
    image.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(QPixmap::fromImage(image));
    if (faults.contains(noRoomFault) && figureForm_->showsAllPanels())
        faults << "You can also pick one panel.";
    if (isValid)
        fault_->setMessage(fault_->text() + faults.join(' '), Tone::Warning);
}

void ExportDialog::copy()
{
    if (checkPage() && copyImage(this, figure(), lastValidPage_, playheadPosition()))
        accept();
}

void ExportDialog::save()
{
    if (!checkPage())
        return;
    const std::string format = format_->currentData().toString().toStdString();
    const AnimationFormat* animation = findIn(animationFormats(), format);
    const QString file = askWhereToSave(
        this, exported_.name + "." + (animation == nullptr ? toQt(format) : animation->suffix));
    if (file.isEmpty())
        return;
    if (animation == nullptr ? saveStill(file, format) : saveAnimation(file, *animation))
        accept();
}

bool ExportDialog::saveStill(const QString& file, const std::string& format)
{
    const auto add = [&, figure = figure(), page = lastValidPage_,
                      at = playheadPosition()](FileSet& files, const TaskControl& control) {
        std::string content;
        drawOnGuiThread(control.stop, [&] { content = renderFile(figure, page, format, at); });
        files.add(toPath(file), content);
    };
    return writeFiles(this, "Drawing…", file, add);
}

bool ExportDialog::saveAnimation(const QString& file, const AnimationFormat& format)
{
    if (!format.isVideo() && QFileInfo::exists(frameName(file, 1)) &&
        !confirmReplace(this, "Frames of that name already exist."))
        return false;
    const Animation animation{figure(), lastValidPage_, exported_.playhead->budget()};
    return writeFiles(this, "Drawing the frames…", format.isVideo() ? file : QFileInfo(file).path(),
                      [&](FileSet& files, const TaskControl& control) {
                          addAnimation(files, file, animation, control);
                      });
}

bool copyImage(QWidget* parent, const Figure& figure, const Page& page,
               const PlayheadPosition& playhead)
{
    return runLongTask(parent, "Drawing…", [=](const TaskControl& control) {
        drawOnGuiThread(control.stop, [&] {
            QGuiApplication::clipboard()->setImage(renderImage(figure, page, playhead));
        });
    });
}

} // namespace perturblab::ui

#include "ui/export/figure_form.h"

#include "core/experiment/number_input.h"
#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/figure/legend.h"

#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QFontDatabase>
#include <QFormLayout>
#include <QGridLayout>
#include <QLineEdit>

namespace perturblab::ui {

FigureForm::FigureForm(QFormLayout* form, const ViewSettings& settings, View* view,
                       Document* document, const std::vector<Entry>& panels)
    : QObject(form), form_(form), legend_(new QComboBox), typeface_(new QComboBox),
      notes_(new QCheckBox("Include explanations"))
{
    if (view != nullptr && !view->panels().empty()) {
        addPanels(view->panels(), view->options().text("panel"));
        connect(panel_, &QComboBox::activated, view, [view, box = panel_] {
            view->optionBar()->set("panel", box->currentData().toString().toStdString());
        });
    } else if (!panels.empty()) {
        storesPanel_ = true;
        addPanels(panels, settings.contains("panel") ? settings.at("panel") : panels[0].name);
        connect(panel_, &QComboBox::activated, this, &FigureForm::changed);
    }
    for (const auto& [key, label] : {std::pair("title", "Title"),
                                     {"x_label", "X-axis label"},
                                     {"y_label", "Y-axis label"},
                                     {"x_range", "X-axis range"},
                                     {"y_range", "Y-axis range"}}) {
        QLineEdit* box = texts_[key] =
            new QLineEdit(settings.contains(key) ? toQt(settings.at(key)) : "");
        box->setMaxLength(std::max(300, static_cast<int>(box->text().size())));
        if (std::string_view(key) == "title") {
            box->setPlaceholderText("none");
        } else {
            box->setPlaceholderText(holdsFreeText(key) ? "automatic" : "automatic, or 1 10");
            box->setToolTip(
                plainTooltip("Applies to the first plot. For another, pick its panel."));
        }
        addRow(label, key, box);
        connect(box, &QLineEdit::textChanged, this, &FigureForm::changed);
    }

    const FigureStyle style = figureStyleOf(settings);
    for (const Entry& place : legendCatalogue())
        legend_->addItem(toQt(place.label));
    legend_->setCurrentIndex(static_cast<int>(style.legend));
    addRow("Legend", "legend", legend_);

    typeface_->addItem("As in the window");
    typeface_->addItems(QFontDatabase::families(QFontDatabase::Latin));
    if (!style.typeface.empty() && typeface_->findText(toQt(style.typeface)) < 0)
        typeface_->addItem(toQt(style.typeface));
    typeface_->setCurrentIndex(std::max(typeface_->findText(toQt(style.typeface)), 0));
    addRow("Typeface", "typeface", typeface_);

    // Only a view makes its figure anew when a method's colour changes.
    if (view != nullptr)
        addColours(document);
    notes_->setChecked(style.notes);
    notes_->setToolTip(plainTooltip("Also draw the sentences that explain the picture on screen"));
    addRow({}, "notes", notes_);
    for (const QComboBox* box : {legend_, typeface_})
        connect(box, &QComboBox::currentIndexChanged, this, &FigureForm::changed);
    connect(notes_, &QCheckBox::toggled, this, &FigureForm::changed);
}

void FigureForm::addPanels(const std::vector<Entry>& panels, const std::string& chosen)
{
    panel_ = new QComboBox;
    for (const Entry& panel : panels)
        panel_->addItem(toQt(panel.label), toQt(panel.name));
    panel_->setCurrentIndex(panel_->findData(toQt(chosen)));
    addRow("Panel", "panel", panel_);
}

bool FigureForm::showsAllPanels() const
{
    return panel_ != nullptr && panel_->currentIndex() == 0;
}

void FigureForm::addColours(Document* document)
{
    auto* swatches = new QWidget;
    auto* grid = new QGridLayout(swatches);
    grid->setContentsMargins({});
    grid->setSpacing(0);
    const std::vector<std::string> names = methodNames(document->methods());
    for (std::size_t i = 0; i < names.size(); ++i) {
        QToolButton* button = flatButton({}, "The colour of " + toQt(names[i]));
        grid->addWidget(button, static_cast<int>(i / 8), static_cast<int>(i % 8));
        const auto colour = [document, i] {
            return penOf(lightTheme(), document->methods(), i).color();
        };
        const auto paint = [button, colour] {
            QPixmap patch(16, 16);
            patch.fill(colour());
            button->setIcon(patch);
        };
        paint();
        connect(button, &QToolButton::clicked, this, [=] {
            if (const QColor chosen =
                    QColorDialog::getColor(colour(), button, button->accessibleName());
                chosen.isValid())
                document->editAppearance("Change a colour",
                                         [&](ViewTables&, std::vector<Method>& methods) {
                                             methods[i].colour = chosen.name().toStdString();
                                         });
            paint();
        });
    }
    grid->setColumnStretch(8, 1);
    addRow("Colours", "colours", swatches);
}

void FigureForm::addRow(const QString& label, const QString& key, QWidget* control)
{
    control->setObjectName(key);
    control->setAccessibleName(label);
    control->setFixedWidth(185);
    form_->addRow(label, control);
}

ViewSettings FigureForm::settings(bool lenient) const
{
    ViewSettings given;
    for (const auto& [key, box] : texts_) {
        const std::string typed = box->text().trimmed().toStdString();
        if (typed.empty())
            continue;
        try {
            const Vector ends =
                holdsFreeText(key) ? Vector() : readNumbers(typed, LoneComma::Ambiguous);
            const std::string value = ends.size() == 2 ? concat(ends[0], " ", ends[1]) : typed;
            figureStyleOf({{key, value}});
            given[key] = value;
        } catch (const InputError& error) {
            if (!lenient)
                throw InputError(key,
                                 replaced(error.what(), key, box->accessibleName().toStdString()));
        }
    }
    if (storesPanel_ && !showsAllPanels())
        given["panel"] = panel_->currentData().toString().toStdString();
    if (legend_->currentIndex() > 0)
        given["legend"] = legendCatalogue()[legend_->currentIndex()].name;
    if (typeface_->currentIndex() > 0)
        given["typeface"] = typeface_->currentText().toStdString();
    if (notes_->isChecked())
        given["notes"] = "true";
    return given;
}

} // namespace perturblab::ui

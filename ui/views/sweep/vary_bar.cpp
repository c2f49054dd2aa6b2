#include "ui/views/sweep/vary_bar.h"

#include "core/experiment/number_input.h"
#include "ui/base/strings.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

namespace perturblab::ui {

VaryBar::VaryBar(ExperimentDocument& document)
    : document_(document), tunes_(new QCheckBox("Tune gains"))
{
    QHBoxLayout* row = rowOf({});
    for (const std::size_t place : {0, 1}) {
        QComboBox* key = keys_[place] = new QComboBox;
        QLineEdit* values = values_[place] = new QLineEdit;
        key->setObjectName(place == 0 ? "setting" : "setting2");
        key->setAccessibleName(place == 0 ? "The key to vary" : "A second key to vary");
        key->setFocusPolicy(Qt::TabFocus);
        key->setMaxVisibleItems(24);
        key->setFixedWidth(128);
        values->setObjectName(place == 0 ? "values" : "values2");
        values->setAccessibleName("Its values");
        values->setToolTip(
            plainTooltip("The values to try, such as 2 5 10 20. Clear it for the usual ones"));
        leaveOnEnterOrEscape(values, [this] { return fault_->text().isEmpty(); });
        row->addWidget(new QLabel(place == 0 ? "Vary" : "and"));
        row->addWidget(key);
        row->addWidget(values, 1);
        const auto chosen = [key] { return key->currentData().toString().toStdString(); };
        connect(key, &QComboBox::activated, this, [this, place, chosen] {
            if (place >= shown_.size() || shown_[place].key != chosen())
                setVariation(place, chosen(), "");
        });
        connect(values, &QLineEdit::editingFinished, this, [this, place, chosen, values] {
            if (values->isModified())
                setVariation(place, chosen(), values->text().toStdString());
        });
    }
    tunes_->setObjectName("tuneEach");
    tunes_->setFocusPolicy(Qt::TabFocus);
    tunes_->setToolTip(
        plainTooltip("Tune the gains a and c for each method in each case, with the same effort"));
    connect(tunes_, &QCheckBox::clicked, this,
            [this](bool on) { edit("Tune each case", shown_, on); });
    row->addWidget(tunes_);
    QVBoxLayout* column = columnIn(this, 1);
    column->addLayout(row);
    column->addWidget(fault_);
    fault_->setObjectName("fault");
}

void VaryBar::showVariations(const Variations& shown)
{
    const Experiment& experiment = document_.experiment();
    tunes_->setChecked(!experiment.tune.empty());
    const bool hasChanged = std::exchange(shown_, shown) != shown;
    for (const std::size_t place : {0, 1}) {
        const Variation own = place < shown.size() ? shown[place] : Variation();
        std::vector<const ExperimentKey*> offered(place, nullptr); // Null stands for no key.
        for (const ExperimentKey& key : experimentKeys())
            if (key.about.key == own.key ||
                (!varies(shown, key.about.key) && key.appliesTo(experiment) &&
                 !usualValues(experiment, key).empty()))
                offered.push_back(&key);
        QComboBox* box = keys_[place];
        if (!box->view()->isVisible()) { // An open list is left alone.
            box->clear();
            for (const ExperimentKey* key : offered)
                box->addItem(key == nullptr ? "nothing else" : toQt(key->about.label),
                             key == nullptr ? "" : toQt(key->about.key));
            box->setCurrentIndex(box->findData(toQt(own.key)));
        }
        values_[place]->setVisible(!own.key.empty());
        if (hasChanged || !values_[place]->isModified()) { // What is half typed stays.
            if (const QString text = toQt(joined(own.values, " "));
                values_[place]->text() != text) {
                values_[place]->setText(text);
                values_[place]->setCursorPosition(0);
            }
        }
    }
    if (hasChanged)
        fault_->setMessage({});
}

void VaryBar::add(const std::string& key)
{
    if (varies(document_.experiment().vary, key))
        return;
    shown_ = document_.experiment().vary;
    setVariation(shown_.empty() ? 0 : 1, key, "");
}

void VaryBar::setVariation(std::size_t place, const std::string& key, const std::string& typed)
{
    Variations vary = shown_;
    vary.resize(key.empty() ? place : std::max(vary.size(), place + 1));
    try {
        if (!key.empty())
            vary[place] = readVariation(document_.experiment(), key, typed);
        // Each value of a second key takes a panel, so it begins with three.
        if (std::vector<std::string>& values = vary.back().values;
            place == 1 && !key.empty() && typed.empty() && experimentKey(key).choices.empty())
            values = {values[values.size() / 4], values[values.size() / 2],
                      values[values.size() * 3 / 4]};
        vary = checkedVariations(vary, {});
    } catch (const InputError& error) {
        fault_->setMessage(toQt(error.what()), Tone::Error);
        return;
    }
    fault_->setMessage({});
    values_[place]->setModified(false);
    edit("Change the sweep", vary, tunes_->isChecked());
}

void VaryBar::edit(const QString& name, const Variations& vary, bool tunes)
{
    document_.edit(name, [&](Experiment& experiment) {
        experiment.vary = vary;
        if (!tunes)
            experiment.tune.clear();
        else if (experiment.tune.empty())
            experiment.tune = {"a", "c"};
        std::erase_if(experiment.tune, [&](const std::string& gain) { return varies(vary, gain); });
    });
    showVariations(vary);
}

} // namespace perturblab::ui

#include "core/engine/summary.h"
#include "ui/base/strings.h"
#include "ui/controls/forms.h"
#include "ui/controls/tune_dialog.h"
#include "ui/document/edits.h"

namespace perturblab::ui {
namespace {

class GainsForm : public QWidget {
public:
    explicit GainsForm(Session& session) : session_(session), document_(session.document)
    {
        QVBoxLayout* column = columnIn(this, 3);
        tune_->setObjectName("tune");
        scopeButton_->setObjectName("scope");
        verdict_->setObjectName("verdict");
        column->addLayout(rowOf({heading("Gains"), nullptr, scopeButton_, tune_}, 2));
        column->addWidget(formulas_);
        for (const GainKey& key : gainKeys())
            column->addWidget(fieldFor(key));
        sourceNote_->setObjectName("gainSource");
        column->addWidget(sourceNote_);
        column->addWidget(verdict_);

        QMenu* menu = scopeButton_->menu();
        shared_ = menu->addAction("Shared by the methods", this, [this] { setOwnGains({}); });
        own_ = menu->addAction("This method's own", this, [this] {
            // A method has gains of its own only while it has at least one.
            setOwnGains(combine(combine(ownGains(), document_.experiment().gains),
                                {.alpha = Schedule().alpha}));
        });
        shared_->setCheckable(true);
        own_->setCheckable(true);
        menu->addSeparator();
        for (const GainSource& source : gainSourceCatalogue()) {
            QAction* action = menu->addAction(
                "All automatic, from " + toQt(source.entry.label).toLower(), this, [this, &source] {
                    document_.edit("Choose gains automatically", [&](Experiment& experiment) {
                        takeGainsFrom(experiment, source);
                    });
                });
            action->setToolTip(plainTooltip(toQt(source.entry.summary)));
            connect(menu, &QMenu::aboutToShow, action, [this, action, &source] {
                action->setEnabled(source.measured || knowsLoss());
            });
        }

        connect(tune_, &QToolButton::clicked, this,
                [this] { openTuneDialog(document_, window()); });

        connect(&document_, &Document::changed, this, &GainsForm::showScope);
        connect(&document_, &Document::editRefused, this, &GainsForm::showScope);
        connect(&document_, &ExperimentDocument::selectionChanged, this, &GainsForm::showScope);
        connect(&document_, &ExperimentDocument::selectionChanged, this, &GainsForm::showVerdict);
        connect(&session.runner, &Runner::snapshotChanged, this, &GainsForm::showVerdict);
        connect(&session.presentation, &Presentation::changed, this, &GainsForm::showVerdict);
    }

private:
    bool takesGains() const
    {
        return document_.selectedMethod() == nullptr ||
               algorithmOf(*document_.selectedMethod()).takesGains();
    }

    bool knowsLoss() const { return hasTruth(document_.experiment().problem); }

    Gains ownGains() const
    {
        return document_.selectedMethod() == nullptr ? Gains() : document_.selectedMethod()->gains;
    }

    void setOwnGains(const Gains& gains)
    {
        document_.editSelected("Change whose gains apply",
                               [&](Method& method) { method.gains = gains; });
        showScope();
    }

    Field* fieldFor(const GainKey& key)
    {
        Parameter about = key.parameter;
        about.summary += ". If neither the method nor the shared gains give it, it is chosen for "
                         "you, and shown in grey.";
        auto* field = new NumberField(
            document_, about,
            {[this, &key] { return combine(ownGains(), document_.experiment().gains).*key.given; },
             [this, &key](std::optional<double> value) {
                 document_.edit(undoNameFor(key.parameter), [&](Experiment& experiment) {
                     setGain(experiment, document_.selected(), key, value);
                 });
             },
             [this, &key]() -> std::optional<double> {
                 const PlannedMethod* planned = session_.selectedPlan();
                 if (!knowsLoss() && (key.given == &Gains::a || key.given == &Gains::c))
                     return std::nullopt; // Unknown until the program has been run.
                 return planned == nullptr ? key.parameter.byDefault
                                           : planned->config.schedule.*key.value;
             },
             nullptr, "auto"});
        field->showIf([this] { return takesGains(); });
        connect(&session_.runner, &Runner::snapshotChanged, field, &Field::refresh);
        return field;
    }

    void showScope()
    {
        const bool own = ownGains() != Gains();
        const Gains shared = sharedGainsOf(document_.experiment());
        const Gains gains = combine(ownGains(), shared);
        const bool automatic = !own && shared == Gains{.from = shared.from};
        const bool measured = areFromMeasurements(gains);
        scopeButton_->setText(automatic ? (measured ? "Measured ▾" : "From the true loss ▾")
                                        : (own ? "This method's ▾" : "Shared ▾"));
        scopeButton_->setVisible(takesGains());
        tune_->setVisible(takesGains() && knowsLoss());
        const bool isOutside =
            document_.selectedMethod() != nullptr && runsOutside(*document_.selectedMethod());
        formulas_->setMessage(takesGains() ? "aₙ = a/(n+1+A)ᵅ     cₙ = c/(n+1)ᵞ"
                                           : (isOutside ? "Its gains are in its script."
                                                        : "This method has no gains."),
                              Tone::Muted);
        QString source;
        if (takesGains() && (!gains.a || !gains.c))
            source = !knowsLoss() ? "Each run measures its own a and c."
                     : measured   ? "Each run measures its gains. Grey values are run 1's."
                                  : (automatic ? "" : "Grey values come from the true loss.");
        sourceNote_->setMessage(source, Tone::Muted);
        own_->setChecked(own);
        shared_->setChecked(!own);
        tune_->setEnabled(document_.selectedMethod() != nullptr && !document_.error());
    }

    void showVerdict()
    {
        const PlannedMethod* planned = session_.selectedPlan();
        const SnapshotPointer& snapshot = session_.runner.snapshot();
        Summary summary;
        if (planned != nullptr)
            summary = snapshot->finished && !session_.presentation.hidesEnd()
                          ? snapshot->summaries[document_.selected()]
                          : Summary{.warnings = planned->warnings};
        const Landscape* truth = planned == nullptr ? nullptr : planned->truth.get();
        if (planned != nullptr && planned->config.algorithm->runsOutside)
            summary.warnings.clear(); // They stand under the list of methods.
        if (truth != nullptr && !std::isfinite(truth->lossAtStart))
            summary.warnings.clear(); // The foot of the window says why no run can begin.
        QStringList lines;
        for (const auto& [kind, warning] : summary.warnings)
            lines << "⚠ " + toQt(warning);
        if (lines.empty()) // The foot of the window has the diagnosis and its remedy.
            verdict_->setMessage(
                planned == nullptr || summary.diagnosis ||
                        (truth != nullptr &&
                         (!truth->hasOptimum() || !std::isfinite(truth->lossAtStart))) ||
                        !planned->config.algorithm->takesGains()
                    ? ""
                    : "✓ The conditions of the theory hold",
                Tone::Good);
        else
            verdict_->setMessage(lines.join('\n'), Tone::Warning);
    }

    Session& session_;
    ExperimentDocument& document_;
    QToolButton* scopeButton_ = menuButton({}, "Choose shared, own or automatic gains");
    QToolButton* tune_ = linkButton("Tune…", "Search for the best gains of each method");

    QAction* shared_ = nullptr;
    QAction* own_ = nullptr;
    Note* verdict_ = new Note;
    Note* formulas_ = new Note;
    Note* sourceNote_ = new Note;
};

} // namespace

QWidget* makeGainsForm(Session& session)
{
    return new GainsForm(session);
}

} // namespace perturblab::ui

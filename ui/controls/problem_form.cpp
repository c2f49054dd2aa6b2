#include "core/engine/validation.h"
#include "core/formula/formula.h"
#include "core/problem/kinds.h"
#include "core/problem/units.h"
#include "ui/base/strings.h"
#include "ui/controls/command_line.h"
#include "ui/controls/forms.h"
#include "ui/controls/key_field.h"
#include "ui/document/edits.h"

#include <QLineEdit>
#include <QRegularExpression>

namespace perturblab::ui {
namespace {

/// Cuts the text to `most` characters, and adds zero-width spaces so that long products can wrap.
QString wrappable(const QString& formula, qsizetype most)
{
    static const QRegularExpression longRun(R"((\S{18,}?[*/(])(?=\S))");
    QString shown = formula.size() > most ? formula.left(most) + "…" : formula;
    return shown.replace(longRun, "\\1\u200b");
}

constexpr const char* ownProgram = "program";

class ProblemForm : public QWidget {
public:
    explicit ProblemForm(Session& session) : session_(session), document_(session.document)
    {
        column_->addLayout(rowOf({heading("Problem"), nullptr, more_->toggleButton()}));
        addLoss();
        addFormula();
        addFormulaAsRead();
        addProgram();
        addDimension();
        column_->addWidget(fieldFor(problemKey("noise")));
        column_->addWidget(fieldFor(problemKey("sigma")));
        addScaleOffer();
        addLogOffer();
        column_->addWidget(more_);
        addOwnParameters();
        addNames();
        more_->add(fieldFor(problemKey("start")));
        more_->add(fieldFor(problemKey("scatter"))); // It belongs beside the start.
        for (const ProblemKey& key : problemKeys())
            if (!key.hasOwnControl && findChild<Field*>(toQt(key.about.key)) == nullptr)
                more_->add(fieldFor(key));
        for (Field* field : findChildren<Field*>())
            field->setPrefix([] { return "problem."; });
    }

private:
    const Problem& problem() const { return document_.experiment().problem; }

    void addProgram()
    {
        auto* field = new ButtonField(document_, problemKey("command").about, "Edit or try it…",
                                      [this] { openProgramDialog(document_, window()); });
        field->showIf([this] { return !hasTruth(problem()); });
        auto* note = new Note;
        column_->addWidget(note);
        column_->addWidget(field);
        connect(&document_, &Document::changed, this, [this, note] {
            note->setMessage(wrappable(commandLineOf(problem().command), 110), Tone::Muted);
        });
    }

    void change(const Parameter& about, const std::function<void(Problem&)>& apply)
    {
        document_.edit(undoNameFor(about),
                       [&](Experiment& experiment) { apply(experiment.problem); });
    }

    void addLoss()
    {
        std::vector<Entry> losses = entriesOf(lossCatalogue());
        losses.push_back({"", "Your own formula", "Type a loss in x1, x2, …"});
        losses.push_back(
            {ownProgram, "Your own program", "Measure a simulator or a script, in any language"});
        auto* field = new ChoiceField(
            document_, problemKey("loss").about, losses,
            [this] { return !hasTruth(problem()) ? ownProgram : problem().loss; },
            [this](const std::string& name) {
                if (name == ownProgram)
                    openProgramDialog(document_, window());
                else
                    document_.edit("Change the loss", [&](Experiment& experiment) {
                        switchLoss(experiment, name, lastFormulaProblem_);
                    });
            });
        field->beginGroup(
            std::ranges::find_if(lossCatalogue(), &LossKind::isSimulation)->entry.name,
            "Simulations");
        field->beginGroup("", {});
        column_->addWidget(field);

        auto* summary = new Note;
        column_->addWidget(summary);
        connect(&document_, &Document::changed, this, [this, summary] {
            const LossKind* loss = findIn(lossCatalogue(), problem().loss);
            QString text;
            if (loss != nullptr)
                text = toQt(loss->memberName == nullptr ? loss->entry.summary
                                                        : loss->memberName(problem().parameters));
            summary->setMessage(isSimulation(problem())
                                    ? text + ". It has noise of its own, and σ adds more."
                                    : text,
                                Tone::Muted);
        });
    }

    void addFormula()
    {
        const Parameter& about = problemKey("formula").about;
        const auto set = [this, about](const QString& typed) {
            if (typed.trimmed().isEmpty())
                throw InputError("", "Type a formula, such as x^2 + 3*y^2.");
            document_.edit(undoNameFor(about), [&](Experiment& experiment) {
                switchFormula(experiment, typed.toStdString());
            });
        };
        auto* formula =
            new TextField(document_, about, {[this] { return toQt(problem().formula); }, set}, 0);
        formula->addRow({formula->box()}, false);
        formula->showIf([this] { return problem().loss.empty() && hasTruth(problem()); });
        column_->addWidget(formula);
        connect(&document_, &Document::changed, this, [this] {
            if (!problem().formula.empty())
                lastFormulaProblem_ = problem();
        });
    }

    void addFormulaAsRead()
    {
        auto* note = new Note;
        note->setObjectName("formulaAsRead");
        column_->addWidget(note);
        connect(&document_, &Document::changed, this, [this, note] {
            const QString asRead = toQt(formulaAsRead(problem()));
            note->setMessage(asRead.isEmpty() ? "" : "Read as " + wrappable(asRead, 110),
                             Tone::Muted);
            note->setToolTip(plainTooltip(wrappable(asRead, 2000)));
        });
    }

    void addDimension()
    {
        const auto set = [this](std::optional<double> dimension) {
            // Resize from the problem as it was before the first of a series of resizes, so that
            // passing through a small dimension does not lose the start's later coordinates.
            Problem expected = beforeResizing_;
            perturblab::resize(expected, problem().dimension);
            if (expected != problem())
                beforeResizing_ = problem();
            document_.edit(undoNameFor(runKeys().dimension), [&](Experiment& changed) {
                changed.problem = beforeResizing_;
                perturblab::resize(changed.problem, std::llround(*dimension));
                if (document_.beganAsOpeningPreset())
                    adaptOpeningStepToDimension(changed);
            });
        };
        const auto snap = [this](double dimension) {
            const LossKind* loss = findIn(lossCatalogue(), problem().loss);
            return loss == nullptr ? dimension
                                   : static_cast<double>(loss->dimensionsFor(problem().parameters)
                                                             .nearest(std::llround(dimension)));
        };
        auto* field = new NumberField(
            document_, runKeys().dimension,
            {.get = [this] { return problem().dimension; }, .set = set, .snap = snap});
        // A program's dimension is set by the list of variables in its dialog.
        field->showIf([this] { return hasTruth(problem()); });
        column_->addWidget(field);
    }

    void addScaleOffer()
    {
        QToolButton* offer = linkButton("Units seem to differ: give each a scale", {});
        offer->setObjectName("suggestScale");
        column_->addWidget(offer);
        connect(offer, &QToolButton::clicked, this, [this] {
            change(runKeys().scale,
                   [](Problem& changed) { changed.scale = suggestedScale(changed); });
            more_->setOpen(true);
        });
        connect(&document_, &Document::changed, this, [this, offer] {
            const Vector scale =
                document_.error() || offersLog() ? Vector() : suggestedScale(problem());
            offer->setVisible(!scale.empty());
            offer->setToolTip(
                plainTooltip("Methods and NMSE will work in x divided by " + prettyVector(scale)));
        });
    }

    bool offersLog() const
    {
        return !document_.error() && !hasTruth(problem()) &&
               !variablesThatSuitLog(problem()).empty();
    }

    void addLogOffer()
    {
        QToolButton* offer = linkButton(
            "Bounds span decades: use a log scale",
            "For each variable whose upper bound is 1,000 times its lower bound or more");
        offer->setObjectName("suggestLog");
        column_->addWidget(offer);
        connect(offer, &QToolButton::clicked, this, [this] {
            document_.edit("Use a log scale", [](Experiment& experiment) {
                for (const std::size_t i : variablesThatSuitLog(experiment.problem))
                    setKind(experiment.problem, i, VariableKind::Log);
            });
        });
        connect(&document_, &Document::changed, this,
                [this, offer] { offer->setVisible(offersLog()); });
    }

    /// A program's variables are named in its dialog.
    void addNames()
    {
        const Parameter& about = problemKey("names").about;
        const auto set = [this, about](const QString& typed) {
            static const QRegularExpression separator(R"([\s,;]+)");
            change(about, [&](Problem& changed) {
                changed.names.clear();
                for (const QString& name : typed.split(separator, Qt::SkipEmptyParts))
                    changed.names.push_back(name.toStdString());
            });
        };
        auto* field = new TextField(document_, about,
                                    {[this] { return toQt(joined(problem().names, ", ")); }, set,
                                     [] { return "x1, x2, …"; }});
        field->addRow({field->box()});
        field->showIf([this] { return !problem().formula.empty(); });
        more_->add(field);
    }

    void addOwnParameters()
    {
        for (const Parameter& about :
             parametersOf({entriesOf(lossCatalogue()), entriesOf(noiseCatalogue())})) {
            auto* field =
                new NumberField(document_, about,
                                {[this, about] { return about.valueIn(problem().parameters); },
                                 [this, about](std::optional<double> value) {
                                     change(about, [&](Problem& changed) {
                                         setProblemParameter(changed, about.key, *value);
                                     });
                                 }});
            field->showIf([this, about] {
                return parameterNamed(ownParameters(problem()), about.key).has_value();
            });
            const auto choosesMember = [&](const LossKind& loss) {
                return loss.memberStart != nullptr &&
                       parameterNamed(loss.entry.parameters, about.key);
            };
            if (std::ranges::any_of(lossCatalogue(), choosesMember))
                column_->insertWidget(2, field); // Beneath the loss.
            else
                more_->add(field);
        }
    }

    Field* fieldFor(const ProblemKey& key)
    {
        const KeyFieldMaker<Problem> maker{
            document_, [this]() -> const Problem& { return problem(); },
            [this](const QString& name, const auto& apply) {
                document_.edit(name, [&](Experiment& experiment) { apply(experiment.problem); });
            }};
        Field* field = maker.fieldFor(key, [this, &key] { return valueInForce(key); });
        field->showIf([this, &key] {
            return whyInapplicable(key, problem()).empty() &&
                   (hasTruth(problem()) || key.about.key != "optimum");
        });
        connect(&session_.runner, &Runner::snapshotChanged, field, &Field::refresh);
        return field;
    }

    /// What the last run used in place of a list that is left empty.
    QString valueInForce(const ProblemKey& key) const
    {
        const SnapshotPointer& snapshot = session_.runner.snapshot();
        if (!snapshot || (key.about.key != "start" && key.about.key != "optimum"))
            return "none";
        const Plan& plan = *snapshot->plan;
        const Vector start = startOf(plan.experiment.problem);
        if (key.about.key == "start")
            return prettyVector(start);
        return plan.hasOptimum() ? prettyVector(plan.truth->nearestMinimiser(start)) : "none found";
    }

    Session& session_;
    ExperimentDocument& document_;
    Problem beforeResizing_;
    Problem lastFormulaProblem_{.formula = "(x1 - 1)^2 + 2*(x2 - x1^2)^2", .start = {-1, 2}};
    QVBoxLayout* column_ = columnIn(this, 3);
    Drawer* more_ = new Drawer("More");
};

} // namespace

QWidget* makeProblemForm(Session& session)
{
    return new ProblemForm(session);
}

} // namespace perturblab::ui

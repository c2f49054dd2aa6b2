#include "ui/study/study_form.h"

#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/controls/field.h"
#include "ui/controls/own_method_dialog.h"
#include "ui/document/edits.h"

#include <QComboBox>
#include <QLineEdit>

namespace perturblab::ui {
namespace {

/// Sets one of the study's conditions, also in each of its own problems that had the old value.
template <typename Value>
void setCondition(Study& study, Value Problem::*member, const Value& value)
{
    for (StudyProblem& own : study.problems)
        if (own.problem.*member == study.conditions.*member)
            own.problem.*member = value;
    study.conditions.*member = value;
}

/// To lose one of its problems, a suite becomes problems of the study's own.
void removeProblem(Study& study, std::size_t index)
{
    std::vector<StudyProblem> all = problemsOf(study);
    if (all.size() == 1)
        throw InputError("", "A study needs a problem. Add another first.");
    const std::ptrdiff_t inSuite = std::ssize(all) - std::ssize(study.problems);
    all.erase(all.begin() + static_cast<std::ptrdiff_t>(index));
    if (std::cmp_less(index, inSuite)) {
        const Tolerances tolerances = tolerancesOf(study);
        study.tolerances.assign(tolerances.begin(), tolerances.end());
        study.suite.clear();
    }
    study.problems.assign(all.begin() + (study.suite.empty() ? 0 : inSuite), all.end());
}

} // namespace

QString StudyDocument::prepareEdit(Study& after) const
{
    try {
        validate(after);
        return {};
    } catch (const InputError& error) {
        return toQt(error.what());
    }
}

StudyForm::StudyForm(StudyDocument& document) : document_(document)
{
    QVBoxLayout* column = columnIn(this, 6);
    form_->setVerticalSpacing(4);
    column->addLayout(form_);
    addProblems();
    addRuns();
    fault_->setObjectName("fault");
    column->addWidget(fault_);
    addMethods();
    showValues();
    connect(&document, &Document::editRefused, this, &StudyForm::showRefusal);
    connect(&document, &Document::changed, this, [this] {
        fault_->setMessage({});
        showValues();
    });
}

void StudyForm::edit(const QString& name, const StudyDocument::Change& change)
{
    try {
        document_.edit(name, change);
    } catch (const InputError& error) {
        showRefusal(toQt(error.what()));
    }
    showValues();
}

void StudyForm::showRefusal(const QString& why)
{
    fault_->setMessage(why + " Nothing was changed.", Tone::Error);
}

void StudyForm::addChoice(const QString& key, const QString& label,
                          const std::vector<Entry>& choices,
                          const std::function<std::string()>& get,
                          const std::function<void(Study&, const std::string&)>& set)
{
    QComboBox* box = makeChoiceBox(choices);
    box->setObjectName(key);
    box->setAccessibleName(label);
    form_->addRow(label, box);
    connect(box, &QComboBox::activated, this, [this, box, set, label] {
        edit("Change " + label,
             [&](Study& study) { set(study, box->currentData().toString().toStdString()); });
    });
    refreshers_.emplace_back([box, get] { box->setCurrentIndex(box->findData(toQt(get()))); });
}

void StudyForm::addText(const Parameter& about, const std::function<std::string()>& get,
                        const std::function<void(Study&, const std::string&)>& set)
{
    auto* box = new QLineEdit;
    box->setObjectName(toQt(about.key));
    box->setAccessibleName(toQt(about.label));
    box->setToolTip(plainTooltip(toQt(about.summary)));
    form_->addRow(toQt(about.label), box);
    connect(box, &QLineEdit::editingFinished, this, [this, box, set] {
        if (box->isModified())
            edit("Change " + box->accessibleName(),
                 [&](Study& study) { set(study, box->text().toStdString()); });
    });
    refreshers_.emplace_back([box, get] { box->setText(toQt(get())); });
}

void StudyForm::addProblems()
{
    addProblemList();
    std::vector<Entry> suites = entriesOf(suiteCatalogue());
    suites.push_back({"", "None", "Only the problems that were added one by one"});
    addChoice(
        "suite", "Suite", suites, [this] { return study().suite; },
        [](Study& study, const std::string& name) {
            const std::size_t shown = shownTolerance(study); // Suites differ in their tolerances.
            study.suite = name;
            setShownTolerance(study, shown);
        });
    addChoice(
        "noise", "Noise", entriesOf(noiseCatalogue()), [this] { return study().conditions.noise; },
        [](Study& study, const std::string& name) {
            setCondition(study, &Problem::noise, name);
            dropUnusedParameters(study.conditions);
            for (StudyProblem& own : study.problems)
                dropUnusedParameters(own.problem);
        });
    addText(
        runKeys().sigma, [this] { return exactText(study().conditions.sigma); },
        [](Study& study, const std::string& typed) {
            setCondition(study, &Problem::sigma, readNumber(typed, runKeys().sigma));
        });
    addText(
        runKeys().scatter,
        [this] {
            return study().conditions.scatter.empty() ? "0"
                                                      : numbersText(study().conditions.scatter);
        },
        [](Study& study, const std::string& typed) {
            const double scatter = readNumber(typed, runKeys().scatter);
            setCondition(study, &Problem::scatter, scatter == 0 ? Vector() : Vector{scatter});
        });
}

void StudyForm::addProblemList()
{
    QToolButton* add = menuButton("+ Add", "Add a problem");
    QToolButton* remove = linkButton("Remove", "Remove the selected problem");
    add->setObjectName("addProblem");
    remove->setObjectName("removeProblem");
    add->menu()->addAction("The main window's problem", this,
                           &StudyForm::mainWindowProblemRequested);
    add->menu()->addSeparator();
    for (const LossKind& loss : lossCatalogue())
        if (loss.memberStart == nullptr)
            add->menu()->addAction(toQt(loss.entry.label), this, [this, &loss] {
                Problem problem = study().conditions;
                problem.loss = loss.entry.name;
                problem.dimension = loss.dimensions.nearest(10);
                addProblem(problem);
            });
    auto* list = new QListWidget;
    list->setAccessibleName("Problems");
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setTextElideMode(Qt::ElideMiddle);
    list->setFixedHeight(4 * (fontMetrics().height() + 4));
    form_->addRow(rowOf({heading("Problems"), nullptr, add, remove}, 2));
    form_->addRow(list);
    connect(remove, &QToolButton::clicked, this, [this, list] {
        edit("Remove a problem",
             [list](Study& study) { removeProblem(study, std::max(list->currentRow(), 0)); });
    });
    refreshers_.emplace_back([this, list] {
        const int row = list->currentRow();
        const int before = list->count();
        list->clear();
        for (const StudyProblem& problem : problemsOf(study()))
            list->addItem(toQt(problem.name));
        // A problem that has just been added is selected.
        const int last = list->count() - 1;
        list->setCurrentRow(last == before && before > 0 ? last : std::clamp(row, 0, last));
    });
}

void StudyForm::addProblem(const Problem& problem)
{
    edit("Add a problem", [&](Study& study) {
        const std::vector<StudyProblem> all = problemsOf(study);
        const std::string stem =
            concat(problem.loss.empty() ? "formula" : problem.loss, "-", problem.dimension);
        std::string name = stem;
        for (int copy = 2; std::ranges::count(all, name, &StudyProblem::name) > 0; ++copy)
            name = concat(stem, " (", copy, ")");
        study.problems.push_back({name, problem, publishedLeastOf(problem)});
    });
}

void StudyForm::addRuns()
{
    form_->addRow(heading("Runs"));
    const Parameter& budget = study().budget ? runKeys().budget : budgetFactorKey();
    addText(
        budget, [this] { return concat(study().budget.value_or(study().budgetFactor)); },
        [&budget](Study& study, const std::string& typed) {
            (study.budget ? *study.budget : study.budgetFactor) =
                std::llround(readNumber(typed, budget));
        });
    addText(
        runKeys().replications, [this] { return concat(study().replications); },
        [](Study& study, const std::string& typed) {
            study.replications = std::llround(readNumber(typed, runKeys().replications));
        });
    addText(
        {"seed", "Seed", "The same seed gives the same numbers"},
        [this] { return concat(study().seed); },
        [](Study& study, const std::string& typed) { study.seed = readSeed(typed); });
    addChoice(
        "from", "Gains from", entriesOf(gainSourceCatalogue()),
        [this] { return resolved(study()).gains.from; },
        [](Study& study, const std::string& name) { study.gains.from = name; });
}

void StudyForm::addMethods()
{
    QToolButton* add = menuButton("+ Add", "Add a method");
    QToolButton* remove = linkButton("Remove", "Remove the selected method");
    remove->setObjectName("removeMethod");
    for (const AlgorithmKind& kind : algorithmCatalogue())
        if (kind.probes() && kind.rule != MoveRule::OwnTable && !kind.runsOutside)
            add->menu()->addAction(toQt(kind.entry.label), this, [this, &kind] {
                edit("Add a method", [&](Study& study) {
                    appendMethod(study.methods, {.algorithm = kind.entry.name});
                });
            });
    add->menu()->addSeparator();
    add->menu()->addAction("Your own method…", this, [this] {
        const auto take = [this](const Method& given) {
            edit("Add your own method", [&](Study& study) { appendMethod(study.methods, given); });
        };
        (new OwnMethodDialog(document_, {}, take, window()))->open();
    });
    add->menu()->addAction("The main window's methods", this,
                           &StudyForm::mainWindowMethodsRequested);
    connect(remove, &QToolButton::clicked, this, [this] {
        edit("Remove a method", [this](Study& study) {
            if (study.methods.size() == 1)
                throw InputError("", "A study needs a method. Add another first.");
            removeMethod(study.methods, std::max(methods_->currentRow(), 0));
        });
    });
    methods_->setAccessibleName("Methods");
    methods_->setTextElideMode(Qt::ElideMiddle);
    methods_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    auto* column = static_cast<QVBoxLayout*>(layout());
    column->addLayout(rowOf({heading("Methods"), nullptr, add, remove}, 2));
    column->addWidget(methods_, 1);
    refreshers_.emplace_back([this] {
        const int row = methods_->currentRow();
        methods_->clear();
        for (const std::string& name : methodNames(study().methods))
            methods_->addItem(toQt(name));
        methods_->setCurrentRow(std::clamp(row, 0, methods_->count() - 1));
    });
}

void StudyForm::showValues()
{
    for (const std::function<void()>& show : refreshers_)
        show();
}

} // namespace perturblab::ui

#include "ui/study/study_window.h"

#include "core/method/options.h"
#include "core/method/outside.h"
#include "core/report/study_results.h"
#include "core/study/study_file.h"
#include "ui/base/strings.h"
#include "ui/controls/consent.h"
#include "ui/document/edits.h"
#include "ui/export/export_dialog.h"
#include "ui/export/exports.h"
#include "ui/export/table_export_dialog.h"
#include "ui/program/method_launcher.h"
#include "ui/study/differences_dialog.h"

#include <QCloseEvent>
#include <QMenuBar>

namespace perturblab::ui {
namespace {

QString rankingText(const StudySummary& summary)
{
    QStringList parts;
    for (const std::size_t method : rankingOf(summary.scores)) {
        const Proportion& score = summary.scores[method].score;
        const auto percent = [](double share) { return QString::number(100 * share, 'f', 0); };
        if (!std::isnan(score.value))
            parts << QString("%1  %2 (%3–%4)")
                         .arg(toQt(summary.snapshot->study.methods[method].name),
                              percent(score.value), percent(score.interval.low),
                              percent(score.interval.high));
    }
    return parts.empty() ? ""
                         : "Score, the mean % solved over the three τ, with its 95 % interval\n\n" +
                               parts.join('\n');
}

} // namespace

StudyWindow::StudySaver::StudySaver(StudyDocument& document, DocumentText capture, QWidget* window)
    : Saver(document, std::move(capture), "study", "Perturblab study", window), study_(document)
{
}

bool StudyWindow::StudySaver::confirmDestination(const QString& file)
{
    return confirmChangeOfFolder(file, study_, window());
}

StudyWindow::StudyWindow(const Study& study, const QString& file, Host host, Origin origin)
    : host_(std::move(host)), leftOut_(std::move(origin.leftOut))
{
    document_.load(study, file, origin.consent.folder);
    document_.takeConsent(origin.consent);
    auto* form = new StudyForm(document_);
    setAttribute(Qt::WA_DeleteOnClose);
    ranking_->setObjectName("ranking");
    notes_->setObjectName("notes");
    status_->setObjectName("status");
    status_->setWordWrap(false);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* controls = new Card;
    controls->setFixedWidth(284);
    QVBoxLayout* side = columnIn(controls, 8, {11, 6, 9, 9});
    side->addWidget(form, 1);
    side->addWidget(ranking_);
    setCentralWidget(new QWidget);
    QVBoxLayout* column = columnIn(centralWidget(), 2, {6, 2, 6, 2});
    column->addLayout(rowOf({controls, makeResults()}), 1);
    column->addLayout(rowOf({status_, stop_}));
    addMenus();
    resize(withinScreen(*this, {1240, 740}));

    connect(&document_, &Document::changed, this, &StudyWindow::followDocument);
    connect(form, &StudyForm::mainWindowMethodsRequested, this, &StudyWindow::addMainWindowMethods);
    connect(form, &StudyForm::mainWindowProblemRequested, this,
            [this, form] { form->addProblem(host_.experiment().problem); });
    connect(stop_, &QToolButton::clicked, this, [this] {
        if (job_.isBusy())
            job_.cancel();
        else if (confirmRunningMethods(this->study().methods, document_, this))
            restart();
        showState();
    });
    connect(&watcher_, &ScriptWatcher::changed, this, &StudyWindow::runScriptsAgain);
    connect(&job_, &BackgroundJob::finished, this, &StudyWindow::showState);
    connect(&job_, &BackgroundJob::failed, this, [this](const QString& why) {
        failure_ = why;
        showResults();
    });
    restart();
}

StudyWindow::~StudyWindow()
{
    // The widgets read the document, so they must be destroyed before it.
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

QWidget* StudyWindow::makeResults()
{
    for (std::size_t t = 0; t < toleranceCount; ++t)
        tolerance_->addItem(toleranceLabel(study(), t));
    tolerance_->setCurrentIndex(static_cast<int>(shownTolerance(study())));
    tolerance_->setObjectName("tolerance");
    tolerance_->setAccessibleName("Tolerance");
    profiles_->setObjectName("profiles");
    profiles_->setAccessibleName("Data and performance profiles");
    grid_->setObjectName("grid");
    grid_->setAccessibleName("Problems by methods");
    connect(tolerance_, &QComboBox::currentIndexChanged, this, &StudyWindow::showResults);
    connect(profiles_, &FigureWidget::legendClicked, this, [this](std::size_t method) {
        document_.edit("Hide or show a method", [method](Study& study) {
            if (method < study.methods.size())
                study.methods[method].hidden = !study.methods[method].hidden;
        });
    });
    connect(grid_, &FigureWidget::clicked, this, &StudyWindow::showRunOfCell);

    verdict_->setObjectName("verdict");
    verdict_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    connect(differences_, &QToolButton::clicked, this,
            [this] { showDifferences(*summary_->snapshot, this); });
    QHBoxLayout* verdictRow = rowOf({verdict_, differences_}, 10);
    verdictRow->setStretch(0, 1);

    auto* card = new Card;
    QVBoxLayout* column = columnIn(card, 4, {10, 6, 8, 6});
    QHBoxLayout* header =
        rowOf({heading("Solved"), tolerance_,
               new Note("A run is solved once L − L* stays below τ times what it was at the start.",
                        Tone::Muted)},
              10);
    header->setStretch(2, 1);
    column->addLayout(header);
    column->addWidget(profiles_, 3);
    column->addWidget(grid_, 2);
    column->addLayout(verdictRow);
    column->addWidget(notes_);
    return card;
}

void StudyWindow::addMenus()
{
    QMenu* menu = menuBar()->addMenu("&File");
    menu->addAction("&Open…", QKeySequence::Open, this, host_.askAndOpen);
    menu->addAction("&Save", QKeySequence::Save, this, [this] { saver_.save(); });
    menu->addAction("Save &as…", Qt::CTRL | Qt::SHIFT | Qt::Key_S, this,
                    [this] { saver_.saveAs(); });
    menu->addSeparator();
    menu->addAction("Export the &profiles…", this,
                    [this] { exportFigure("profiles", "Profiles", profilesFigure); });
    menu->addAction("Export the &grid…", this,
                    [this] { exportFigure("grid", "Problems by methods", gridFigure); });
    for (const TableFormat& format : tableFormats())
        menu->addAction("Export the scores as &" + toQt(format.entry.label) + "…", this,
                        [this, &format] {
                            if (checkFinishedOrWarn())
                                (new TableExportDialog(rankingTable(*summary_->snapshot), format,
                                                       "scores", this))
                                    ->open();
                        });
    const auto all = [this](CsvTarget csvTarget) {
        if (!checkFinishedOrWarn())
            return;
        const auto finished = std::make_shared<StudySnapshot>(*summary_->snapshot);
        finished->study.views = studyToSave().views;
        exportIntoFolder(
            this, csvTarget,
            {"runs.csv", "differences.csv", "scores.*", "profiles*", "grid-*", "study.toml"},
            [finished](FileSet& files, const std::filesystem::path& folder,
                       const std::stop_token&) {
                addStudyFiles(files, folder, *finished);
                return studyFigures(finished);
            });
    };
    menu->addAction("&Export all…", Qt::CTRL | Qt::Key_E, this, [all] { all(CsvTarget::Scripts); });
    menu->addAction("Export all for E&xcel…", this, [all] { all(CsvTarget::Spreadsheets); });
    menu->addSeparator();
    menu->addAction("&Close", Qt::CTRL | Qt::Key_W, this, &QWidget::close);

    menuBar()->addMenu("&Edit")->addActions(document_.makeUndoActions(this));
}

void StudyWindow::followDocument()
{
    Study wanted = study();
    wanted.views.clear();
    if (wanted != running_)
        restart();
}

void StudyWindow::runScriptsAgain()
{
    finishedCells_ = std::make_shared<CellStore>();
    restart();
}

bool StudyWindow::needsConsent() const
{
    return !std::ranges::all_of(outsideCommandsOf(study().methods), [this](const Command& command) {
        return document_.trusts(command);
    });
}

void StudyWindow::updateRemarks()
{
    remarks_.clear();
    for (const Method& method : leftOut_)
        if (const std::string why = whyLeftOut(method, study()); !why.empty())
            remarks_.push_back(why);
}

void StudyWindow::restart()
{
    for (std::size_t t = 0; t < toleranceCount; ++t)
        tolerance_->setItemText(static_cast<int>(t), toleranceLabel(study(), t));
    running_ = study();
    running_.views.clear();
    summary_ = nullptr;
    failure_.clear();
    updateRemarks();
    if (folder_ != document_.folder())
        finishedCells_ = std::make_shared<CellStore>();
    folder_ = document_.folder();
    watcher_.watch(outsideCommandsOf(study().methods), folder_);
    if (needsConsent()) {
        job_.cancel();
        failure_ = "A method of this study is a program. It runs only if you allow it, at the foot "
                   "of the window.";
        showResults();
        return;
    }
    job_.start([this, study = running_,
                options = CaseOptions{makeMethodLauncher(toPath(folder_)), finishedCells_}](
                   const std::stop_token& stop, const BackgroundJob::Post& post) {
        const auto publish = [&](const StudyPointer& snapshot) {
            post([this, summary = summariseStudy(snapshot)] {
                summary_ = summary;
                showResults();
            });
        };
        publish(runStudy(study, {.stop = stop, .observer = publish, .secondsBetweenReports = 0.1},
                         options));
    });
    showResults();
}

void StudyWindow::showResults()
{
    const QString placeholder = failure_.isEmpty() ? "Preparing the study…" : failure_;
    profiles_->setFigure(summary_ ? profilesFigure(summary_, tolerance())
                                  : messageFigure(placeholder));
    grid_->setFigure(summary_ ? gridFigure(summary_, tolerance()) : messageFigure({}));
    ranking_->setMessage(summary_ ? rankingText(*summary_) : "");
    // With many methods the sentence would crowd out the figures.
    const QString verdict = summary_ ? toQt(summary_->verdict) : "";
    verdict_->setMessage(verdict.size() > 520 ? verdict.left(verdict.lastIndexOf(';', 500)) + "; …"
                                              : verdict);
    differences_->setVisible(!verdict.isEmpty());
    QStringList lines;
    for (const std::vector<std::string>& notes :
         {remarks_, summary_ ? summary_->notes : std::vector<std::string>()})
        for (const std::string& note : notes)
            lines << "⚠ " + toQt(note);
    notes_->setMessage(
        lines.mid(0, 3).join('\n') +
            (lines.size() > 3 ? QString("\n… and %1 more").arg(lines.size() - 3) : ""),
        Tone::Warning);
    notes_->setToolTip(plainTooltip(lines.join('\n')));
    showState();
}

void StudyWindow::showState()
{
    stop_->setVisible(!isFinished());
    stop_->setText(job_.isBusy() ? "Stop" : (needsConsent() ? "Allow it to run…" : "Run again"));
    watcher_.setRunning(job_.isBusy());
    const std::ptrdiff_t all = summary_ ? std::ssize(summary_->snapshot->problems) : 0;
    std::ptrdiff_t done = 0;
    for (std::ptrdiff_t i = 0; i < all; ++i)
        done += summary_->snapshot->cellsOf(i).empty() ? 0 : 1;
    if (isFinished())
        status_->setMessage(QString("%1 × %2 × %3 finished.")
                                .arg(counted(all, "problem"),
                                     counted(std::ssize(study().methods), "method"),
                                     counted(study().replications, "replication")),
                            Tone::Muted);
    else if (!summary_)
        status_->setMessage(job_.isBusy() ? "Preparing the study…" : "Nothing has been run.",
                            Tone::Muted);
    else
        status_->setMessage(QString("%1: the figures show %2 of %3.")
                                .arg(job_.isBusy() ? "Running" : "Stopped")
                                .arg(done)
                                .arg(counted(all, "problem")),
                            job_.isBusy() ? Tone::Muted : Tone::Warning);
}

void StudyWindow::showRunOfCell(const QPointF& point)
{
    const std::vector<Plot>& plots = grid_->parts().plots;
    if (!summary_ || plots.empty() || !plots[0].area.contains(point))
        return;
    const StudySnapshot& snapshot = *summary_->snapshot;
    const auto [method, problem] = gridCellAt(snapshot.study, plots[0], point);
    std::size_t replication = 0; // The first unsolved run, if there is one.
    if (const CellPointer& cell = snapshot.results.at(problem, method)) {
        const std::vector<FinishedRun>& runs = cell->runs;
        const auto failed = std::ranges::find_if(
            runs, [this](const FinishedRun& run) { return std::isnan(run.solvedAt[tolerance()]); });
        replication = failed == runs.end() ? 0 : failed - runs.begin();
    }
    Experiment shown = snapshot.asCase(problem);
    shown.views["convergence"] = {{"quantity", "gap"},
                                  {"tolerance", exactText(tolerancesOf(study())[tolerance()])}};
    host_.showRun(shown, document_.consent(), method, replication);
}

void StudyWindow::addMainWindowMethods()
{
    std::vector<Method> dropped;
    std::vector<Method> methods = comparisonOf(host_.experiment(), dropped).methods;
    std::ranges::copy(dropped, std::back_inserter(methods)); // This study's problems may suit them.
    leftOut_.clear();
    document_.takeConsent(host_.consent());
    document_.edit("Add methods", [&](Study& study) {
        for (Method method : methods) {
            if (!whyLeftOut(method, study).empty()) {
                leftOut_.push_back(method);
                continue;
            }
            const std::vector<std::string> names = methodNames(study.methods);
            if (std::ranges::count(study.methods, withoutLabels(method), withoutLabels) > 0)
                continue;
            method.name = std::ranges::count(names, method.name) > 0 ? "" : method.name;
            // The method keeps its colour from the main window, unless that is taken here.
            bool isFree = true;
            for (std::size_t i = 0; i < study.methods.size(); ++i)
                isFree = isFree && std::cmp_not_equal(styleOf(study.methods, i) + 1, method.style);
            isFree ? study.methods.push_back(method) : appendMethod(study.methods, method);
        }
    });
    updateRemarks();
    showResults();
}

Study StudyWindow::studyToSave() const
{
    Study saved = study();
    setShownTolerance(saved, tolerance());
    return saved;
}

DocumentText StudyWindow::capture() const
{
    return [this](const QString& folder) {
        return studyText(movedBetween(studyToSave(), document_.folder(), folder));
    };
}

bool StudyWindow::checkFinishedOrWarn()
{
    if (!isFinished())
        showFailure(this, "There are no results to export yet.", "The study has not finished.");
    return isFinished();
}

void StudyWindow::exportFigure(const QString& name, const QString& label,
                               Figure (*figure)(StudySummaryPointer, std::size_t))
{
    if (checkFinishedOrWarn())
        (new ExportDialog(
             {.name = name,
              .label = label,
              .figure = [drawn = figure(summary_, tolerance())] { return drawn; },
              .document = &document_,
              .panels = figure == profilesFigure ? profilePanels() : std::vector<Entry>()},
             this))
            ->open();
}

void StudyWindow::closeEvent(QCloseEvent* event)
{
    event->setAccepted(saver_.confirmDiscard());
}

} // namespace perturblab::ui

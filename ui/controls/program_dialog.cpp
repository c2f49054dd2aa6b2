#include "ui/controls/program_dialog.h"

#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "core/problem/command.h"
#include "core/problem/keys.h"
#include "ui/base/strings.h"
#include "ui/controls/command_line.h"
#include "ui/controls/consent.h"
#include "ui/controls/variable_table.h"
#include "ui/document/edits.h"
#include "ui/program/child_process.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QDir>
#include <QElapsedTimer>
#include <QFileDialog>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QProcess>
#include <QPushButton>
#include <QSpinBox>

namespace perturblab::ui {
namespace {

/// Measures once at the start. Each call of `report` gives the whole account so far: what was sent,
/// what came back, and how long it took.
void tryAtStart(const Problem& problem, const QString& folder, std::int64_t seed,
                const std::stop_token& stop, const std::function<void(const std::string&)>& report)
{
    const Vector x = startOf(problem);
    const std::string sent =
        concat("Ran: ", commandText(commandWordsFor(problem, seed, x)),
               isKeptRunning(problem) ? "\nSent the line: " + requestLine(seed, x) : "", "\n");
    report(sent + "Waiting for its answer…");
    const std::unique_ptr<ProgramCopy> copy = makeChildProcess(problem, toPath(folder), 1);
    const auto fail = [&](const std::string& cause) {
        return sent + failureText(problem, x, cause, copy->lastErrors());
    };
    QElapsedTimer clock;
    clock.start();
    std::string outcome;
    try {
        outcome =
            concat(sent, "Came back: ", copy->measure(seed, x, stop, [&](const std::string& cause) {
                report(fail(cause));
            }));
        outcome += copy->lastErrors().empty() ? "" : "\nIts stderr ends:\n" + copy->lastErrors();
    } catch (const std::runtime_error& error) {
        outcome = fail(error.what());
    }
    report(concat(outcome, "\nIt took ",
                  roundedText(static_cast<double>(clock.nsecsElapsed()) / 1e9, 2),
                  " s, including the program's start-up."));
    try {
        copy->finish(stop);
    } catch (const std::runtime_error& error) {
        report(fail(error.what()));
    }
}

} // namespace

ProgramDialog::ProgramDialog(ExperimentDocument& document, QWidget* parent)
    : QDialog(parent), document_(document),
      original_(hasTruth(document.experiment().problem) ? Problem()
                                                        : document.experiment().problem),
      command_(new QLineEdit(commandLineOf(original_.command))),
      variables_(new VariableTable(original_)),
      timeout_(new QLineEdit(original_.timeout ? toQt(exactText(*original_.timeout)) : "")),
      copies_(new QSpinBox), maximise_(new QCheckBox("Maximise it")), report_(new QPlainTextEdit)
{
    setWindowTitle("Your own program");
    setAttribute(Qt::WA_DeleteOnClose);
    command_->setObjectName("command");
    command_->setAccessibleName("Command");
    command_->setPlaceholderText("python3 simulate.py --gain={gain} --delay={delay}");
    timeout_->setObjectName("timeout");
    timeout_->setAccessibleName("Timeout, in seconds");
    timeout_->setPlaceholderText("none");
    timeout_->setFixedWidth(66);
    copies_->setAccessibleName("Copies at once");
    copies_->setRange(1, static_cast<int>(problemKey("copies").about.accepted.high));
    copies_->setValue(static_cast<int>(original_.copies));
    copies_->setToolTip(plainTooltip("How many copies of the program run at the same time"));
    auto* sharing = new Note("Copies must not write to the same file. Write {copy} in the command "
                             "to give each its number.",
                             Tone::Warning);
    sharing->setObjectName("sharing");
    maximise_->setChecked(original_.maximise);
    report_->setReadOnly(true);
    report_->setAccessibleName("What happened");
    report_->setPlaceholderText(
        "“Try once” runs the program at the start, and shows here what happened.");
    fault_->setObjectName("fault");

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    const QPushButton* once = buttons->addButton("Try once", QDialogButtonBox::ResetRole);
    QToolButton* browse = linkButton("Browse…", "Put a file's name into the command");
    QVBoxLayout* column = columnIn(this, 8, {14, 12, 14, 12});
    column->addLayout(rowOf({heading("Command"), command_, browse}, 8));
    column->addWidget(new Note(
        "Write a {name} where each variable's value goes, or {x} for all of them, and "
        "{seed} for the seed. The program must print the loss as its last line. Without these "
        "placeholders it is kept running: it reads lines SEED X1 … XP, and prints and "
        "flushes one line for each. The command is not run through a shell.",
        Tone::Muted));
    column->addWidget(variables_, 3);
    column->addLayout(rowOf({new QLabel("Timeout, s"), timeout_, new QLabel("Copies at once"),
                             copies_, nullptr, maximise_},
                            8));
    column->addWidget(sharing);
    sharing->setVisible(original_.copies > 1);
    column->addWidget(report_, 2);
    column->addWidget(fault_);
    column->addWidget(buttons);
    resize(680, 540);

    connect(command_, &QLineEdit::textEdited, this, [this](const QString& line) {
        std::vector<std::string> typed;
        for (const QString& word : QProcess::splitCommand(line))
            typed.push_back(word.toStdString());
        if (std::ranges::count(typed, "{x}") == 0)
            variables_->fillNames(namesInBraces(typed));
    });
    connect(browse, &QToolButton::clicked, this, &ProgramDialog::browse);
    connect(copies_, &QSpinBox::valueChanged, sharing,
            [sharing](int copies) { sharing->setVisible(copies > 1); });
    connect(once, &QPushButton::clicked, this, &ProgramDialog::tryOnce);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        if (const std::optional<Problem> given = typedProblem()) {
            document_.edit("Change the program",
                           [&](Experiment& experiment) { switchToCommand(experiment, *given); });
            if (original_.command.empty()) // Nothing is left of the experiment that the file holds.
                document_.forgetFile();
            accept();
        }
    });
}

void ProgramDialog::done(int result)
{
    job_.cancel();
    QDialog::done(result);
}

std::vector<std::string> ProgramDialog::words() const
{
    // Not every command from a file can be written as one line, so an untouched one is kept.
    if (command_->text() == commandLineOf(original_.command))
        return original_.command;
    return wordsOfCommandLine(command_->text());
}

std::optional<Problem> ProgramDialog::typedProblem()
{
    try {
        Problem given = original_;
        given.command = words();
        if (given.command.empty())
            throw InputError("", "Type the command that runs your program.");
        variables_->readInto(given);
        if (given.dimension != original_.dimension) {
            given.scatter.resize(given.scatter.size() == 1 ? 1 : 0);
            given.optimum.clear();
        }
        const std::string timeout = timeout_->text().trimmed().toStdString();
        given.timeout = timeout.empty()
                            ? std::nullopt
                            : std::optional(readNumber(timeout, {.key = "The timeout"}));
        given.maximise = maximise_->isChecked();
        given.copies = copies_->value();
        validate(Experiment{.replications = 1, .problem = given});
        if (original_.command.empty()) // The user has typed the whole command.
            document_.trust(given.command);
        fault_->setMessage({});
        return given;
    } catch (const InputError& error) {
        fault_->setMessage(toQt(error.what()), Tone::Error);
        return std::nullopt;
    }
}

void ProgramDialog::browse()
{
    const QString file =
        QFileDialog::getOpenFileName(this, "Choose the program", document_.folder());
    if (file.isEmpty())
        return;
    // Only the first file may decide the folder, since the words before it would depend on that.
    const bool isFirst = !command_->text().contains('.');
    const QString path =
        isFirst ? document_.pathForCommand(file) : QDir(document_.folder()).relativeFilePath(file);
    command_->insert(commandLineOf(command_->text().isEmpty() ? commandToRun(path)
                                                              : Command{path.toStdString()}) +
                     " ");
    command_->setFocus();
}

void ProgramDialog::tryOnce()
{
    const std::optional<Problem> given = typedProblem();
    if (!given || !confirmRunning(given->command, document_, this))
        return;
    job_.start([this, tried = *given, folder = document_.folder(),
                seed = seedFor(document_.experiment().seed, 0, 1)](
                   const std::stop_token& stop, const BackgroundJob::Post& post) {
        tryAtStart(tried, folder, seed, stop, [&](const std::string& text) {
            post([this, text] { report_->setPlainText(toQt(text)); });
        });
    });
}

} // namespace perturblab::ui

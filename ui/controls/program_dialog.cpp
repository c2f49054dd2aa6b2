#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "core/formula/words.h"
#include "core/problem/command.h"
#include "core/problem/keys.h"
#include "core/problem/kinds.h"
#include "core/problem/names.h"
#include "ui/base/background_job.h"
#include "ui/base/strings.h"
#include "ui/controls/command_line.h"
#include "ui/controls/consent.h"
#include "ui/controls/forms.h"
#include "ui/document/edits.h"
#include "ui/program/child_process.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDir>
#include <QElapsedTimer>
#include <QFileDialog>
#include <QHeaderView>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QProcess>
#include <QPushButton>
#include <QSpinBox>
#include <QTableWidget>

namespace perturblab::ui {
namespace {

struct NumberColumn {
    const char* heading;
    Vector Problem::*member;
    double whenEmpty;
};

const std::array<NumberColumn, 4> numberColumns{{{"Start", &Problem::start, undefined},
                                                 {"Lower", &Problem::lower, -infinity},
                                                 {"Upper", &Problem::upper, infinity},
                                                 {"Scale", &Problem::scale, 1}}};

constexpr int kindColumn = numberColumns.size() + 1;
/// A cell keeps here the text that the table gave it. If it still shows that, it is not the user's.
constexpr int automaticTextRole = Qt::UserRole;

/// A table of a program's variables, with a row for each one's name, start, bounds, scale and kind.
/// The last row is always empty, for adding a variable.
class VariableTable : public QTableWidget {
public:
    explicit VariableTable(const Problem& problem) : QTableWidget(0, kindColumn + 1)
    {
        setAccessibleName("Variables");
        const auto put = [&](int row, int column, const QString& text) {
            if (problem.command.empty())
                setAutomatic(row, column, text);
            else
                setItem(row, column, new QTableWidgetItem(text));
        };
        QStringList headings{"Name"};
        for (int row = 0; row < problem.dimension; ++row) {
            addBlankRow();
            put(row, 0, toQt(variableName(problem, row)));
            kindBox(row)->setCurrentIndex(static_cast<int>(kindOf(problem, row)));
            kindBox(row)->setEnabled(true);
        }
        addBlankRow();
        for (const auto& [heading, member, whenEmpty] : numberColumns) {
            const Vector values =
                member == &Problem::start
                    ? startOf(problem)
                    : perCoordinate(problem.*member, problem.dimension, whenEmpty);
            for (int row = 0; row < problem.dimension; ++row)
                put(row, static_cast<int>(headings.size()),
                    values[row] == whenEmpty ? "" : toQt(exactText(values[row])));
            headings << heading;
        }
        headings << "Kind";
        setHorizontalHeaderLabels(headings);
        horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
        horizontalHeader()->setSectionResizeMode(kindColumn, QHeaderView::ResizeToContents);
        horizontalHeader()->setBackgroundRole(QPalette::Base);
        verticalHeader()->hide();
        setEditTriggers(AllEditTriggers);
        setSelectionMode(SingleSelection);
        connect(this, &QTableWidget::itemChanged, this, [this](const QTableWidgetItem* changed) {
            kindBox(changed->row())->setEnabled(!isBlank(changed->row()));
            if (!isBlank(rowCount() - 1))
                addBlankRow();
        });
    }

    /// Gives each of these names a row. What the user has typed or saved is never removed.
    void fillNames(const std::vector<std::string>& names)
    {
        // {x1} and the like stand for a row by its place, so rows must not be moved or renamed.
        if (names.empty() || std::ranges::any_of(names, isNumberedVariable))
            return;
        QStringList missing;
        for (const std::string& name : names)
            missing << toQt(name);
        QList<int> spareRows;
        for (int row = 0; row + 1 < rowCount(); ++row)
            if (missing.removeAll(cell(row, 0)) == 0 && isAutomatic(row, 0))
                spareRows << row;
        for (const QString& name : std::as_const(missing)) {
            const int row = spareRows.empty() ? rowCount() - 1 : spareRows.takeFirst();
            if (isBlank(row))
                setAutomatic(row, 1, "1");
            setAutomatic(row, 0, name);
        }
        while (!spareRows.empty())
            if (const int row = spareRows.takeLast(); isUntouched(row))
                removeRow(row);
    }

    /// Sets the problem's dimension, names, start, bounds, scale and kinds. Throws InputError.
    void readInto(Problem& problem)
    {
        if (QWidget* editor = indexWidget(currentIndex());
            editor != nullptr && currentColumn() != kindColumn) // A cell is still being edited.
            commitData(editor);
        problem.names.clear();
        for (const NumberColumn& column : numberColumns)
            (problem.*column.member).clear();
        std::vector<VariableKind> kinds;
        bool isNamed = false;
        for (int row = 0; row < rowCount(); ++row) {
            if (isBlank(row))
                continue;
            const std::string numbered = concat("x", problem.names.size() + 1);
            const std::string name = cell(row, 0).isEmpty() ? numbered : cell(row, 0).toStdString();
            problem.names.push_back(name);
            isNamed = isNamed || name != numbered;
            kinds.push_back(static_cast<VariableKind>(kindBox(row)->currentIndex()));
            int place = 0;
            for (const auto& [heading, member, whenEmpty] : numberColumns) {
                const std::string typed = cell(row, ++place).toStdString();
                if (typed.empty() && std::isnan(whenEmpty))
                    throw InputError(
                        "", concat(inQuotes(name),
                                   " needs a start. To remove a variable, empty its row."));
                (problem.*member)
                    .push_back(typed.empty()
                                   ? whenEmpty
                                   : readNumber(typed, {.key = concat(heading, " of ", name)}));
            }
        }
        if (problem.names.empty())
            throw InputError("", "Give at least one variable.");
        problem.dimension = std::ssize(problem.names);
        problem.kinds.clear();
        for (std::size_t i = 0; i < kinds.size(); ++i)
            setKind(problem, i, kinds[i]);
        if (!isNamed)
            problem.names.clear();
        for (const NumberColumn& column : numberColumns)
            if (std::ranges::count(problem.*column.member, column.whenEmpty) == problem.dimension)
                (problem.*column.member).clear();
    }

private:
    void addBlankRow()
    {
        insertRow(rowCount());
        auto* kinds = new QComboBox;
        kinds->setAccessibleName("Kind");
        kinds->setEnabled(false);
        for (const Entry& kind : kindCatalogue()) {
            kinds->addItem(toQt(kind.label));
            kinds->setItemData(kinds->count() - 1, toQt(kind.summary), Qt::ToolTipRole);
        }
        setCellWidget(rowCount() - 1, kindColumn, kinds);
    }

    void setAutomatic(int row, int column, const QString& text)
    {
        auto* made = new QTableWidgetItem(text);
        made->setData(automaticTextRole, text);
        setItem(row, column, made);
    }

    bool isAutomatic(int row, int column) const
    {
        return cell(row, column).isEmpty() ||
               item(row, column)->data(automaticTextRole) == cell(row, column);
    }

    bool isUntouched(int row) const
    {
        for (int column = 0; column < kindColumn; ++column)
            if (!isAutomatic(row, column))
                return false;
        return kindBox(row)->currentIndex() == 0;
    }

    QComboBox* kindBox(int row) const
    {
        return static_cast<QComboBox*>(cellWidget(row, kindColumn));
    }

    QString cell(int row, int column) const
    {
        return item(row, column) == nullptr ? "" : item(row, column)->text().trimmed();
    }

    bool isBlank(int row) const
    {
        return (cell(row, 0) + cell(row, 1) + cell(row, 2) + cell(row, 3) + cell(row, 4)).isEmpty();
    }
};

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

class ProgramDialog : public Dialog {
public:
    ProgramDialog(ExperimentDocument& document, QWidget* parent)
        : Dialog("Your own program", QDialogButtonBox::Ok | QDialogButtonBox::Cancel, parent),
          document_(document),
          original_(hasTruth(document.experiment().problem) ? Problem()
                                                            : document.experiment().problem),
          command_(new QLineEdit(commandLineOf(original_.command))),
          variables_(new VariableTable(original_)),
          timeout_(new QLineEdit(original_.timeout ? toQt(exactText(*original_.timeout)) : ""))
    {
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
        auto* sharing =
            new Note("Copies must not write to the same file. Write {copy} in the command "
                     "to give each its number.",
                     Tone::Warning);
        sharing->setObjectName("sharing");
        maximise_->setChecked(original_.maximise);
        report_->setReadOnly(true);
        report_->setAccessibleName("What happened");
        report_->setPlaceholderText(
            "“Try once” runs the program at the start, and shows here what happened.");
        fault_->setObjectName("fault");

        const QPushButton* once = buttons()->addButton("Try once", QDialogButtonBox::ResetRole);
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
        column->addWidget(buttons());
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
        connect(buttons(), &QDialogButtonBox::accepted, this, [this] {
            if (const std::optional<Problem> given = typedProblem()) {
                document_.edit("Change the program", [&](Experiment& experiment) {
                    switchToCommand(experiment, *given);
                });
                if (original_.command
                        .empty()) // Nothing is left of the experiment that the file holds.
                    document_.forgetFile();
                accept();
            }
        });
    }

    void done(int result) override
    {
        job_.cancel();
        QDialog::done(result);
    }

private:
    /// The problem as typed. If it is invalid, this shows why and returns nothing.
    std::optional<Problem> typedProblem()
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
            given.timeout = numberUnlessEmpty(*timeout_, {.key = "The timeout"});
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

    std::vector<std::string> words() const
    {
        // Not every command from a file can be written as one line, so an untouched one is kept.
        if (command_->text() == commandLineOf(original_.command))
            return original_.command;
        return wordsOfCommandLine(command_->text());
    }

    void browse()
    {
        const QString file =
            QFileDialog::getOpenFileName(this, "Choose the program", document_.folder());
        if (file.isEmpty())
            return;
        // Only the first file may decide the folder, since the words before it would depend on
        // that.
        const bool isFirst = !command_->text().contains('.');
        const QString path = isFirst ? document_.pathForCommand(file)
                                     : QDir(document_.folder()).relativeFilePath(file);
        command_->insert(commandLineOf(command_->text().isEmpty() ? commandToRun(path)
                                                                  : Command{path.toStdString()}) +
                         " ");
        command_->setFocus();
    }

    void tryOnce()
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

    ExperimentDocument& document_;
    Problem original_;
    QLineEdit* command_;
    VariableTable* variables_;
    QLineEdit* timeout_;
    QSpinBox* copies_ = new QSpinBox;
    QCheckBox* maximise_ = new QCheckBox("Maximise it");
    QPlainTextEdit* report_ = new QPlainTextEdit;
    Note* fault_ = new Note;
    BackgroundJob job_{this};
};

} // namespace

void openProgramDialog(ExperimentDocument& document, QWidget* parent)
{
    (new ProgramDialog(document, parent))->open();
}

} // namespace perturblab::ui

#include "core/engine/validation.h"
#include "core/io/text_file.h"
#include "core/method/algorithm.h"
#include "core/sequence/conditions.h"
#include "core/table/table_text.h"
#include "ui/base/background_job.h"
#include "ui/base/strings.h"
#include "ui/controls/forms.h"

#include <QButtonGroup>
#include <QFileDialog>
#include <QFontDatabase>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QRadioButton>
#include <QRegularExpression>

namespace perturblab::ui {
namespace {

/// How to read a table of 0s and 1s, or of 1s and 2s. These are the ids of the radio buttons.
enum LevelReading : std::int8_t { Undecided = -1, AsNumbers, AsSigns };

struct TableReport {
    Method method;
    QStringList levels;  ///< Such as "0 and 1", for each table that may be an orthogonal array.
    QStringList columns; ///< A line for each table.
    QString text;
    Tone tone = Tone::Good;
};

/// The first seven names and the last, each cut to 24 characters.
QString shortList(const std::vector<std::string>& names)
{
    QStringList shown;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (const QString name = toQt(names[i]); i < 7 || i + 1 == names.size())
            shown << (name.size() > 24 ? name.left(23) + "…" : name);
        else if (i == 7)
            shown << "…";
    }
    return shown.join(", ");
}

QString columnsNote(const TableReading& reading)
{
    return "taken: " + shortList(reading.taken) + ". Left out: " +
           (reading.leftOut.empty() ? QString("none") : shortList(reading.leftOut)) + ".";
}

TableReport checkTables(Method method, std::int64_t dimension, const QString& probes,
                        const QString& moves, int levelReading, const std::stop_token& stop)
{
    TableReport report;
    method = withTablesFor(method, dimension);
    const bool hasMoves = algorithmOf(method).rule == MoveRule::OwnTable;
    const auto read = [&](const QString& text, const std::string& name, TablePart part) {
        TableReading reading = readTable(text.toStdString(), name, part);
        report.columns << (hasMoves ? "Columns of the " + toQt(name) + " " : QString("Columns ")) +
                              columnsNote(reading);
        if (const std::optional<int> lower = lowerLevel(reading.rows))
            report.levels << QString("%1 and %2").arg(*lower).arg(*lower + 1);
        report.levels.removeDuplicates();
        return levelReading == AsSigns ? levelsAsSigns(std::move(reading.rows))
                                       : std::move(reading.rows);
    };
    try {
        method.rows = read(probes, "probes", TablePart::Probes);
        if (hasMoves)
            method.moveRows = read(moves, "moves", TablePart::Moves);
        if (levelReading == Undecided && !report.levels.isEmpty())
            throw InputError("", "This table can be read in two ways. Choose one above.");
        validateDirections(method, dimension, "");
    } catch (const InputError& error) {
        return {method, report.levels, report.columns,
                toQt(error.what())
                    .replace(QRegularExpression("^(probes|moves):(\\d+):"), "Line \\2 of the \\1:"),
                Tone::Error};
    }
    QStringList lines{counted(std::ssize(method.rows), "direction") + " in " +
                      counted(dimension, "dimension")};
    if (std::ssize(method.rows[0]) > dimension)
        lines[0] += QString(": the first %1 of the %2 columns are used")
                        .arg(dimension)
                        .arg(method.rows[0].size());
    const DirectionScheme scheme = makeDirectionScheme(
        method, *findIn(algorithmCatalogue(), method.algorithm)->rule, dimension);
    for (const ConditionCheck& verdict :
         conditionChecks(computeConditions(scheme, stop), method.measurements == 1)) {
        if (!verdict.needed)
            continue;
        lines << toQt(verdict.marked());
        report.tone = verdict.holds ? report.tone : Tone::Warning;
    }
    return {method, report.levels, report.columns, lines.join('\n'), report.tone};
}

class TableDialog : public Dialog {
public:
    TableDialog(ExperimentDocument& document, QWidget* parent)
        : Dialog("Your own sequence", QDialogButtonBox::Ok | QDialogButtonBox::Cancel, parent),
          document_(document), editedMethod_(withTablesFor(*document.selectedMethod(),
                                                           document.experiment().problem.dimension))
    {
        accept_ = buttons()->button(QDialogButtonBox::Ok);
        QHBoxLayout* editors = rowOf({}, 12);
        QVBoxLayout* column = columnIn(this, 8, {14, 12, 14, 12});
        column->addWidget(new Note("One direction to a row. Type numbers or signs, or paste from a "
                                   "spreadsheet, a design tool, NumPy, R or MATLAB.",
                                   Tone::Muted));
        column->addLayout(editors, 1);
        column->addWidget(columns_);
        for (const LevelReading reading : {AsNumbers, AsSigns}) {
            auto* button = new QRadioButton;
            levelReading_.addButton(button, reading);
            column->addWidget(button);
            button->hide();
        }
        column->addWidget(verdict_);
        column->addWidget(buttons());
        columns_->setObjectName("columns");
        verdict_->setObjectName("verdict");
        verdict_->setMinimumHeight(5 * fontMetrics().lineSpacing());
        verdict_->setAlignment(Qt::AlignTop);
        // The method's present table has been read already, so its entries are numbers.
        levelReading_.button(AsNumbers)->setChecked(mayBeLevelCodes(editedMethod_.rows) ||
                                                    mayBeLevelCodes(editedMethod_.moveRows));
        probes_ = addEditor(editors, "Probes r", editedMethod_.rows);
        if (algorithmOf(editedMethod_).rule == MoveRule::OwnTable)
            moves_ = addEditor(editors, "Moves d", editedMethod_.moveRows);
        probes_->setFocus();
        probes_->selectAll();
        resize(moves_ == nullptr ? 620 : 860, 500);

        connect(&levelReading_, &QButtonGroup::idClicked, this, &TableDialog::check);
        connect(buttons(), &QDialogButtonBox::accepted, this, [this] {
            document_.editSelected("Edit the table", [this](Method& method) {
                // Of tables for several dimensions, only the present one is edited.
                const std::int64_t p = document_.experiment().problem.dimension;
                (method.rowsByDimension.empty() ? method.rows : method.rowsByDimension[p]) =
                    editedMethod_.rows;
                (method.moveRowsByDimension.empty() ? method.moveRows
                                                    : method.moveRowsByDimension[p]) =
                    editedMethod_.moveRows;
            });
            accept();
        });
        check();
    }

private:
    QPlainTextEdit* addEditor(QBoxLayout* row, const QString& title, const Table& table)
    {
        auto* editor = new QPlainTextEdit(toQt(tableText(table)));
        editor->setAccessibleName(title);
        editor->setLineWrapMode(QPlainTextEdit::NoWrap);
        editor->setTabChangesFocus(true);
        editor->setTabStopDistance(72);
        editor->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
        QToolButton* import =
            linkButton("Import a file…", "Read the " + title + " from a CSV file");
        auto* side = new QVBoxLayout;
        side->addLayout(rowOf({heading(title), nullptr, import}));
        side->addWidget(editor);
        row->addLayout(side);
        connect(import, &QToolButton::clicked, this, [this, editor] { importInto(editor); });
        connect(editor, &QPlainTextEdit::textChanged, this, &TableDialog::check);
        return editor;
    }

    void importInto(QPlainTextEdit* editor)
    {
        const QString file = QFileDialog::getOpenFileName(
            this, "Import a table", {}, "Tables (*.csv *.tsv *.txt);;All files (*)");
        if (file.isEmpty())
            return;
        // The text is inserted as it is, so that its headings show and a faulty line can be
        // corrected.
        try {
            const std::string table = readTextFile(toPath(file));
            if (!isUtf8(table)) // The editor could not tell a garbled row from a title.
                parseTable(table, file.toStdString());
            editor->selectAll();
            editor->insertPlainText(toQt(table));
            editor->moveCursor(QTextCursor::Start);
        } catch (const std::exception& error) {
            showFailure(this, "The table could not be read.", toQt(error.what()));
        }
    }

    /// `levels` is such as "0 and 1", or empty if the tables have only one reading.
    void offerLevelReadings(const QString& levels)
    {
        levelReading_.button(AsNumbers)->setText("Use " + levels + " as they are");
        levelReading_.button(AsSigns)->setText("Read " + levels +
                                               " as −1 and +1, as in an orthogonal array");
        for (QAbstractButton* button : levelReading_.buttons())
            button->setVisible(!levels.isEmpty());
    }

    void check()
    {
        accept_->setEnabled(false);
        job_.start([this, method = *document_.selectedMethod(),
                    dimension = document_.experiment().problem.dimension,
                    probes = probes_->toPlainText(),
                    moves = moves_ == nullptr ? QString() : moves_->toPlainText(),
                    levelReading = levelReading_.checkedId()](const std::stop_token& stop,
                                                              const BackgroundJob::Post& post) {
            post(
                [this, report = checkTables(method, dimension, probes, moves, levelReading, stop)] {
                    editedMethod_ = report.method;
                    columns_->setMessage(report.columns.join('\n'));
                    offerLevelReadings(report.levels.join(", or "));
                    verdict_->setMessage(report.text, report.tone);
                    accept_->setEnabled(report.tone != Tone::Error);
                });
        });
    }

    ExperimentDocument& document_;
    Method editedMethod_; ///< The method with the tables that were last checked.
    QPlainTextEdit* probes_;
    QPlainTextEdit* moves_ = nullptr;
    QButtonGroup levelReading_;
    Note* columns_ = new Note;
    Note* verdict_ = new Note;
    QPushButton* accept_;
    BackgroundJob job_{this};
};

} // namespace

void openTableDialog(ExperimentDocument& document, QWidget* parent)
{
    (new TableDialog(document, parent))->open();
}

} // namespace perturblab::ui

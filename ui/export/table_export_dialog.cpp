#include "ui/export/table_export_dialog.h"

#include "ui/base/strings.h"
#include "ui/files/destination.h"

#include <QCheckBox>
#include <QClipboard>
#include <QGuiApplication>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSpinBox>

namespace perturblab::ui {

TableExportDialog::TableExportDialog(ResultTable table, const TableFormat& format,
                                     const QString& stem, QWidget* parent)
    : Dialog("Export as " + toQt(format.entry.label), QDialogButtonBox::Close, parent),
      table_(std::move(table)), format_(format), digits_(new QSpinBox),
      fillsPage_(new QCheckBox("As wide as a page")), text_(new QPlainTextEdit)
{
    digits_->setRange(static_cast<int>(tableDigits.low), static_cast<int>(tableDigits.high));
    digits_->setValue(TableStyle().digits);
    digits_->setAccessibleName("Digits");
    digits_->setEnabled(table_.rows.empty() || table_.rows[0].texts.empty());
    fillsPage_->setToolTip(plainTooltip("Otherwise it fits one column of a two-column article"));
    text_->setReadOnly(true);
    text_->setLineWrapMode(QPlainTextEdit::NoWrap);
    text_->setAccessibleName("The table");

    auto* choices = new QWidget;
    QVBoxLayout* side = columnIn(choices, 5);
    side->addWidget(heading("Columns"));
    for (const ResultTable::Column& column : table_.columns) {
        side->addWidget(columns_.emplace_back(new QCheckBox(plainMenuText(toQt(column.heading)))));
        connect(columns_.back(), &QCheckBox::clicked, this, [this](bool isTicked) {
            columnsAreChosen_ = true;
            if (!isTicked && chosenStyle().columns.empty()) // A table needs one column.
                columns_[0]->setChecked(true);
            showText();
        });
    }
    side->addSpacing(6);
    side->addLayout(rowOf({new QLabel("Digits"), digits_, nullptr}));
    side->addWidget(fillsPage_);
    side->addStretch();
    fillsPage_->setVisible(format.entry.name == "tex");
    auto* scroller = new QScrollArea;
    scroller->setWidget(choices);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFixedWidth(190);

    const QPushButton* copy = buttons()->addButton("Copy", QDialogButtonBox::ActionRole);
    QPushButton* save = buttons()->addButton("Save…", QDialogButtonBox::AcceptRole);
    QVBoxLayout* column = columnIn(this, 10, {14, 14, 14, 12});
    column->addLayout(rowOf({scroller, text_}, 12), 1);
    column->addWidget(buttons());
    save->setDefault(true); // This has no effect until the button is in the dialog.
    resize(940, 420);

    connect(digits_, &QSpinBox::valueChanged, this, &TableExportDialog::tickDefaultColumns);
    connect(fillsPage_, &QCheckBox::toggled, this, &TableExportDialog::tickDefaultColumns);
    connect(copy, &QPushButton::clicked, this, [this] {
        QGuiApplication::clipboard()->setText(text_->toPlainText());
        accept();
    });
    connect(buttons(), &QDialogButtonBox::accepted, this,
            [this, name = stem + "." + toQt(format.entry.name)] {
                QWidget* window = parentWidget();
                const std::string text = format_.write(table_, chosenStyle());
                accept();
                if (const QString file = askWhereToSave(window, name); !file.isEmpty())
                    writeFiles(window, "Writing…", file, [&](FileSet& files, const TaskControl&) {
                        files.add(toPath(file), text);
                    });
            });
    tickDefaultColumns();
}

TableStyle TableExportDialog::chosenStyle() const
{
    TableStyle chosen{.digits = digits_->value(), .fillsPage = fillsPage_->isChecked()};
    for (std::size_t i = 0; i < columns_.size(); ++i)
        if (columns_[i]->isChecked())
            chosen.columns.push_back(table_.columns[i].key);
    return chosen;
}

/// Until the user picks columns, they follow the room that there is.
void TableExportDialog::tickDefaultColumns()
{
    const std::vector<std::string> fitting = columnsThatFit(table_, chosenStyle());
    for (std::size_t i = 0; i < columns_.size() && !columnsAreChosen_; ++i)
        columns_[i]->setChecked(fillsPage_->isHidden() ||
                                std::ranges::count(fitting, table_.columns[i].key) > 0);
    showText();
}

void TableExportDialog::showText()
{
    text_->setPlainText(toQt(format_.write(table_, chosenStyle())));
}

} // namespace perturblab::ui

#include "ui/controls/consent.h"

#include "core/problem/command.h"
#include "core/problem/truth.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QDir>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QPushButton>

namespace perturblab::ui {

bool confirmRunning(const std::vector<std::string>& command, ExperimentDocument& document,
                    QWidget* parent)
{
    if (document.trusts(command))
        return true;
    const QString folder = document.folder();
    const QString text = toQt(commandText(command));
    QDialog dialog(parent);
    dialog.setWindowTitle("Run this command?");
    auto* words = new QPlainTextEdit(text);
    words->setReadOnly(true);
    words->setAccessibleName("The command");
    words->setWordWrapMode(QTextOption::WrapAnywhere);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton("Run it", QDialogButtonBox::AcceptRole)->setAutoDefault(false);
    buttons->button(QDialogButtonBox::Cancel)->setDefault(true);
    QVBoxLayout* column = columnIn(&dialog, 10, {16, 14, 16, 12});
    column->addWidget(new Note("This command can do anything that you can do on this computer. Run "
                               "it only if you trust it."));
    column->addWidget(words);
    column->addWidget(new Note(counted(text.size(), "character") + ", to be run in " +
                                   QDir::toNativeSeparators(QDir(folder).absolutePath()),
                               Tone::Muted));
    column->addWidget(buttons);
    dialog.resize(600, 240);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    if (dialog.exec() != QDialog::Accepted || document.folder() != folder)
        return false;
    document.trust(command);
    return true;
}

bool confirmChangeOfFolder(const QString& file, const ExperimentDocument& document, QWidget* parent)
{
    const QDir present(document.folder());
    if (hasTruth(document.experiment().problem) || present == QFileInfo(file).dir())
        return true;
    QMessageBox box(
        QMessageBox::Warning, "Perturblab",
        "A command runs in its experiment's folder. Saved elsewhere, it may not find its "
        "files, and what it has measured will not be shown.\n\nTo keep both, save it in " +
            QDir::toNativeSeparators(present.absolutePath()) + ".",
        QMessageBox::Save | QMessageBox::Cancel, parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(QMessageBox::Cancel);
    return box.exec() == QMessageBox::Save;
}

} // namespace perturblab::ui

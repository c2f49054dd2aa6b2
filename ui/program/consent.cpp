#include "ui/program/consent.h"

#include "core/program/command.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QDir>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QPushButton>

namespace perturblab::ui {

bool mayRun(const std::vector<std::string>& command, Document& document, QWidget* parent)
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
    column->addWidget(new Note(
        "This command can do all that you can on this computer. Run it only if you trust it."));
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

bool mayMoveTo(const QString& file, const Document& document, QWidget* parent)
{
    for (const std::string& word : document.experiment().problem.command) {
        const QFileInfo here(QDir(document.folder()), toQt(word));
        if (!here.isFile() || here == QFileInfo(QFileInfo(file).dir(), toQt(word)))
            continue;
        QMessageBox box(QMessageBox::Warning, "Perturblab",
                        QString("The command runs in the experiment's folder. Saved there, it will "
                                "no longer find %1, nor show what it has measured.\n\nTo keep "
                                "both, save it in %2.")
                            .arg(here.absoluteFilePath(), QDir(document.folder()).absolutePath()),
                        QMessageBox::Save | QMessageBox::Cancel, parent);
        box.setTextFormat(Qt::PlainText);
        box.setDefaultButton(QMessageBox::Cancel);
        return box.exec() == QMessageBox::Save;
    }
    return true;
}

} // namespace perturblab::ui

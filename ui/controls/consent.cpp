#include "ui/controls/consent.h"

#include "core/method/outside.h"
#include "core/problem/command.h"
#include "core/problem/truth.h"
#include "core/program/command_files.h"
#include "ui/base/strings.h"
#include "ui/base/widgets.h"

#include <QDir>
#include <QPlainTextEdit>
#include <QPushButton>

namespace perturblab::ui {

bool confirmRunning(const Command& command, Document& document, QWidget* parent)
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

bool confirmRunningMethods(const std::vector<Method>& methods, Document& document, QWidget* parent)
{
    return std::ranges::all_of(outsideCommandsOf(methods), [&](const Command& command) {
        return confirmRunning(command, document, parent);
    });
}

bool confirmChangeOfFolder(const QString& file, const Document& document, QWidget* parent)
{
    const QString folder = QFileInfo(file).absolutePath();
    const std::filesystem::path from = toPath(document.folder());
    const std::filesystem::path to = toPath(folder);
    const bool wouldRewrite = std::ranges::any_of(document.commands(), [&](const Command& command) {
        return commandMoved(command, from, to) != command;
    });
    if (document.isLocked() && document.folder() != folder &&
        (wouldRewrite || QDir(document.folder()) != QDir(folder))) {
        showFailure(parent, "The experiment was not saved.",
                    "Its log cannot move to another folder while the program is measuring. Pause "
                    "or stop it first.");
        return false;
    }
    std::vector<std::string> missing;
    for (const Command& command : document.commands())
        std::ranges::copy(namesLacking(fingerprintsOf(command, from),
                                       fingerprintsOf(commandMoved(command, from, to), to)),
                          std::back_inserter(missing));
    if (missing.empty())
        return true;
    return confirmSavingDespite(
        parent, "A command runs in the folder that you save into, and that one does not have " +
                    toQt(joined(missing, ", ")) +
                    ". The program cannot run there until you copy its files.");
}

} // namespace perturblab::ui

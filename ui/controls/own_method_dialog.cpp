#include "ui/controls/own_method_dialog.h"

#include "core/base/text.h"
#include "core/method/outside.h"
#include "ui/base/strings.h"
#include "ui/controls/command_line.h"
#include "ui/controls/consent.h"
#include "ui/controls/field.h"
#include "ui/files/destination.h"

#include <QDesktopServices>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>
#include <QUrl>

namespace perturblab::ui {

OwnMethodDialog::OwnMethodDialog(Document& document, Method method,
                                 std::function<void(const Method&)> take, QWidget* parent)
    : Dialog("Your own method", QDialogButtonBox::Cancel, parent), document_(document),
      method_(std::move(method)), take_(std::move(take)),
      command_(new QLineEdit(commandLineOf(method_.command))),
      timeout_(new QLineEdit(method_.timeout ? toQt(exactText(*method_.timeout)) : ""))
{
    method_.algorithm = outsideProgram().entry.name;
    command_->setObjectName("command");
    command_->setAccessibleName("Command");
    command_->setPlaceholderText("python3 my_method.py");
    timeout_->setObjectName("timeout");
    timeout_->setAccessibleName("Timeout, in seconds");
    timeout_->setPlaceholderText(toQt(exactText(defaultOutsideTimeout)));
    timeout_->setFixedWidth(70);
    fault_->setObjectName("fault");
    auto* write = new QPushButton("Write a new script…");
    auto* choose = new QPushButton("Choose a script…");
    QPushButton* go = buttons()->addButton("Run it", QDialogButtonBox::AcceptRole);
    for (QPushButton* button : {write, choose})
        button->setAutoDefault(false);

    auto* form = new QFormLayout;
    form->addRow("Command", command_);
    form->addRow("Timeout, s",
                 rowOf({timeout_, new Note("for asking for its next point", Tone::Muted)}));
    QVBoxLayout* column = columnIn(this, 10, {16, 14, 16, 12});
    column->addWidget(new Note("A new script is a short SPSA in plain Python, for you to change. "
                               "It opens in your editor, and runs again whenever you save it."));
    column->addLayout(rowOf({write, choose, nullptr}, 8));
    column->addLayout(form);
    column->addWidget(folder_);
    showFolder();
    column->addWidget(fault_);
    column->addStretch();
    column->addWidget(buttons());
    go->setDefault(true); // This has no effect until the button is in the dialog.
    resize(560, 250);

    connect(write, &QPushButton::clicked, this, &OwnMethodDialog::writeTemplate);
    connect(choose, &QPushButton::clicked, this, &OwnMethodDialog::chooseScript);
    connect(buttons(), &QDialogButtonBox::accepted, this, &OwnMethodDialog::takeCommand);
}

void OwnMethodDialog::writeTemplate()
{
    const QString suggested = "my_method.py";
    const QString file = askWhereToSave(this, document_.folder().isEmpty()
                                                  ? suggested
                                                  : QDir(document_.folder()).filePath(suggested));
    if (file.isEmpty())
        return;
    try {
        QFile original(":/my_method.py");
        if (!original.open(QIODevice::ReadOnly))
            throw std::runtime_error("This build of Perturblab lacks the template.");
        reportWritten(this, file, saveDocument(file, original.readAll().toStdString(), false));
    } catch (const std::exception& error) {
        fault_->setMessage(toQt(error.what()), Tone::Error);
        return;
    }
    showScript(file);
    takeCommand();
    openScriptOf(commandToRun(file), {}, parentWidget());
}

void OwnMethodDialog::chooseScript()
{
    if (const QString file =
            QFileDialog::getOpenFileName(this, "Choose the script", document_.folder());
        !file.isEmpty())
        showScript(file);
}

void OwnMethodDialog::showScript(const QString& file)
{
    command_->setText(commandLineOf(commandToRun(document_.pathForCommand(file))));
    showFolder();
    command_->setFocus();
}

void OwnMethodDialog::showFolder()
{
    folder_->setMessage("It runs in " +
                            QDir::toNativeSeparators(QDir(document_.folder()).absolutePath()) +
                            ", and can do anything that you can do on this computer.",
                        Tone::Muted);
}

void OwnMethodDialog::takeCommand()
{
    try {
        // A command from a file may hide words beyond the end of the box, so it needs consent.
        const bool isTyped = command_->text() != commandLineOf(method_.command);
        const bool isAllOwn = method_.command.empty() || document_.trusts(method_.command);
        Method given = method_;
        if (isTyped)
            given.command = wordsOfCommandLine(command_->text());
        if (given.command.empty())
            throw InputError("", "Write a new script, choose one, or type a command.");
        const Parameter& about = std::ranges::find_if(methodKeys(), [](const MethodKey& key) {
                                     return key.about.key == "timeout";
                                 })->about;
        given.timeout = numberUnlessEmpty(*timeout_, about);
        if (isAllOwn)
            document_.trust(given.command);
        else if (!confirmRunning(given.command, document_, this))
            return;
        take_(given);
        accept();
    } catch (const InputError& error) {
        fault_->setMessage(toQt(error.what()), Tone::Error);
    }
}

void openScriptOf(const Command& command, const QString& folder, QWidget* window)
{
    // Only a known kind of script is opened, since the desktop would run a program.
    for (const std::string& word : command) {
        const QString file = QDir(folder).absoluteFilePath(toQt(word));
        if (commandToRun(file).size() < 2 || !QFileInfo(file).isFile())
            continue;
        if (!QDesktopServices::openUrl(QUrl::fromLocalFile(file)))
            showFailure(window, "No editor could be started.",
                        "Open " + QDir::toNativeSeparators(file) + " in any text editor.");
        return;
    }
    showFailure(window, "There is no script to open.", "The command names no script that exists.");
}

} // namespace perturblab::ui

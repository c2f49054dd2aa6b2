#pragma once

#include "ui/base/widgets.h"
#include "ui/document/document.h"

class QLineEdit;

namespace perturblab::ui {

/// Asks for the command of a user's own method. It can pick a script, or write one from a template.
class OwnMethodDialog : public Dialog {
public:
    /// `take` gets the method with the command and the timeout that the user has given. The
    /// document then trusts that command.
    OwnMethodDialog(Document& document, Method method, std::function<void(const Method&)> take,
                    QWidget* parent);

private:
    void writeTemplate();
    void chooseScript();
    void showScript(const QString& file);
    void showFolder();
    void takeCommand();

    Document& document_;
    Method method_;
    std::function<void(const Method&)> take_;
    QLineEdit* command_;
    QLineEdit* timeout_;
    Note* folder_ = new Note;
    Note* fault_ = new Note;
};

/// Opens the script that the command names in the user's editor, or says why it cannot.
void openScriptOf(const Command& command, const QString& folder, QWidget* window);

} // namespace perturblab::ui

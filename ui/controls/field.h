// The rows of the control panel. Each reads the document when it changes, and writes to it.
#pragma once

#include "core/base/catalogue.h"
#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"
#include "ui/figure/axis.h"

#include <QTimer>

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace perturblab::ui {

/// One setting: its label, its controls, and beneath them any error that belongs to it.
class Field : public QWidget {
    Q_OBJECT

public:
    /// The field is shown only while this holds.
    void showIf(std::function<bool()> applies) { applies_ = std::move(applies); }
    /// The field shows errors whose key is this prefix, such as "problem.", followed by its own.
    void setPrefix(std::function<std::string()> prefix) { prefix_ = std::move(prefix); }
    void refresh();

signals:
    void faultShown();

protected:
    Field(ExperimentDocument& document, const Parameter& about);

    virtual void showValue() = 0;
    void contextMenuEvent(QContextMenuEvent* event) override;
    /// Shows the menu, with "Vary this…" if a sweep can. The menu is then deleted.
    void popUp(QMenu* menu, const QPoint& onScreen);
    /// Adds the label and the controls, which share its name and tooltip.
    void addRow(const std::vector<QWidget*>& controls, bool labelled = true);
    /// Shows an error in typed text, which never reached the document.
    void setTypingFault(const QString& fault);
    bool hasFault() const { return !fault_->text().isEmpty(); }

    ExperimentDocument& document() const { return document_; }
    const Parameter& about() const { return about_; }

private:
    void showFault();

    ExperimentDocument& document_;
    Parameter about_;
    std::function<bool()> applies_;
    std::function<std::string()> prefix_;
    QString typingFault_;
    Note* fault_ = new Note;
};

class TextField : public Field {
public:
    struct Access {
        std::function<QString()> get;
        std::function<void(const QString&)> set; ///< May throw InputError.
        std::function<QString()> placeholder = nullptr;
    };

    /// What is typed takes effect on Enter, or after `pause` milliseconds without a key.
    TextField(ExperimentDocument& document, const Parameter& about, Access access, int pause = 500);
    using Field::addRow;
    QLineEdit* box() const { return box_; }

protected:
    void showValue() override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool commit();
    void revert();

    Access access_;
    QLineEdit* box_;
    QString shown_; ///< The document's value when the box last agreed with it.
    bool typing_ = false;
    QTimer typingPause_;
};

/// A slider over the useful range, and a box for any value.
class NumberField : public TextField {
public:
    struct Number {
        std::function<std::optional<double>()> get;
        std::function<void(std::optional<double>)> set;
        /// If given, the box may be left empty, and this is the value then in force, if any.
        std::function<std::optional<double>()> whenEmpty = nullptr;
        /// Moves a value of the slider to the nearest that makes sense.
        std::function<double(double)> snap = nullptr;
        const char* withoutValue = "off";
    };

    NumberField(ExperimentDocument& document, const Parameter& about, const Number& number);

    /// Scales the field for use outside the control panel, as in a lesson.
    void setMagnification(double magnification);

private:
    void showValue() override;
    void slide();

    Number number_;
    Slider* slider_;
    Axis scale_;
};

class ChoiceField : public Field {
public:
    ChoiceField(ExperimentDocument& document, const Parameter& about,
                const std::vector<Entry>& choices, std::function<std::string()> get,
                const std::function<void(const std::string&)>& set);

    /// Draws a line above the choice named `first`, with the title beneath it if there is one.
    void beginGroup(const std::string& first, const QString& title);

private:
    void showValue() override;

    std::function<std::string()> get_;
    QComboBox* box_;
};

class FlagField : public Field {
public:
    FlagField(ExperimentDocument& document, const Parameter& about, std::function<bool()> get,
              const std::function<void(bool)>& set);

private:
    void showValue() override;

    std::function<bool()> get_;
    QCheckBox* box_;
};

/// A row that only opens something else, and shows its errors.
class ButtonField : public Field {
public:
    ButtonField(ExperimentDocument& document, const Parameter& about, const QString& text,
                const std::function<void()>& press);

    /// Adds another button after the others.
    void addButton(const QString& text, const QString& tip, const std::function<void()>& press);

private:
    void showValue() override {}
};

/// A collapsible group of fields. It opens by itself when one of them shows an error.
class Drawer : public QWidget {
public:
    explicit Drawer(const QString& name);
    QToolButton* toggleButton() const { return toggleButton_; }
    void add(Field* field);
    void setOpen(bool open);

private:
    QString name_;
    QToolButton* toggleButton_;
};

/// A combo box of the entries' labels, with their names as data and their summaries as tooltips.
QComboBox* makeChoiceBox(const std::vector<Entry>& choices);

/// The number in the box, unless it is empty. Throws InputError.
std::optional<double> numberUnlessEmpty(const QLineEdit& box, const Parameter& about);

/// The parameters of all the entries of these catalogues, with each key listed once.
std::vector<Parameter> parametersOf(const std::vector<std::vector<Entry>>& catalogues);
std::optional<Parameter> parameterNamed(const std::vector<Parameter>& parameters,
                                        const std::string& key);

/// The name of the undo step that changes this parameter.
QString undoNameFor(const Parameter& about);

} // namespace perturblab::ui

#include "core/engine/validation.h"
#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/base/theme.h"
#include "ui/controls/consent.h"
#include "ui/controls/forms.h"
#include "ui/controls/key_field.h"
#include "ui/controls/own_method_dialog.h"
#include "ui/document/edits.h"
#include "ui/figure/legend.h"

#include <QKeyEvent>
#include <QListWidget>
#include <QPainter>
#include <QScopedValueRollback>

namespace perturblab::ui {
namespace {

constexpr QSize swatchSize(28, 8);
constexpr int methodRowHeight = 22;

QIcon swatchOf(const QPen& pen)
{
    QPixmap picture(swatchSize * 2);
    picture.setDevicePixelRatio(2);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    painter.setPen(pen);
    painter.drawLine(1, 4, 27, 4);
    painter.end();
    QIcon icon(picture);
    icon.addPixmap(picture, QIcon::Selected);
    return icon;
}

/// The list in which methods are selected, hidden, renamed, added, duplicated and removed.
class MethodList : public QListWidget {
public:
    explicit MethodList(ExperimentDocument& document) : document_(document)
    {
        setObjectName("methods");
        setAccessibleName("Methods");
        setFrameShape(QFrame::NoFrame);
        setIconSize(swatchSize);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setEditTriggers(DoubleClicked);
        setContextMenuPolicy(Qt::ActionsContextMenu);
        add_->setObjectName("add");

        const auto addListCommand = [this](const QString& text, const QKeySequence& keys,
                                           const std::function<void()>& act) {
            QAction* action = menu_->menu()->addAction(text, this, act);
            action->setShortcut(keys);
            action->setShortcutContext(Qt::WidgetShortcut);
            addAction(action);
        };
        addListCommand("Duplicate", Qt::CTRL | Qt::Key_D, [this] {
            append("Duplicate a method", [this](Experiment& experiment) {
                // Without a name, the copy is labelled by its description, which follows later
                // edits.
                appendMethod(experiment.methods, withoutLabels(*document_.selectedMethod()));
            });
        });
        addListCommand("Rename", Qt::Key_F2, [this] { editItem(currentItem()); });
        addListCommand("Hide or show", Qt::Key_H, [this] {
            document_.editSelected("Hide or show a method",
                                   [](Method& method) { method.hidden = !method.hidden; });
        });
        addListCommand("Remove", QKeySequence::Delete, [this] {
            document_.edit("Remove a method", [this](Experiment& experiment) {
                removeMethod(experiment.methods, document_.selected());
            });
        });
        add_->setMenu(new QMenu(add_));
        add_->setPopupMode(QToolButton::InstantPopup);
        add_->menu()->addAction("A built-in method", this,
                                [this] { append("Add a method", addMethod); });
        add_->menu()->addAction("Your own method…", this, [this] {
            const auto take = [this](const Method& given) {
                append("Add your own method",
                       [&](Experiment& experiment) { appendMethod(experiment.methods, given); });
            };
            (new OwnMethodDialog(document_, {}, take, window()))->open();
        });
        connect(this, &QListWidget::itemChanged, this, &MethodList::commitItem);
        connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
            if (!updating_ && row >= 0)
                document_.select(row);
        });
        connect(&document, &Document::changed, this, &MethodList::showMethods);
        connect(&document, &ExperimentDocument::selectionChanged, this, &MethodList::showMethods);
    }

    /// The form places these two buttons in its header, and so owns them.
    QToolButton* addButton() const { return add_; }
    QToolButton* menuButton() const { return menu_; }

protected:
    void changeEvent(QEvent* event) override
    {
        QListWidget::changeEvent(event);
        if (event->type() == QEvent::PaletteChange)
            showMethods();
    }

    void keyPressEvent(QKeyEvent* event) override
    {
        if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right)
            event->ignore(); // These drive the playhead.
        else
            QListWidget::keyPressEvent(event);
    }

private:
    void showMethods()
    {
        const QScopedValueRollback guard(updating_, true);
        const Experiment& experiment = document_.experiment();
        const std::vector<std::string> names = methodNames(experiment.methods);
        std::vector<QPen> pens;
        for (std::size_t i = 0; i < names.size(); ++i)
            pens.push_back(penOf(currentTheme(), experiment.methods, i));
        const bool restyle = std::exchange(drawnPens_, pens) != pens;

        while (count() > std::ssize(names))
            delete takeItem(count() - 1);
        for (int row = 0; row < std::ssize(names); ++row) {
            QListWidgetItem* entry = row < count() ? item(row) : new QListWidgetItem(this);
            if (!entry->flags().testFlag(Qt::ItemIsEditable))
                entry->setFlags(entry->flags() | Qt::ItemIsEditable | Qt::ItemIsUserCheckable);
            entry->setSizeHint({0, methodRowHeight});
            entry->setText(toQt(names[row]));
            entry->setToolTip(plainTooltip(toQt(names[row]) + "\nDouble-click to rename"));
            entry->setCheckState(experiment.methods[row].hidden ? Qt::Unchecked : Qt::Checked);
            if (restyle)
                entry->setIcon(swatchOf(pens[row]));
        }
        setCurrentRow(static_cast<int>(document_.selected()));
        setFixedHeight(std::min(count(), 7) * methodRowHeight + 2);
        add_->setEnabled(names.size() < mostMethods);
        for (QAction* action : actions())
            action->setEnabled(!names.empty());
    }

    void commitItem(const QListWidgetItem* item)
    {
        if (updating_)
            return;
        const auto index = static_cast<std::size_t>(row(item));
        const std::string name = item->text().trimmed().toStdString();
        const bool renamed = name != methodNames(document_.experiment().methods)[index];
        document_.edit(renamed ? "Rename a method" : "Hide or show a method",
                       [&](Experiment& experiment) {
                           experiment.methods[index].hidden = item->checkState() == Qt::Unchecked;
                           if (renamed)
                               experiment.methods[index].name = name;
                       });
        showMethods(); // If the name was emptied, the description takes its place.
    }

    void append(const QString& name, const ExperimentDocument::Change& change)
    {
        if (document_.methods().size() < mostMethods && document_.edit(name, change))
            document_.select(document_.methods().size() - 1);
    }

    ExperimentDocument& document_;
    QToolButton* add_ = linkButton("+ Add", "Add a method");
    QToolButton* menu_ = ui::menuButton("⋯", "Duplicate, rename or remove the selected method");
    std::vector<QPen> drawnPens_;
    bool updating_ = false;
};

/// The errors of the user's own methods, and the link that asks for consent to run them.
QWidget* makeOutsideNotes(Session& session)
{
    auto* notes = new QWidget;
    auto* text = new Note;
    text->setObjectName("own method");
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QToolButton* allow = linkButton("Allow your own method to run…", "See its command, and decide");
    QVBoxLayout* column = columnIn(notes, 2);
    column->addWidget(text);
    column->addLayout(rowOf({allow, nullptr}));
    notes->hide();

    QObject::connect(allow, &QToolButton::clicked, notes, [&session, notes] {
        confirmRunningMethods(session.runner.experiment().methods, session.document,
                              notes->window());
    });
    QObject::connect(&session.runner, &Runner::stateChanged, notes, [=, &runner = session.runner] {
        const std::vector<std::string> names = methodNames(runner.experiment().methods);
        QStringList lines;
        bool needsConsent = false;
        for (std::size_t i = 0; i < names.size(); ++i) {
            const OutsideJob* job = runner.outsideJobOf(i);
            if (job == nullptr)
                continue;
            needsConsent = needsConsent || job->state() == OutsideJob::State::NotAllowed;
            for (const auto& [kind, warning] : job->warnings())
                lines << toQt(concat("⚠ ", names[i], ": ", warning));
        }
        text->setMessage(lines.join('\n'), Tone::Warning);
        allow->setVisible(needsConsent);
        notes->setVisible(needsConsent || !lines.isEmpty());
    });
    return notes;
}

class MethodForm : public QWidget {
public:
    explicit MethodForm(Session& session) : document_(session.document)
    {
        ExperimentDocument& document = session.document;
        QVBoxLayout* column = columnIn(this, 3);
        auto* list = new MethodList(document);
        auto* more = new Drawer("More options");
        column->addLayout(
            rowOf({heading("Methods"), nullptr, list->addButton(), list->menuButton()}, 2));
        column->addWidget(list);
        column->addWidget(makeOutsideNotes(session));
        for (std::size_t k = 0; k < basicMethodKeys; ++k)
            column->addWidget(fieldFor(methodKeys()[k]));
        column->addWidget(tableField());
        column->addWidget(scriptField());
        column->addLayout(rowOf({more->toggleButton(), nullptr}));
        column->addWidget(more);

        std::vector<std::vector<Entry>> catalogues;
        for (std::size_t k = 0; k < methodKeys().size(); ++k) {
            catalogues.push_back(methodKeys()[k].choices);
            if (k >= basicMethodKeys && !methodKeys()[k].hasOwnControl)
                more->add(fieldFor(methodKeys()[k]));
        }
        for (const Parameter& about : parametersOf(catalogues))
            more->add(fieldFor(about));
        for (Field* field : findChildren<Field*>())
            field->setPrefix([this] { return methodPrefix(document_.selected()); });
        const auto offerMore = [this, more] { more->toggleButton()->setVisible(hasOptions()); };
        connect(&document, &Document::changed, this, offerMore);
        connect(&document, &ExperimentDocument::selectionChanged, this, offerMore);
    }

private:
    bool hasMethod() const { return document_.selectedMethod() != nullptr; }
    const Method& method() const { return *document_.selectedMethod(); }
    bool hasOptions() const { return hasMethod() && !runsOutside(method()); }

    Field* fieldFor(const MethodKey& key)
    {
        const KeyFieldMaker<Method> maker{document_, [this]() -> const Method& { return method(); },
                                          [this](const QString& name, const auto& change) {
                                              document_.editSelected(name, change);
                                          }};
        Field* field = maker.fieldFor(key);
        field->showIf([this, &key] {
            return hasMethod() &&
                   whyInapplicable(key, method(), document_.experiment().problem).empty();
        });
        return field;
    }

    Field* fieldFor(const Parameter& about)
    {
        // One key can belong to two entries, with a different default in each.
        const auto inUse = [this, about] {
            return parameterNamed(ownParameters(method()), about.key);
        };
        auto* field =
            new NumberField(document_, about,
                            {[this, inUse] { return inUse()->valueIn(method().parameters); },
                             [this, about](std::optional<double> value) {
                                 document_.editSelected(undoNameFor(about), [&](Method& changed) {
                                     changed.parameters[about.key] = *value;
                                 });
                             }});
        field->showIf([this, inUse] { return hasMethod() && inUse(); });
        return field;
    }

    Field* scriptField()
    {
        auto* field = new ButtonField(
            document_,
            {"command", "Script", "Choose the script or the command that runs this method"},
            "Change…", [this] {
                const auto take = [this](const Method& given) {
                    document_.editSelected("Change the script",
                                           [&](Method& changed) { changed = given; });
                };
                (new OwnMethodDialog(document_, method(), take, window()))->open();
            });
        field->addButton("Edit", "Open the script in your editor",
                         [this] { openScriptOf(method().command, document_.folder(), window()); });
        field->showIf([this] { return hasMethod() && runsOutside(method()); });
        return field;
    }

    Field* tableField()
    {
        auto* field =
            new ButtonField(document_, {"rows", "Table", "Type, paste or import the directions"},
                            "Edit the table…", [this] { openTableDialog(document_, window()); });
        field->showIf([this] { return hasMethod() && takesTable(method()); });
        return field;
    }

    ExperimentDocument& document_;
};

} // namespace

QWidget* makeMethodForm(Session& session)
{
    return new MethodForm(session);
}

} // namespace perturblab::ui

#include "ui/base/strings.h"
#include "ui/base/widgets.h"
#include "ui/controls/consent.h"
#include "ui/controls/forms.h"

namespace perturblab::ui {

QWidget* makeOutsideNotes(Session& session)
{
    auto* notes = new QWidget;
    auto* text = new Note;
    text->setObjectName("own method");
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    text->setMinimumWidth(1); // A long path must not widen the panel.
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

} // namespace perturblab::ui

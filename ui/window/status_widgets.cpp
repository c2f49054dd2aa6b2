#include "ui/window/status_widgets.h"

#include <QPainter>

namespace perturblab::ui {
namespace {

/// One line, which ends in an ellipsis if it is too long.
class StatusNote : public Note {
public:
    StatusNote() : Note(" ") {}

protected:
    void paintEvent(QPaintEvent* /*event*/) override
    {
        QPainter(this).drawText(rect(), Qt::AlignVCenter,
                                fontMetrics().elidedText(text(), Qt::ElideRight, width()));
    }
};

} // namespace

Note* makeStatusNote(const QString& name, const Presentation& presentation)
{
    auto* note = new StatusNote;
    note->setObjectName(name);
    note->setWordWrap(false);
    note->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QObject::connect(&presentation, &Presentation::announced, note,
                     [note](const QString& message) { note->setMessage(message, Tone::Good); });
    return note;
}

QProgressBar* makeProgressBar(const QString& name, int width)
{
    auto* bar = new QProgressBar;
    bar->setAccessibleName(name);
    bar->setTextVisible(false);
    bar->setFixedSize(width, 8);
    return bar;
}

int percentDone(const SnapshotPointer& snapshot)
{
    return snapshot ? static_cast<int>(100 * snapshot->fraction) : 0;
}

} // namespace perturblab::ui

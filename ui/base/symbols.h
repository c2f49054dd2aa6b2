#pragma once

#include "core/lesson/glossary.h"
#include "ui/base/widgets.h"

namespace perturblab::ui {

/// Those of the glossary that the text uses, each once, in the glossary's order.
std::vector<const GlossaryEntry*> symbolsIn(const QString& text);

/// A line for each of them.
QString meaningsIn(const QString& text);

/// A note whose symbols are explained on hover.
class NoteWithGlossary : public Note {
public:
    NoteWithGlossary();

    void setMessage(const QString& text, Tone tone = Tone::Plain);
};

} // namespace perturblab::ui

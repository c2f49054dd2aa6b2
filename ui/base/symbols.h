#pragma once

#include "core/lesson/glossary.h"
#include "ui/base/widgets.h"

namespace perturblab::ui {

/// The glossary's entries for the symbols in a text, each once, in the glossary's order.
std::vector<const GlossaryEntry*> symbolsIn(const QString& text);

/// A line of the form "symbol: meaning" for each of the glossary's symbols in a text.
QString meaningsIn(const QString& text);

/// A note whose symbols are explained on hover.
class NoteWithGlossary : public Note {
public:
    NoteWithGlossary();

    void setMessage(const QString& text, Tone tone = Tone::Plain);
};

} // namespace perturblab::ui

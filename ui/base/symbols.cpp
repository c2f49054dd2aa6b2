#include "ui/base/symbols.h"

#include "ui/base/strings.h"
#include "ui/base/theme.h"

#include <QRegularExpression>
#include <QToolTip>
#include <set>

namespace perturblab::ui {
namespace {

/// A place where a text uses a symbol of the glossary.
struct Mention {
    qsizetype at;
    qsizetype length;
    std::size_t entry; ///< An index into glossary().
};

std::vector<Mention> mentionsIn(const QString& text)
{
    static const QRegularExpression any = [] {
        QStringList groups;
        for (const GlossaryEntry& entry : glossary())
            groups << QString("(?<g%1>%2)")
                          .arg(groups.size())
                          .arg(toQt(entry.pattern).replace(" ", "[ \u00a0]"));
        return QRegularExpression("(?<![A-Za-z'])(?:" + groups.join('|') +
                                  ")(?![A-Za-z])|(?<bar>‖)");
    }();
    std::vector<Mention> mentions;
    for (const QRegularExpressionMatch& match : any.globalMatch(text))
        for (std::size_t k = 0; k < glossary().size(); ++k)
            if (match.capturedLength(QString("g%1").arg(k)) > 0 ||
                match.captured("bar") == toQt(glossary()[k].pattern))
                mentions.push_back({match.capturedStart(), match.capturedLength(), k});
    return mentions;
}

/// Appends the runs of a text that has no coloured names in it.
void appendRuns(std::vector<TextRun>& runs, const QString& text, const TextColours& colours)
{
    qsizetype done = 0;
    for (const auto& [at, length, entry] : mentionsIn(text)) {
        const auto colour = colours.symbols.find(toQt(glossary()[entry].symbol));
        runs.push_back({text.mid(done, at - done)});
        runs.push_back({text.mid(at, length), entry,
                        colour == colours.symbols.end() ? QColor() : colour->second});
        done = at + length;
    }
    runs.push_back({text.mid(done)});
}

QString lineOf(const GlossaryEntry& entry)
{
    return toQt(entry.symbol + ": " + entry.meaning);
}

} // namespace

std::vector<const GlossaryEntry*> symbolsIn(const QString& text)
{
    std::set<const GlossaryEntry*> found;
    for (const Mention& mention : mentionsIn(text))
        found.insert(&glossary()[mention.entry]);
    return {found.begin(), found.end()};
}

QString meaningsIn(const QString& text)
{
    QStringList lines;
    for (const GlossaryEntry* entry : symbolsIn(text))
        lines << lineOf(*entry);
    return lines.join('\n');
}

QString withUnbrokenFormulas(std::string_view text)
{
    // Two letters in a row make a word. Subscripts and superscripts do not count as letters.
    static const QRegularExpression word(R"([\p{Lu}\p{Ll}\p{Lo}]{2}|^[aAI]$)");
    static const QRegularExpression sign("^[=≈+−±·⊗]$");
    static const QRegularExpression endOfClause("^[^(]*[.,;:?]$|\\)[.,;:?]$");
    static const QRegularExpression slash("(?<=\\S)/(?=\\S)");
    constexpr qsizetype longestUnbroken = 36; // So that a formula always fits on a line.
    QString result;
    QString before;
    qsizetype unbroken = 0;
    for (const QString& token : inParagraphs(text, "\n").split(' ')) {
        const bool inFormula = sign.match(before).hasMatch() || sign.match(token).hasMatch() ||
                               (!word.match(before).hasMatch() && !word.match(token).hasMatch() &&
                                !endOfClause.match(before).hasMatch());
        unbroken += token.size() + 1;
        if (!inFormula || unbroken > longestUnbroken)
            unbroken = token.size();
        if (!result.isEmpty())
            result += unbroken > token.size() ? QChar::Nbsp : QChar::Space;
        result += before = token;
    }
    return result.replace(slash, "/\u2060"); // A word joiner, since a line may break after a slash.
}

std::vector<TextRun> runsOf(const QString& text, const TextColours& colours)
{
    QStringList names;
    for (const auto& named : colours.names)
        names << named.first;
    std::ranges::sort(names, std::greater(), &QString::size); // A whole name before its parts.
    QStringList patterns{"(?!)"};
    for (const QString& name : names)
        patterns << "(" + QRegularExpression::escape(name).replace("\\ ", "\\s") + ")";
    const QRegularExpression anyName("(?<![\\w.])(?:" + patterns.join('|') + ")(?!\\w|\\.\\d)",
                                     QRegularExpression::CaseInsensitiveOption |
                                         QRegularExpression::UseUnicodePropertiesOption);
    std::vector<TextRun> runs;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : anyName.globalMatch(text)) {
        appendRuns(runs, text.mid(done, match.capturedStart() - done), colours);
        const std::size_t first = runs.size();
        appendRuns(runs, match.captured(), {});
        for (TextRun& run : std::span(runs).subspan(first))
            run.colour = colours.names.at(names[match.lastCapturedIndex() - 1]);
        done = match.capturedEnd();
    }
    appendRuns(runs, text.mid(done), colours);
    std::erase_if(runs, [](const TextRun& run) { return run.text.isEmpty(); });
    return runs;
}

NoteWithGlossary::NoteWithGlossary()
{
    setTextFormat(Qt::RichText);
    setContextMenuPolicy(Qt::NoContextMenu);
    connect(this, &QLabel::linkHovered, this, [this](const QString& link) {
        QToolTip::showText(QCursor::pos(),
                           link.isEmpty() ? link : plainTooltip(lineOf(glossary()[link.toUInt()])),
                           this);
    });
}

void NoteWithGlossary::setMessage(const QString& text, Tone tone, const TextColours& colours)
{
    QString marked;
    for (const TextRun& run : runsOf(text, colours)) {
        const QString plain = run.text.toHtmlEscaped().replace('\n', "<br>");
        const QString style = run.colour.isValid() ? "font-weight:600; color:" + run.colour.name()
                                                   : "color:" + colourOf(tone).name();
        if (run.entry)
            marked +=
                QString("<a href='%1' style='%2; text-decoration-color:%3'>%4</a>")
                    .arg(QString::number(*run.entry), style, currentTheme().rule.name(), plain);
        else
            marked += run.colour.isValid() ? QString("<span style='%1'>%2</span>").arg(style, plain)
                                           : plain;
    }
    Note::setMessage(marked, tone);
}

} // namespace perturblab::ui

#include "ui/base/symbols.h"

#include "ui/base/strings.h"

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
            groups << QString("(?<g%1>%2)").arg(groups.size()).arg(toQt(entry.pattern));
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

void NoteWithGlossary::setMessage(const QString& text, Tone tone)
{
    QString marked;
    qsizetype done = 0;
    for (const auto& [at, length, entry] : mentionsIn(text)) {
        marked += text.mid(done, at - done).toHtmlEscaped() +
                  QString("<a href='%1' style='text-decoration:none'>").arg(entry) +
                  text.mid(at, length).toHtmlEscaped() + "</a>";
        done = at + length;
    }
    Note::setMessage(marked + text.mid(done).toHtmlEscaped(), tone);
}

} // namespace perturblab::ui

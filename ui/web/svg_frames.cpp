#include "ui/web/svg_frames.h"

#include <QBuffer>
#include <QSvgGenerator>
#include <QXmlStreamReader>

namespace perturblab::ui {
namespace {

QByteArray svgOf(const QSize& size, bool alone, FigureParts& parts,
                 const std::function<void(Canvas&)>& draw)
{
    QBuffer buffer;
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setSize(size);
    QPainter painter(&svg);
    Canvas canvas(painter, {.alone = alone}, parts);
    draw(canvas);
    painter.end();
    return buffer.data();
}

/// Rounds each number in a list of points, or in a path.
QString roundedToTenths(QStringView coordinates)
{
    const auto isInNumber = [](QChar character) {
        return character.isDigit() || character == '.' || character == '-' || character == '+' ||
               character == 'e';
    };
    QString rounded;
    for (qsizetype begin = 0, end = 0; begin < coordinates.size(); begin = end) {
        while (end < coordinates.size() && isInNumber(coordinates[end]))
            ++end;
        if (end == begin)
            rounded += coordinates[end++];
        else
            rounded += QString::number(
                std::round(10 * coordinates.sliced(begin, end - begin).toDouble()) / 10);
    }
    return rounded;
}

bool hasNoEffect(QStringView element, QStringView name, QStringView value)
{
    if (element == u"g" &&
        (name.startsWith(u"font-") || (name.endsWith(u"opacity") && value == u"1")))
        return true;
    return name == u"font-family" || // svgOpening() names the typefaces.
           value == u"matrix(1,0,0,1,0,0)" || (name == u"vector-effect" && value == u"none") ||
           (name == u"font-style" && value == u"normal");
}

/// The tag that the reader is at, without its closing bracket.
QString compactedTag(const QXmlStreamReader& reader, const QString& idPrefix)
{
    QString tag = "<" + reader.name().toString();
    for (const QXmlStreamAttribute& attribute : reader.attributes()) {
        const QStringView name = attribute.qualifiedName();
        if (hasNoEffect(reader.name(), name, attribute.value()))
            continue;
        QString value = attribute.value().toString();
        if (name == u"points" || name == u"d" || name == u"cx" || name == u"cy")
            value = roundedToTenths(value);
        else if (name == u"id")
            value.prepend(idPrefix);
        else
            value.replace("url(#", "url(#" + idPrefix);
        tag += ' ' + name.toString() + "=\"" + value.toHtmlEscaped() + '"';
    }
    return tag;
}

/// Appends the element that the reader is at, unless it is an empty group.
void appendCompacted(QString& shapes, QXmlStreamReader& reader, const QString& idPrefix)
{
    const QString name = reader.name().toString();
    if (name == "title" || name == "desc") {
        reader.skipCurrentElement();
        return;
    }
    const qsizetype start = shapes.size();
    shapes += compactedTag(reader, idPrefix) + '>';
    const qsizetype content = shapes.size();
    if (name == "text")
        shapes += reader.readElementText().toHtmlEscaped();
    else
        while (reader.readNextStartElement())
            appendCompacted(shapes, reader, idPrefix);
    if (shapes.size() > content)
        shapes += "</" + name + '>';
    else if (name == "g" || name == "defs")
        shapes.truncate(start);
    else
        shapes.insert(content - 1, '/');
}

} // namespace

SvgFrames drawSvgFrames(const Figure& figure, const QSize& size, bool alone,
                        const Vector& playheads)
{
    FigureParts stillParts;
    SvgFrames frames;
    frames.still = svgOf(size, alone, stillParts, [&](Canvas& canvas) {
        canvas.box(QRectF({0, 0}, size), Qt::white);
        figure(canvas, QRectF({0, 0}, size).adjusted(2, 2, -2, -2));
    });
    for (const double playhead : playheads) {
        FigureParts parts = stillParts;
        frames.moving.push_back(svgOf(size, alone, parts, [playhead](Canvas& canvas) {
            canvas.drawLayers({playhead, true});
        }));
        if (frames.moving.size() == 1)
            frames.texts = parts.texts;
    }
    return frames;
}

QString compactedShapes(const QByteArray& svg, const QString& idPrefix)
{
    QXmlStreamReader reader(svg);
    reader.readNextStartElement();
    QString shapes;
    while (reader.readNextStartElement())
        appendCompacted(shapes, reader, idPrefix);
    if (reader.hasError())
        throw std::runtime_error("A picture has a character that SVG cannot hold: " +
                                 reader.errorString().toStdString());
    return shapes;
}

QString svgOpening(const QSize& size)
{
    // Labels are placed for Inter. The other typefaces are a little narrower, so they fit too.
    return QString(
               R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
               R"(viewBox="0 0 %1 %2" font-family="Inter, Arial, Helvetica, Roboto, sans-serif">)")
        .arg(size.width())
        .arg(size.height());
}

} // namespace perturblab::ui

#include "ui/figure/page.h"

#include "core/base/catalogue.h"

#include <QBuffer>
#include <QFontDatabase>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace perturblab::ui {
namespace {

FigureParts paintPage(QPaintDevice& device, double scale, const Figure& figure, const Page& page,
                      const PlayheadPosition& playhead)
{
    QPainter painter(&device);
    painter.scale(scale, scale);
    painter.setFont(typeface(typeSize)); // Or the desktop's font would be named in an SVG.
    FigureParts parts;
    Canvas canvas(painter, {.style = page.style}, parts);
    const QRectF area({0, 0}, page.units());
    canvas.box(area, Qt::white);
    QRectF box = area.adjusted(3, 3, -3, -3);
    const QString title = QString::fromStdString(page.style.title);
    if (const TextStyle bold{.size = 14, .bold = true}; canvas.widthOf(title, bold) > box.width())
        canvas.paragraph(box, title, bold);
    else if (!title.isEmpty())
        canvas.text(takeTop(box, 21), Qt::AlignCenter, title, bold);
    figure(canvas, box);
    canvas.drawLayers(playhead);
    return parts;
}

QByteArray renderSvg(const Figure& figure, const Page& page, const PlayheadPosition& playhead)
{
    QBuffer buffer;
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setViewBox(QRectF({0, 0}, page.units()));
    svg.setResolution(2540); // Sizes are then in hundredths of a millimetre.
    svg.setSize((page.centimetres * 1000).toSize());
    svg.setTitle("Perturblab figure");
    svg.setDescription("Drawn by Perturblab");
    paintPage(svg, 1, figure, page, playhead);
    // Qt names one family, and a reader without it would fall back to a serif.
    return QByteArray(buffer.data())
        .replace("font-family=\"Inter\"", "font-family=\"Inter, 'DejaVu Sans', sans-serif\"");
}

QByteArray renderPdf(const Figure& figure, const Page& page, const PlayheadPosition& playhead)
{
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter pdf(&buffer);
    pdf.setCreator("Perturblab");
    pdf.setPageSize(
        QPageSize(page.centimetres * 10, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paintPage(pdf, pdf.resolution() * page.fontPoints / 72 / typeSize, figure, page, playhead);
    return buffer.data();
}

QByteArray renderPng(const Figure& figure, const Page& page, const PlayheadPosition& playhead)
{
    QBuffer buffer;
    if (!renderImage(figure, page, playhead).save(&buffer, "PNG"))
        throw std::runtime_error("There is not enough memory for a picture of this size.");
    return buffer.data();
}

struct FigureFormat {
    Entry entry;
    QByteArray (*render)(const Figure& figure, const Page& page, const PlayheadPosition& playhead);
};

const std::vector<FigureFormat>& formatCatalogue()
{
    static const std::vector<FigureFormat> catalogue{
        {{"png"}, renderPng}, {{"svg"}, renderSvg}, {{"pdf"}, renderPdf}};
    return catalogue;
}

} // namespace

std::vector<std::string> figureFormats()
{
    return namesOf(formatCatalogue());
}

Page Page::styled(const FigureStyle& given) const
{
    return {
        {given.width.value_or(centimetres.width()), given.height.value_or(centimetres.height())},
        given.dotsPerInch.value_or(dotsPerInch),
        given.typeSize.value_or(fontPoints),
        given};
}

QSize Page::pixels() const
{
    return (centimetres / centimetresPerInch * dotsPerInch).toSize();
}

QSizeF Page::units() const
{
    return centimetres / centimetresPerInch * 72 * typeSize / fontPoints;
}

QString Page::fault() const
{
    if (units().width() < 200 || units().height() < 120)
        return "The type is too large for a figure of this size.";
    if (std::max(units().width(), units().height()) > 5000)
        return "The type is too small for a figure of this size.";
    if (static_cast<double>(pixels().width()) * pixels().height() > 64e6)
        return "The limit is 64 million pixels. Lower the size or the resolution.";
    return {};
}

QStringList faultsOf(const Figure& figure, const Page& page)
{
    QImage unseen(1, 1, QImage::Format_RGB32);
    QStringList faults = paintPage(unseen, 1, figure, page, {}).faults;
    if (const QString family = QString::fromStdString(page.style.typeface);
        !family.isEmpty() && !QFontDatabase::hasFamily(family))
        faults << "The typeface " + family + " is not installed, so another is used instead.";
    faults.removeDuplicates();
    return faults;
}

QImage renderImage(const Figure& figure, const Page& page, const PlayheadPosition& playhead)
{
    QImage image(page.pixels(), QImage::Format_RGB32);
    image.fill(Qt::white);
    paintPage(image, image.width() / page.units().width(), figure, page, playhead);
    const int dotsPerMetre = qRound(page.dotsPerInch * 100 / centimetresPerInch);
    image.setDotsPerMeterX(dotsPerMetre);
    image.setDotsPerMeterY(dotsPerMetre);
    return image;
}

std::string renderFile(const Figure& figure, const Page& page, std::string_view format,
                       const PlayheadPosition& playhead)
{
    return lookUp(formatCatalogue(), format, "format").render(figure, page, playhead).toStdString();
}

} // namespace perturblab::ui

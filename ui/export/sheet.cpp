#include "ui/export/sheet.h"

#include "core/base/catalogue.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

namespace perturblab::ui {
namespace {

constexpr double centimetresPerInch = 2.54;

void paintSheet(QPaintDevice& device, double scale, const Figure& figure, const Sheet& sheet,
                const Moment& moment, Chores* chores)
{
    QPainter painter(&device);
    painter.scale(scale, scale);
    painter.setFont(typeface(typeSize)); // Or the desktop's font would be named in an SVG.
    FigureParts parts;
    Canvas canvas(painter, {.chores = chores}, parts);
    const QRectF page({0, 0}, sheet.units());
    canvas.box(page, Qt::white);
    figure(canvas, page.adjusted(3, 3, -3, -3));
    canvas.drawLayers(moment);
}

QByteArray renderSvg(const Figure& figure, const Sheet& sheet, const Moment& moment, Chores* chores)
{
    QBuffer buffer;
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setViewBox(QRectF({0, 0}, sheet.units()));
    svg.setResolution(2540); // Sizes are then in hundredths of a millimetre.
    svg.setSize((sheet.centimetres * 1000).toSize());
    svg.setTitle("Perturblab figure");
    svg.setDescription("Drawn by Perturblab");
    paintSheet(svg, 1, figure, sheet, moment, chores);
    // Qt names one family, and a reader without it would fall back to a serif.
    return QByteArray(buffer.data())
        .replace("font-family=\"Inter\"", "font-family=\"Inter, 'DejaVu Sans', sans-serif\"");
}

QByteArray renderPdf(const Figure& figure, const Sheet& sheet, const Moment& moment, Chores* chores)
{
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter pdf(&buffer);
    pdf.setCreator("Perturblab");
    pdf.setPageSize(
        QPageSize(sheet.centimetres * 10, QPageSize::Millimeter, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paintSheet(pdf, pdf.resolution() * sheet.fontPoints / 72 / typeSize, figure, sheet, moment,
               chores);
    return buffer.data();
}

QByteArray renderPng(const Figure& figure, const Sheet& sheet, const Moment& moment, Chores* chores)
{
    QBuffer buffer;
    if (!renderImage(figure, sheet, moment, chores).save(&buffer, "PNG"))
        throw std::runtime_error("There is not enough memory for a picture of this size.");
    return buffer.data();
}

struct FigureFormat {
    Entry entry;
    QByteArray (*render)(const Figure& figure, const Sheet& sheet, const Moment& moment,
                         Chores* chores);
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
    std::vector<std::string> names;
    for (const FigureFormat& format : formatCatalogue())
        names.push_back(format.entry.name);
    return names;
}

QSize Sheet::pixels() const
{
    return (centimetres / centimetresPerInch * dotsPerInch).toSize();
}

QSizeF Sheet::units() const
{
    return centimetres / centimetresPerInch * 72 * typeSize / fontPoints;
}

QString Sheet::fault() const
{
    if (units().width() < 200 || units().height() < 120)
        return "The type is too large for a figure of this size.";
    if (std::max(units().width(), units().height()) > 5000)
        return "The type is too small for a figure of this size.";
    if (static_cast<double>(pixels().width()) * pixels().height() > 64e6)
        return "The limit is 64 million pixels. Lower the size or the resolution.";
    return {};
}

QImage renderImage(const Figure& figure, const Sheet& sheet, const Moment& moment, Chores* chores)
{
    QImage image(sheet.pixels(), QImage::Format_RGB32);
    image.fill(Qt::white);
    paintSheet(image, image.width() / sheet.units().width(), figure, sheet, moment, chores);
    const int dotsPerMetre = qRound(sheet.dotsPerInch * 100 / centimetresPerInch);
    image.setDotsPerMeterX(dotsPerMetre);
    image.setDotsPerMeterY(dotsPerMetre);
    return image;
}

std::string renderFile(const Figure& figure, const Sheet& sheet, std::string_view format,
                       const Moment& moment, Chores* chores)
{
    return lookUp(formatCatalogue(), format, "format")
        .render(figure, sheet, moment, chores)
        .toStdString();
}

} // namespace perturblab::ui

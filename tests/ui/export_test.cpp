#include "core/io/file_set.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/strings.h"
#include "ui/export/animation.h"

#include <QClipboard>
#include <QComboBox>
#include <QLineEdit>
#include <QProcess>
#include <QStandardPaths>
#include <QXmlStreamReader>

#include <sstream>

#include <sys/resource.h>

namespace perturblab::testing {
namespace {

template <typename Control>
Control* controlNamed(const QWidget* dialog, const QString& name)
{
    const QList<Control*> all = dialog->findChildren<Control*>();
    return *std::ranges::find(all, name, &QWidget::accessibleName);
}

QWidget* openExport(Driver& driver, const QString& view, const QString& format)
{
    driver.pick({"File", "Export a figure", view});
    driver.settle();
    QWidget* dialog = QApplication::activeModalWidget();
    auto* formats = controlNamed<QComboBox>(dialog, "Format");
    for (int k = 0; k < formats->findData(format); ++k)
        QTest::keyClick(formats, Qt::Key_Down);
    return dialog;
}

void saveAs(QWidget* dialog, const QString& file)
{
    QCoreApplication::processEvents();
    answerFileDialog(file);
    QTest::keyClick(dialog, Qt::Key_Return);
}

QByteArray outputOf(const QString& program, const QStringList& arguments)
{
    QProcess process;
    process.start(program, arguments);
    process.waitForFinished(120'000);
    return process.readAllStandardOutput();
}

QStringList textsInSvg(const std::string& file)
{
    QXmlStreamReader svg(QByteArray::fromStdString(file));
    QStringList texts;
    while (!svg.atEnd())
        if (svg.readNext() == QXmlStreamReader::StartElement && svg.name() == u"text")
            texts << svg.readElementText();
    return texts;
}

/// A reader of PDF guesses the spaces from the gaps, so they are left out of comparisons.
std::string withoutSpaces(const QString& text)
{
    return text.simplified().remove(' ').toStdString();
}

/// Cancels the export once it has got further than `cancelAt`.
void exportAnimation(const QString& file, const ui::Animation& animation, double cancelAt = 1)
{
    QWidget parent;
    ui::writeFiles(&parent, "", file, [&](FileSet& files, const ui::TaskControl& /*control*/) {
        std::stop_source stop;
        const auto progress = [&](double fraction) {
            if (fraction > cancelAt)
                stop.request_stop();
        };
        ui::addAnimation(files, file, animation, {stop.get_token(), progress});
    });
}

/// Exports an animation of a plain page, whose colour changes halfway through the budget.
void exportColours(const QString& file, const ui::Page& page, const QColor& first,
                   const QColor& last)
{
    const ui::Figure figure = [=](ui::Canvas& canvas, const QRectF& box) {
        canvas.animate([=](ui::Canvas& layer, const ui::PlayheadPosition& position) {
            layer.box(box, position.measurements < 500 ? first : last);
        });
    };
    exportAnimation(file, {figure, page, 1000});
}

/// The middle 2 × 2 pixels of each frame.
QByteArray pixelsOf(const QString& film, const QString& format)
{
    return outputOf("ffmpeg",
                    {"-i", film, "-vf", "crop=2:2,format=" + format, "-f", "rawvideo", "-"});
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

private slots:
    void everyViewExportsVectorsWithRealTextAndItsData()
    {
        Driver driver;
        const QString name = "<i>é</i>, \"50%_&\" %1";
        driver.session().document.edit("", [&](Experiment& experiment) {
            experiment.methods[0].name = name.toStdString();
            experiment.replications = 8;
            experiment.budget = 100;
        });
        for (ui::View* view : driver.viewsOfALoss()) {
            const Case named(view->entry().name);
            driver.textsIn(view->objectName());
            const ui::ViewContent content = view->contentToExport();
            QXmlStreamReader svg(
                QByteArray::fromStdString(ui::renderFile(content.figure, {{24, 12}}, "svg")));
            QStringList texts;
            while (!svg.atEnd()) {
                svg.readNext();
                CHECK(svg.name() != u"image");
                if (svg.isStartElement() && svg.name() == u"text")
                    texts << svg.readElementText();
            }
            CHECK(!svg.hasError());
            CHECK_HAS(texts.join('\n').toStdString(),
                      view->objectName() == "noise" ? "true loss"
                                                    : name.toStdString()); // It shows no method.
            const std::string pdf = ui::renderFile(content.figure, {}, "pdf");
            CHECK(pdf.find("/FontFile2") != std::string::npos);
            CHECK_EQUAL(pdf.find("/Subtype /Image"), std::string::npos);

            std::ostringstream csv;
            content.data(csv, {});
            CHECK_BELOW(3, static_cast<double>(std::ranges::count(csv.str(), '\n')));
        }
    }

    void textCopiedFromAPdfIsTheTextThatWasDrawn()
    {
        if (QStandardPaths::findExecutable("pdftotext").isEmpty())
            QSKIP("Reading a PDF needs pdftotext.");
        Driver driver;
        driver.session().document.edit("", [&](Experiment& experiment) {
            experiment.methods[0].name = "RDKW-2H (1e-3)";
            experiment.methods[1].name = "A−1: 3x3 -> [B+2]";
            experiment.replications = 8;
            experiment.budget = 100;
        });
        const auto copiedFrom = [&](const ui::Figure& figure) {
            const QString file = driver.folder.filePath("figure.pdf");
            putFile(ui::toPath(file), ui::renderFile(figure, {{40, 20}}, "pdf"));
            return withoutSpaces(outputOf("pdftotext", {"-raw", "-enc", "UTF-8", file, "-"}));
        };
        for (ui::View* view : driver.viewsOfALoss()) {
            const Case named(view->entry().name);
            driver.textsIn(view->objectName());
            const ui::Figure figure = view->contentToExport().figure;
            const std::string copied = copiedFrom(figure);
            const QStringList drawn = textsInSvg(ui::renderFile(figure, {{40, 20}}, "svg"));
            CHECK(!drawn.empty());
            for (const QString& word : drawn.join(' ').split(' '))
                CHECK_HAS(copied, withoutSpaces(word));
        }
        CHECK_HAS(copiedFrom(ui::messageFigure("−1.5×10⁻⁷ 2.4e−8")), "−1.5×10⁻⁷2.4e−8");
        CHECK_HAS(copiedFrom(ui::messageFigure("x\u0304 RDKW-2H −1")), "RDKW-2H−1");
    }

    void theDialogGivesTheSizeAskedFor()
    {
        Driver driver;
        saveAs(openExport(driver, "Convergence", "pdf"), driver.folder.filePath("a"));
        CHECK_HAS(driver.bytesIn("a.pdf"),
                  "/MediaBox [0 0 227"); // 8 cm in points

        QWidget* dialog = openExport(driver, "Convergence", "png");
        typeInto(controlNamed<QLineEdit>(dialog, "Width"), "wide");
        waitUntil([&] { return !buttonIn(dialog, "Save")->isEnabled(); });
        typeInto(controlNamed<QLineEdit>(dialog, "Width"), "12,7");
        saveAs(dialog, driver.folder.filePath("b.png"));
        const QImage image(driver.folder.filePath("b.png"));
        QCOMPARE(image.size(), QSize(1500, 768));
        QCOMPARE(image.dotsPerMeterX(), 11811);

        dialog = openExport(driver, "Trajectories", "png");
        clickOn(buttonIn(dialog, "Copy"));
        driver.settle();
        QCOMPARE(QGuiApplication::clipboard()->image().width(), 945);
    }

    void thePlayheadIsLeftOutUnlessAskedFor()
    {
        Driver driver;
        const auto copied = [&](bool withPlayhead) {
            const QWidget* dialog = openExport(driver, "Convergence", "png");
            if (withPlayhead)
                QTest::keyClick(buttonIn(dialog, "Draw up to the playhead"), Qt::Key_Space);
            clickOn(buttonIn(dialog, "Copy"));
            driver.settle();
            return QGuiApplication::clipboard()->image();
        };
        const QImage atTheEnd = copied(false);
        driver.session().playhead.seek(300);
        CHECK_EQUAL(copied(false), atTheEnd);
        CHECK(copied(true) != atTheEnd);
    }

    void dataIsExportedOnlyFromAFinishedRun()
    {
        Driver driver;
        answerFileDialog(driver.folder.filePath("curves"));
        driver.pick({"File", "Export data", "Convergence"});
        driver.settle();
        CHECK_HAS(driver.bytesIn("curves.csv"),
                  exactText(resultOf(driver.experiment()).curve.back().nmseMean));
        driver.enter("budget", "1e9");
        driver.pick({"File", "Export data", "Convergence"});
        CHECK_HAS(QApplication::activeModalWidget()->property("text").toString().toStdString(),
                  "has not finished");
    }

    void csvForExcelHasAByteOrderMark()
    {
        Driver driver;
        const auto exported = [&](const QString& file, std::optional<Qt::Key> changeOfType) {
            onNextDialog([&](QWidget* dialog) {
                if (changeOfType)
                    QTest::keyClick(dialog->findChild<QComboBox*>("fileTypeCombo"), *changeOfType);
                auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
                name->setText(driver.folder.filePath(file));
                QTest::keyClick(name, Qt::Key_Return);
            });
            driver.pick({"File", "Export data", "Convergence"});
            driver.settle();
            return driver.bytesIn(file);
        };
        const std::string mark = "\xEF\xBB\xBF";
        const std::string plain = exported("first.csv", {});
        CHECK(plain.starts_with("method,"));
        CHECK_EQUAL(exported("chosen.csv", Qt::Key_Down), mark + plain);
        CHECK_EQUAL(exported("remembered.CSV", {}), mark + plain);
        CHECK_EQUAL(exported("again.csv", Qt::Key_Up), plain);

        answerFileDialog(driver.folder.path());
        driver.pick({"File", "Export all for"});
        driver.settle();
        CHECK(driver.bytesIn("summary.csv").starts_with(mark + "method,"));
        CHECK(!driver.bytesIn("experiment.toml").starts_with(mark));
    }

    void exportAllWritesWhatTheCommandWrites()
    {
        Driver driver;
        driver.session().document.showReplication(5);
        const QTemporaryDir other;
        answerFileDialog(driver.folder.path());
        driver.press(Qt::Key_E, Qt::ControlModifier);
        driver.settle();
        QProcess command;
        command.start(PERTURBLAB_PROGRAM, {"run", driver.folder.filePath("experiment.toml"),
                                           "--out", other.path(), "--plots", "png,svg,pdf"});
        CHECK(command.waitForFinished(120'000));
        const QStringList files = QDir(other.path()).entryList(QDir::Files | QDir::Hidden);
        QCOMPARE(QDir(driver.folder.path()).entryList(QDir::Files | QDir::Hidden), files);
        for (const char* file : {"summary.csv", "experiment.toml", "matrices.pdf"})
            CHECK(files.contains(file));
        for (const QString& file : files.filter(QRegularExpression("csv|toml|svg|png"))) {
            const Case named(file.toStdString());
            CHECK_EQUAL(bytesOf(ui::toPath(other.filePath(file))), driver.bytesIn(file));
        }

        driver.pick({"File", "LaTeX"});
        QWidget* dialog = QApplication::activeModalWidget();
        clickOn(buttonIn(dialog, "Diverged"), QPoint(8, 8));
        answerFileDialog(driver.folder.filePath("table.tex"));
        QTest::keyClick(dialog, Qt::Key_Return);
        driver.settle();
        CHECK_HAS(driver.bytesIn("table.tex"), "& Diverged");
    }

    void anAnimationIsWholeOrAbsent()
    {
        Driver driver;
        const auto film = [&](const QString& file, double cancelAt = 1) {
            exportAnimation(
                driver.folder.filePath(file),
                {driver.view("trajectories")->contentToExport().figure, {{8, 6}, 60, 8}, 1000},
                cancelAt);
        };
        const auto written = [&] {
            return QDir(driver.folder.path()).entryList(QDir::Files | QDir::Hidden);
        };
        film("cancelled.png", 0.1);
        film("cancelled.gif", 0.1);
        QCOMPARE(written(), QStringList());

        film("frame.png");
        QCOMPARE(written().filter(".png").size(), ui::Animation::frameCount);
        CHECK(QImage(driver.folder.filePath("frame-001.png")) !=
              QImage(driver.folder.filePath("frame-150.png")));
        if (!ui::canEncodeVideo())
            QSKIP("GIF and MP4 need ffmpeg.");
        film("film.gif");
        film("film.mp4");
        CHECK(driver.bytesIn("film.gif").starts_with("GIF89a"));
        CHECK_HAS(driver.bytesIn("film.mp4"), "ftyp");
    }

    void anMp4IsH264WhateverFfmpegPrefers()
    {
        if (!ui::canEncodeVideo())
            QSKIP("MP4 needs ffmpeg.");
        const QTemporaryDir folder;
        const QString standIn = folder.filePath("ffmpeg");
        // Its first option for the output is a codec, which a later one overrides.
        putFile(ui::toPath(standIn),
                concat("#!/bin/sh\nfor word; do shift; [ \"$word\" != -vf ] || set -- \"$@\" -c:v "
                       "mpeg4; set -- \"$@\" \"$word\"; done\nexec ",
                       QStandardPaths::findExecutable("ffmpeg").toStdString(), " \"$@\"\n"));
        QFile::setPermissions(standIn, QFile::ReadOwner | QFile::ExeOwner);
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", folder.path().toLocal8Bit() + ":" + path);
        exportColours(folder.filePath("film.mp4"), {{8, 6}, 60, 8}, Qt::red, Qt::red);
        qputenv("PATH", path);
        CHECK_HAS(outputOf("ffprobe", {"-show_streams", folder.filePath("film.mp4")}).toStdString(),
                  "codec_name=h264");
    }

    void anMp4IsInBt709AndSaysSo()
    {
        if (!ui::canEncodeVideo())
            QSKIP("MP4 needs ffmpeg.");
        const QTemporaryDir folder;
        const QString film = folder.filePath("film.mp4");
        const QColor green(0, 158, 115);
        exportColours(film, {{8, 6}, 60, 8}, green, green);
        const std::string stream = outputOf("ffprobe", {"-show_streams", film}).toStdString();
        for (const char* tag : {"color_range=tv", "color_space=bt709", "color_primaries=bt709",
                                "color_transfer=iec61966-2-1"})
            CHECK_HAS(stream, tag);
        const QByteArray stored = pixelsOf(film, "yuv420p");
        CHECK(stored.size() > 6);
        const double luma =
            0.2126 * green.redF() + 0.7152 * green.greenF() + 0.0722 * green.blueF();
        CHECK_NEAR(static_cast<uchar>(stored[0]), 16 + 219 * luma, 1.5);
        CHECK_NEAR(static_cast<uchar>(stored[4]), 128 + 224 * (green.blueF() - luma) / 1.8556, 1.5);
        CHECK_NEAR(static_cast<uchar>(stored[5]), 128 + 224 * (green.redF() - luma) / 1.5748, 1.5);
    }

    void aGifHasTheColoursOfAllItsFramesWithoutHoldingThem()
    {
        SKIP_IF_SANITIZED();
        if (!ui::canEncodeVideo())
            QSKIP("GIF needs ffmpeg.");
        const QTemporaryDir folder;
        const QString film = folder.filePath("film.gif");
        const ui::Page page{{32, 18}, 100, 16};
        exportColours(film, page, 0x009e73, 0xd55e00);
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden),
                 QStringList({".perturblab-written", "film.gif"}));
        rusage children{};
        getrusage(RUSAGE_CHILDREN, &children);
        const double unpacked =
            4.0 * page.pixels().width() * page.pixels().height() * ui::Animation::frameCount;
        CHECK_BELOW(1024.0 * children.ru_maxrss, 0.75 * unpacked);
        const QByteArray pixels = pixelsOf(film, "rgb24");
        QCOMPARE(pixels.size(), 12 * ui::Animation::frameCount);
        QCOMPARE(pixels.first(3).toHex(), "009e73");
        QCOMPARE(pixels.last(3).toHex(), "d55e00");
    }
};

PERTURBLAB_SUITE(ExportTest);

} // namespace perturblab::testing

#include "export_test.moc"
#include "ui/files/destination.h"

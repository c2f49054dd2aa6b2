#include "ui/export/animation.h"

#include "core/base/parallel.h"
#include "ui/base/strings.h"
#include "ui/document/playhead.h"

#include <QProcess>
#include <QStandardPaths>

namespace perturblab::ui {
namespace {

QStringList framesFrom(const QString& source)
{
    return {"-f", "image2pipe", "-framerate", QString::number(Animation::framesPerSecond),
            "-i", source};
}

/// Unless H.264 is named, an ffmpeg without it falls back on a format that browsers do not play.
/// H.264 needs even sides. Left alone, ffmpeg converts by BT.601 and does not say so, while players
/// take a large picture to be BT.709. The frames are sRGB, whose transfer is IEC 61966-2-1.
QList<QStringList> passesForMp4(const QString& video, const std::function<QString()>& /*scratch*/)
{
    const QString filters =
        "format=rgb24,pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,"
        "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p,"
        "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
    return {framesFrom("-") + QStringList{"-vf", filters, "-c:v", "h264", "-f", "mp4", video}};
}

/// The palette depends on every frame. In one pass they would all wait for it in memory, unpacked,
/// so the first pass keeps them in a file for the second.
QList<QStringList> passesForGif(const QString& video, const std::function<QString()>& scratch)
{
    const QString frames = scratch();
    const QString palette = scratch();
    return {framesFrom("-") + QStringList{"-c", "copy", "-f", "image2pipe", frames} +
                QStringList{"-vf", "palettegen", "-c", "png", "-f", "image2pipe", palette},
            framesFrom(frames) + QStringList{"-f", "image2pipe", "-i", palette} +
                QStringList{"-lavfi", "paletteuse=dither=none", "-f", "gif", video}};
}

const AnimationFormat& formatOfTarget(const QString& target)
{
    for (const AnimationFormat& format : animationFormats())
        if (target.endsWith("." + format.suffix, Qt::CaseInsensitive))
            return format;
    throw std::invalid_argument("No format of animation has this suffix.");
}

/// One run of ffmpeg. Its functions throw if ffmpeg fails, and Cancelled if it is stopped.
class Encoder {
public:
    Encoder(const QStringList& arguments, std::stop_token stop) : stop_(std::move(stop))
    {
        process_.start("ffmpeg", QStringList{"-y", "-loglevel", "error"} + arguments);
        if (!process_.waitForStarted())
            throw std::runtime_error("ffmpeg could not be started.");
    }

    ~Encoder()
    {
        process_.kill();
        process_.waitForFinished(); // Before the file that it writes is removed.
    }

    void write(const std::string& frame)
    {
        process_.write(QByteArray::fromStdString(frame));
        while (process_.bytesToWrite() > 0 && isRunning())
            process_.waitForBytesWritten(50);
        if (!isRunning())
            fail();
    }

    void finish()
    {
        process_.closeWriteChannel();
        while (isRunning())
            process_.waitForFinished(50);
        if (process_.exitCode() != 0 || process_.exitStatus() != QProcess::NormalExit)
            fail();
    }

private:
    bool isRunning() const
    {
        throwIfStopped(stop_);
        return process_.state() != QProcess::NotRunning;
    }

    [[noreturn]] void fail()
    {
        throw std::runtime_error("ffmpeg failed: " +
                                 process_.readAllStandardError().right(400).toStdString());
    }

    QProcess process_;
    std::stop_token stop_;
};

/// The bytes of a PNG file. Frames count from 1.
std::string drawFrame(const Animation& animation, int frame, const std::stop_token& stop)
{
    const double measurements = Playhead::positionAt((frame - 1.0) / (Animation::frameCount - 1),
                                                     static_cast<double>(animation.budget));
    std::string picture;
    drawOnGuiThread(stop, [&] {
        picture = renderFile(animation.figure, animation.page, "png", {measurements, true});
    });
    return picture;
}

} // namespace

const std::vector<AnimationFormat>& animationFormats()
{
    static const std::vector<AnimationFormat> formats{
        {{"frames", "Animation: PNG frames"}, "png"},
        {{"gif", "Animation: GIF"}, "gif", passesForGif},
        {{"mp4", "Animation: MP4"}, "mp4", passesForMp4}};
    return formats;
}

bool canEncodeVideo()
{
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

QString frameName(const QString& target, int frame)
{
    return target.chopped(4) + QString("-%1.png").arg(frame, 3, 10, QChar('0'));
}

void addAnimation(FileSet& files, const QString& target, const Animation& animation,
                  const TaskControl& control)
{
    const AnimationFormat& format = formatOfTarget(target);
    if (!format.isVideo()) {
        for (int frame = 1; frame <= Animation::frameCount; ++frame) {
            files.add(toPath(frameName(target, frame)), drawFrame(animation, frame, control.stop));
            control.progress(1.0 * frame / Animation::frameCount);
        }
        return;
    }
    FileSet scratch; // It is never committed, so its files are removed at the end.
    const auto temporaryIn = [&](FileSet& set) {
        return "file:" + QString::fromStdU16String(set.reserve(toPath(target)).u16string());
    };
    const QList<QStringList> passes =
        format.passes(temporaryIn(files), [&] { return temporaryIn(scratch); });
    Encoder encoder(passes[0], control.stop);
    for (int frame = 1; frame <= Animation::frameCount; ++frame) {
        encoder.write(drawFrame(animation, frame, control.stop));
        // The last fifth of the bar is left for a second pass, if there is one.
        control.progress((passes.size() == 1 ? 1 : 0.8) * frame / Animation::frameCount);
    }
    encoder.finish();
    for (const QStringList& later : passes.mid(1))
        Encoder(later, control.stop).finish();
}

} // namespace perturblab::ui

#include "ui/export/animation.h"

#include "ui/base/strings.h"
#include "ui/document/playhead.h"

#include <QStandardPaths>

namespace perturblab::ui {
namespace {

/// Drawing waits while more than this many bytes are still on its way to ffmpeg.
constexpr qint64 largestBacklog = 8'000'000;
/// Drawing also waits while this many frames are on their way to the disk.
constexpr int mostUnwrittenFrames = 8;

QStringList framesFrom(const QString& source)
{
    return {"-f", "image2pipe", "-framerate", QString::number(AnimationExport::framesPerSecond),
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

} // namespace

const std::vector<AnimationFormat>& animationFormats()
{
    static const std::vector<AnimationFormat> formats{
        {{"frames", "Animation: PNG frames"}, "png"},
        {{"gif", "Animation: GIF"}, "gif", passesForGif},
        {{"mp4", "Animation: MP4"}, "mp4", passesForMp4}};
    return formats;
}

bool AnimationExport::canEncode()
{
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

QString AnimationExport::frameName(const QString& target, int frame)
{
    return target.chopped(4) + QString("-%1.png").arg(frame, 3, 10, QChar('0'));
}

AnimationExport::AnimationExport(Figure figure, const Page& page, std::int64_t budget,
                                 QString target, QWidget* parent)
    : ProgressDialog("Drawing the frames…", parent), figure_(std::move(figure)), page_(page),
      budget_(static_cast<double>(budget)), target_(std::move(target)),
      format_(formatOfTarget(target_))
{
    connect(&frameTimer_, &QTimer::timeout, this, &AnimationExport::drawFrame);
    if (format_.isVideo())
        prepareVideo();
    else
        frameTimer_.start(1);
}

AnimationExport::~AnimationExport()
{
    encoder_.disconnect(this);
    encoder_.kill();
    encoder_.waitForFinished(); // Before the file that it writes is removed.
}

void AnimationExport::done(int result)
{
    frameTimer_.stop();
    encoder_.disconnect(this);
    ProgressDialog::done(result);
}

void AnimationExport::prepareVideo()
{
    attemptOnDisk([this, files = files_, scratch = scratch_, target = toPath(target_),
                   passesFor = format_.passes] {
        const auto temporaryIn = [&](FileSet& set) {
            return "file:" + QString::fromStdU16String(set.reserve(target).u16string());
        };
        return
            [this, passes = passesFor(temporaryIn(*files), [&] { return temporaryIn(*scratch); })] {
                passes_ = passes;
                frameTimer_.start(1);
                startEncoder();
            };
    });
}

void AnimationExport::startEncoder()
{
    connect(&encoder_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart)
            fail("ffmpeg could not be started.");
    });
    connect(&encoder_, &QProcess::finished, this, [this](int code, QProcess::ExitStatus status) {
        if (code != 0 || status != QProcess::NormalExit || frame_ < frameCount)
            fail("ffmpeg failed: " + QString::fromUtf8(encoder_.readAllStandardError().right(400)));
        else if (passes_.empty())
            commit();
        else
            startPass();
    });
    startPass();
}

void AnimationExport::startPass()
{
    encoder_.start("ffmpeg", QStringList{"-y", "-loglevel", "error"} + passes_.takeFirst());
}

void AnimationExport::drawFrame()
{
    if (!renderCache_.isComplete())
        return;
    if (format_.isVideo() ? encoder_.bytesToWrite() > largestBacklog
                          : frame_ - framesWritten_ >= mostUnwrittenFrames)
        return;
    const PlayheadPosition position{Playhead::positionAt(frame_ / (frameCount - 1.0), budget_),
                                    true};
    const auto draw = [this, position](RenderCache& cache) {
        try {
            std::string picture = renderFile(figure_, page_, "png", position, &cache);
            if (cache.isComplete() && frameTimer_.isActive())
                addFrame(std::move(picture));
        } catch (const std::exception& error) {
            fail(toQt(error.what()));
        }
    };
    renderCache_.drawUntilDone(draw, true);
}

void AnimationExport::addFrame(std::string picture)
{
    ++frame_;
    if (format_.isVideo())
        encoder_.write(QByteArray::fromStdString(picture));
    else
        writeFrame(std::move(picture));
    // The last fifth of the bar is left for a second pass, if there is one.
    setFraction((passes_.empty() ? 1 : 0.8) * frame_ / frameCount);
    if (frame_ < frameCount)
        return;
    frameTimer_.stop();
    if (format_.isVideo())
        encoder_.closeWriteChannel();
}

void AnimationExport::writeFrame(std::string picture)
{
    attemptOnDisk(
        [this, files = files_, name = frameName(target_, frame_), picture = std::move(picture)] {
            files->add(toPath(name), picture);
            return [this] {
                if (++framesWritten_ == frameCount)
                    commit();
            };
        });
}

void AnimationExport::commit()
{
    attemptOnDisk([this, files = files_] {
        return [this, setAside = files->commit()] {
            setAside_ = setAside;
            accept();
        };
    });
}

void AnimationExport::attemptOnDisk(std::function<DiskReply()> work)
{
    runOnDiskThread(this, std::move(work), [this](const QString& why) { fail(why); });
}

void AnimationExport::fail(const QString& why)
{
    frameTimer_.stop();
    conclude(why, Tone::Error);
}

} // namespace perturblab::ui

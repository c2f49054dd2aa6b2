#include "ui/export/animation.h"

#include "ui/base/strings.h"
#include "ui/document/playhead.h"

#include <QStandardPaths>

namespace perturblab::ui {
namespace {

/// Drawing waits while this much is still on its way to ffmpeg.
constexpr qint64 largestBacklog = 8'000'000;

QStringList framesFrom(const QString& source)
{
    return {"-f", "image2pipe", "-framerate", QString::number(AnimationExport::framesPerSecond),
            "-i", source};
}

/// H.264 needs even sides. Left alone, ffmpeg converts by BT.601 and does not say so, while players
/// take a large picture to be BT.709. The frames are sRGB, whose transfer is IEC 61966-2-1.
QList<QStringList> passesForMp4(const QString& film)
{
    const QString filters =
        "format=rgb24,pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,"
        "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p,"
        "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
    return {framesFrom("-") + QStringList{"-vf", filters, "-f", "mp4", film}};
}

/// The palette depends on every frame. In one pass they would all wait for it in memory, unpacked,
/// so the first pass keeps them in a file for the second.
QList<QStringList> passesForGif(const QString& film, const QString& frames, const QString& palette)
{
    return {framesFrom("-") + QStringList{"-c", "copy", "-f", "image2pipe", frames} +
                QStringList{"-vf", "palettegen", "-c", "png", "-f", "image2pipe", palette},
            framesFrom(frames) + QStringList{"-f", "image2pipe", "-i", palette} +
                QStringList{"-lavfi", "paletteuse=dither=none", "-f", "gif", film}};
}

} // namespace

bool AnimationExport::canEncode()
{
    return !QStandardPaths::findExecutable("ffmpeg").isEmpty();
}

QString AnimationExport::frameName(const QString& target, int frame)
{
    return target.chopped(4) + QString("-%1.png").arg(frame, 3, 10, QChar('0'));
}

AnimationExport::AnimationExport(Figure figure, const Sheet& sheet, std::int64_t budget,
                                 QString target, QWidget* parent)
    : ProgressDialog("Drawing the frames…", parent), figure_(std::move(figure)), sheet_(sheet),
      budget_(static_cast<double>(budget)), target_(std::move(target)),
      film_(!target_.endsWith(".png", Qt::CaseInsensitive))
{
    connect(&next_, &QTimer::timeout, this, [this] { attempt([this] { addFrame(); }); });
    next_.start(1);
}

AnimationExport::~AnimationExport()
{
    encoder_.disconnect(this);
    encoder_.kill();
    encoder_.waitForFinished(); // Before the file that it writes is removed.
}

void AnimationExport::done(int result)
{
    next_.stop();
    encoder_.disconnect(this);
    ProgressDialog::done(result);
}

void AnimationExport::startEncoder()
{
    const auto temporaryIn = [this](FileSet& files) {
        return "file:" + QString::fromStdU16String(files.reserve(toPath(target_)).u16string());
    };
    passes_ = target_.endsWith(".gif", Qt::CaseInsensitive)
                  ? passesForGif(temporaryIn(files_), temporaryIn(scratch_), temporaryIn(scratch_))
                  : passesForMp4(temporaryIn(files_));
    connect(&encoder_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart)
            attempt([] { throw std::runtime_error("ffmpeg could not be started."); });
    });
    connect(&encoder_, &QProcess::finished, this, [this](int code, QProcess::ExitStatus status) {
        attempt([&] {
            if (code != 0 || status != QProcess::NormalExit || frame_ < frameCount)
                throw std::runtime_error("ffmpeg failed: " +
                                         encoder_.readAllStandardError().right(400).toStdString());
            if (passes_.empty()) {
                files_.commit();
                accept();
            } else {
                startPass();
            }
        });
    });
    startPass();
}

void AnimationExport::startPass()
{
    encoder_.start("ffmpeg", QStringList{"-y", "-loglevel", "error"} + passes_.takeFirst());
}

void AnimationExport::addFrame()
{
    if (encoder_.bytesToWrite() > largestBacklog)
        return;
    if (film_ && frame_ == 0)
        startEncoder();
    const Moment moment{Playhead::positionAt(frame_ / (frameCount - 1.0), budget_), true};
    const std::string picture = renderFile(figure_, sheet_, "png", moment);
    ++frame_;
    if (film_)
        encoder_.write(QByteArray::fromStdString(picture));
    else
        files_.add(toPath(frameName(target_, frame_)), picture);
    setFraction((passes_.empty() ? 1 : 0.8) * frame_ / frameCount);
    if (frame_ < frameCount)
        return;
    next_.stop();
    if (film_) {
        encoder_.closeWriteChannel();
    } else {
        files_.commit();
        accept();
    }
}

void AnimationExport::attempt(const std::function<void()>& step)
{
    try {
        step();
    } catch (const std::exception& error) {
        next_.stop();
        conclude(toQt(error.what()), Tone::Error);
    }
}

} // namespace perturblab::ui

#include "ui/export/animation.h"

#include "ui/base/strings.h"
#include "ui/document/playhead.h"

#include <QStandardPaths>

namespace perturblab::ui {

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
    // A GIF needs a palette of its own, and H.264 needs even sides.
    const QStringList encoding =
        target_.endsWith(".gif", Qt::CaseInsensitive)
            ? QStringList{"-vf", "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none", "-f",
                          "gif"}
            : QStringList{"-vf",      "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white",
                          "-pix_fmt", "yuv420p",
                          "-f",       "mp4"};
    const QString output = QString::fromStdU16String(files_.reserve(toPath(target_)).u16string());
    connect(&encoder_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart)
            attempt([] { throw std::runtime_error("ffmpeg could not be started."); });
    });
    connect(&encoder_, &QProcess::finished, this, [this](int code, QProcess::ExitStatus status) {
        attempt([&] {
            if (code != 0 || status != QProcess::NormalExit || frame_ < frameCount)
                throw std::runtime_error("ffmpeg failed: " +
                                         encoder_.readAllStandardError().right(400).toStdString());
            files_.commit();
            accept();
        });
    });
    encoder_.start("ffmpeg",
                   QStringList{"-y", "-loglevel", "error", "-f", "image2pipe", "-framerate",
                               QString::number(framesPerSecond), "-i", "-"} +
                       encoding + QStringList{"file:" + output});
}

void AnimationExport::addFrame()
{
    if (film_ && frame_ == 0)
        startEncoder();
    const Moment moment{Playhead::positionAt(frame_ / (frameCount - 1.0), budget_), true};
    const std::string picture = renderFile(figure_, sheet_, "png", moment);
    ++frame_;
    if (film_)
        encoder_.write(QByteArray::fromStdString(picture));
    else
        files_.add(toPath(frameName(target_, frame_)), picture);
    setFraction(static_cast<double>(frame_) / frameCount);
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

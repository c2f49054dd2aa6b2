#pragma once

#include "core/base/catalogue.h"
#include "core/io/file_set.h"
#include "ui/base/long_task.h"
#include "ui/figure/page.h"

namespace perturblab::ui {

struct AnimationFormat {
    Entry entry;
    QString suffix;
    /// Returns the arguments of each run of ffmpeg. `scratch` gives the name of a new scratch file.
    /// The pointer is null for a format that saves each frame as a file of its own.
    QList<QStringList> (*passes)(const QString& video,
                                 const std::function<QString()>& scratch) = nullptr;

    bool isVideo() const { return passes != nullptr; }
};

const std::vector<AnimationFormat>& animationFormats();

/// Whether ffmpeg, which makes GIF and MP4, is installed.
bool canEncodeVideo();

/// A figure over the whole run.
struct Animation {
    static constexpr int framesPerSecond = 25;
    static constexpr int frameCount = 150;

    Figure figure;
    Page page;
    std::int64_t budget = 0;
};

/// For name.png, the frames are name-001.png and so on.
QString frameName(const QString& target, int frame);

/// `target` ends in .gif, .mp4 or .png. Call it from a long task.
void addAnimation(FileSet& files, const QString& target, const Animation& animation,
                  const TaskControl& control);

} // namespace perturblab::ui

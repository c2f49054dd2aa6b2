#pragma once

#include "core/base/catalogue.h"
#include "core/io/file_set.h"
#include "ui/base/disk.h"
#include "ui/base/progress_dialog.h"
#include "ui/figure/page.h"
#include "ui/figure/render_cache.h"

#include <QProcess>

namespace perturblab::ui {

struct AnimationFormat {
    Entry entry;
    QString suffix;
    /// The arguments of each run of ffmpeg, given the film's name and a source of names for scratch
    /// files. Null where the frames are files of their own.
    QList<QStringList> (*passes)(const QString& video,
                                 const std::function<QString()>& scratch) = nullptr;

    bool isVideo() const { return passes != nullptr; }
};

const std::vector<AnimationFormat>& animationFormats();

/// Films a figure from the start of the run to its end. If it is cancelled, no file is left.
class AnimationExport : public ProgressDialog {
public:
    static constexpr int framesPerSecond = 25;
    static constexpr int frameCount = 150;

    /// Whether ffmpeg, which makes GIF and MP4, is installed. It looks on the disk.
    static bool canEncode();
    static QString frameName(const QString& target, int frame);

    /// A target that ends in .gif or .mp4 is a film. For name.png, frames go to name-001.png and
    /// on.
    AnimationExport(Figure figure, const Page& page, std::int64_t budget, QString target,
                    QWidget* parent);
    ~AnimationExport() override;
    void done(int result) override;

private:
    void prepareVideo();
    void startEncoder();
    void startPass();
    void drawFrame();
    void addFrame(std::string picture);
    void writeFrame(std::string picture);
    void commit();
    /// Both end the export with its message if the work throws.
    void attemptOnDisk(std::function<DiskReply()> work);
    void attempt(const std::function<void()>& step);
    void fail(const QString& why);

    Figure figure_;
    Page page_;
    double budget_;
    QString target_;
    const AnimationFormat& format_;
    int frame_ = 0;
    int framesWritten_ = 0; ///< As files of their own.
    QTimer frameTimer_;
    RenderCache renderCache_{this};
    std::shared_ptr<FileSet> files_ = makeSharedDeletedOnDiskThread<FileSet>();
    std::shared_ptr<FileSet> scratch_ =
        makeSharedDeletedOnDiskThread<FileSet>(); ///< Never committed.
    QList<QStringList> passes_; ///< The arguments of each run of ffmpeg that is still to start.
    QProcess encoder_;
};

} // namespace perturblab::ui

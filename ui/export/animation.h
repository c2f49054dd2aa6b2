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
    /// Returns the arguments of each run of ffmpeg. `scratch` gives the name of a new scratch file.
    /// The pointer is null for a format that saves each frame as a file of its own.
    QList<QStringList> (*passes)(const QString& video,
                                 const std::function<QString()>& scratch) = nullptr;

    bool isVideo() const { return passes != nullptr; }
};

const std::vector<AnimationFormat>& animationFormats();

/// Exports a figure as an animation of the whole run. If it is cancelled, no file is left.
class AnimationExport : public ProgressDialog {
public:
    static constexpr int framesPerSecond = 25;
    static constexpr int frameCount = 150;

    /// Whether ffmpeg, which makes GIF and MP4, is installed. Call it on the disk thread.
    static bool canEncode();
    static QString frameName(const QString& target, int frame);

    /// `target` ends in .gif, .mp4 or .png. For name.png, the frames are name-001.png and so on.
    AnimationExport(Figure figure, const Page& page, std::int64_t budget, QString target,
                    QWidget* parent);
    ~AnimationExport() override;
    void done(int result) override;
    /// From FileSet::commit(), once the dialog has been accepted.
    const std::string& setAside() const { return setAside_; }

private:
    void prepareVideo();
    void startEncoder();
    void startPass();
    void drawFrame();
    void addFrame(std::string picture);
    void writeFrame(std::string picture);
    void commit();
    /// If the work throws, the export ends with its message.
    void attemptOnDisk(std::function<DiskReply()> work);
    void fail(const QString& why);

    Figure figure_;
    Page page_;
    double budget_;
    QString target_;
    const AnimationFormat& format_;
    int frame_ = 0;
    int framesWritten_ = 0; ///< Counts only frames that are saved as separate files.
    QTimer frameTimer_;
    RenderCache renderCache_{this};
    std::shared_ptr<FileSet> files_ = makeSharedDeletedOnDiskThread<FileSet>();
    /// This set is never committed, so its files are removed at the end.
    std::shared_ptr<FileSet> scratch_ = makeSharedDeletedOnDiskThread<FileSet>();
    QList<QStringList> passes_; ///< The arguments of each run of ffmpeg that is still to start.
    QProcess encoder_;
    std::string setAside_;
};

} // namespace perturblab::ui

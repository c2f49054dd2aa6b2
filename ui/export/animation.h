#pragma once

#include "core/io/file_set.h"
#include "ui/base/progress_dialog.h"
#include "ui/export/sheet.h"

#include <QProcess>

namespace perturblab::ui {

/// Films a figure from the start of the run to its end. If it is cancelled, no file is left.
class AnimationExport : public ProgressDialog {
public:
    static constexpr int framesPerSecond = 25;
    static constexpr int frameCount = 150;

    /// Whether ffmpeg, which makes GIF and MP4, is installed.
    static bool canEncode();
    static QString frameName(const QString& target, int frame);

    /// A target that ends in .gif or .mp4 is a film. For name.png, frames go to name-001.png and
    /// on.
    AnimationExport(Figure figure, const Sheet& sheet, std::int64_t budget, QString target,
                    QWidget* parent);
    ~AnimationExport() override;
    void done(int result) override;

private:
    void startEncoder();
    void startPass();
    void addFrame();
    /// Runs a step, and ends the export with its message if it throws.
    void attempt(const std::function<void()>& step);

    Figure figure_;
    Sheet sheet_;
    double budget_;
    QString target_;
    bool film_;
    int frame_ = 0;
    QTimer next_;
    FileSet files_;
    FileSet scratch_;           ///< Never committed.
    QList<QStringList> passes_; ///< The arguments of each run of ffmpeg that is still to start.
    QProcess encoder_;
};

} // namespace perturblab::ui

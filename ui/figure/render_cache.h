#pragma once

#include "core/base/numbers.h"
#include "ui/base/background_job.h"

#include <any>
#include <map>

namespace perturblab::ui {

/// Keeps the slow part of a figure, such as sampling the loss, off the GUI thread while the figure
/// is drawn for a file.
class RenderCache : public QObject {
public:
    using Work = std::function<std::any(const std::stop_token&)>;
    /// Renders figures with this cache. What it has drawn is final only if isComplete().
    using Draw = std::function<void(RenderCache&)>;

    explicit RenderCache(QObject* parent = nullptr) : QObject(parent), job_(this) {}

    /// Calls `draw` now, and again whenever the results that it lacked have been computed. This
    /// supersedes any earlier call, whose results are kept only if `sameFigure` is true.
    void drawUntilDone(const Draw& draw, bool sameFigure = false);

    /// The result of the work that `key` identifies. If it is not ready, requests the work and
    /// returns an empty value. If the work threw, this throws the same exception.
    std::any resultOf(const Vector& key, const Work& work);
    bool isComplete() const { return wanted_.empty(); }
    BackgroundJob& job() { return job_; }

private:
    using Results = std::map<Vector, std::any>;

    void attempt(const Draw& draw);

    std::map<Vector, Work> wanted_;
    Results results_;
    Results used_; ///< The results that the latest drawing used.
    BackgroundJob job_;
};

} // namespace perturblab::ui

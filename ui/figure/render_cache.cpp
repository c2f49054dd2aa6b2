#include "ui/figure/render_cache.h"

#include <utility>

namespace perturblab::ui {

void RenderCache::drawUntilDone(const Draw& draw, bool sameFigure)
{
    job_.cancel();
    if (!sameFigure)
        used_.clear();
    attempt(draw);
}

void RenderCache::attempt(const Draw& draw)
{
    wanted_.clear();
    results_ = std::exchange(used_, {});
    draw(*this);
    results_.clear();
    if (isComplete())
        return;
    job_.start([this, draw, wanted = wanted_](const std::stop_token& stop,
                                              const BackgroundJob::Post& post) {
        Results results;
        for (const auto& [key, work] : wanted) {
            try {
                results[key] = work(stop);
            } catch (const std::exception&) {
                results[key] = std::current_exception();
            }
        }
        post([this, draw, results] {
            used_.insert(results.begin(), results.end());
            attempt(draw);
        });
    });
}

std::any RenderCache::resultOf(const Vector& key, const Work& work)
{
    const auto found = results_.find(key);
    if (found == results_.end()) {
        wanted_.emplace(key, work);
        return {};
    }
    if (const auto* error = std::any_cast<std::exception_ptr>(&found->second))
        std::rethrow_exception(*error);
    return used_[key] = found->second;
}

} // namespace perturblab::ui

#include "ui/web/step_pictures.h"

#include "core/engine/snapshot.h"
#include "core/experiment/parameter_edits.h"
#include "core/method/schedule.h"
#include "ui/base/strings.h"
#include "ui/controls/slider_scale.h"
#include "ui/document/playhead.h"
#include "ui/export/lesson_runs.h"
#include "ui/export/view_figures.h"
#include "ui/figure/legend.h"
#include "ui/views/registry.h"
#include "ui/views/view_tables.h"

#include <QHash>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>
#include <QStringList>

namespace perturblab::ui {
namespace {

/// What the view shows, and the words that were drawn in it.
QString pictureText(const Entry& view, const QStringList& drawnTexts)
{
    static const QRegularExpression word(R"(\p{L}{2})");
    QStringList labels = drawnTexts.filter(word);
    labels.removeDuplicates();
    return toQt(view.label) + ". " + (view.summary.empty() ? "" : toQt(view.summary) + ". ") +
           (labels.empty() ? "" : "Its labels: " + labels.join("; ") + ".");
}

/// A sentence on where each visible method stands after so many measurements, after a space.
QString progressText(const Snapshot& run, std::int64_t measurements)
{
    const Plan& plan = *run.plan;
    QStringList values;
    for (const std::size_t i : visibleMethods(plan.experiment.methods)) {
        const Checkpoint& at = run.methods[i].curve[run.methods[i].indexAt(measurements)];
        values << toQt(plan.experiment.methods[i].name) + ", " +
                      prettyNumber(plan.score() == Score::Nmse ? at.nmse.median : at.gap.median, 2);
    }
    if (values.empty())
        return "";
    return " The median " + QString(nameOf(plan.score())) + " after " +
           counted(measurements, "measurement") + ": " + values.join("; ") + ".";
}

constexpr int sliderPositions = 7;

OpeningPicture sizesOf(const ViewKind& kind, const LessonStep& step)
{
    // Several panels need more room than one.
    const bool isSmall =
        kind.fitsOneColumn || viewTable(step.settings, kind.entry.name).contains("panel");
    const int width =
        step.views.size() == 1 || (step.showsAnatomy() && kind.entry.name == "trajectories")
            ? 760
            : (isSmall ? 400 : 520);
    return {.narrow = {400, isSmall ? 340 : 480}, .wide = {width, 340}};
}

/// The positions of the playhead that get a frame, in order. They include `own`. Two sliders make
/// 49 runs, so each then gets fewer frames.
Vector framePositions(const LessonStep& step, const ViewInput& input, double own, double end)
{
    const bool hasManyRuns = step.sliders.size() > 1;
    Vector positions{own};
    if (step.showsAnatomy()) {
        const MethodConfig& config = input.selected().config;
        const std::int64_t first = config.stepUnderWay(std::llround(own));
        for (std::int64_t n = first + 1;
             n < std::min(first + (hasManyRuns ? 1 : 6), config.iterations); ++n)
            positions.push_back(static_cast<double>(config.measurementsAt(n)));
    } else {
        const int intervals = hasManyRuns ? 8 : 30;
        for (int k = 0; k <= intervals; ++k)
            positions.push_back(std::round(Playhead::positionAt(
                static_cast<double>(k) / intervals, static_cast<double>(input.edited.budget))));
        positions.push_back(end);
    }
    std::erase_if(positions, [end](double position) { return position > end; });
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    return positions;
}

class StepPictureMaker {
public:
    StepPictureMaker(const Lesson& lesson, const LessonStep& step, const TaskControl& control)
        : lesson_(lesson), step_(step), control_(control), experiment_(experimentToExport(step))
    {
    }

    StepPictures make(bool answers)
    {
        for (const std::string& name : step_.views)
            made_.views.push_back(sizesOf(lookUp(viewRegistry(), name, "view"), step_));
        const SnapshotPointer ownRun = runForExport(experiment_, lesson_, control_.stop);
        std::size_t runs = 1;
        for (const Parameter& about : step_.sliders) {
            made_.sliders.push_back(sliderOf(about, *ownRun->plan));
            runs *= made_.sliders.back().values.size();
        }
        QJsonArray hidden;
        QJsonArray revealed;
        for (std::size_t k = 0; k < runs; ++k) {
            const Experiment slid = experimentAt(k);
            const bool isOwn = slid == experiment_;
            std::vector<QJsonObject> scenes =
                isOwn ? scenesOf(slid, ownRun) : scenesOrRefusal(slid);
            revealed << scenes.front();
            hidden << scenes.back();
            if (isOwn)
                keepOpeningPictures(answers ? scenes.front() : scenes.back());
            control_.progress(static_cast<double>(k + 1) / static_cast<double>(runs));
        }
        QJsonObject data{{"pieces", QJsonArray::fromStringList(pieces_)}, {"revealed", revealed}};
        if (step_.holdBack)
            data["hidden"] = hidden;
        // qCompress() puts the length before zlib's data, in four bytes.
        made_.data = qCompress(QJsonDocument(data).toJson(QJsonDocument::Compact), 7).mid(4);
        return std::move(made_);
    }

private:
    std::size_t method() const { return static_cast<std::size_t>(step_.method - 1); }

    WebSlider sliderOf(const Parameter& about, const Plan& plan) const
    {
        std::optional<double> own = sliderValue(experiment_, method(), about);
        if (!own) // The gain is automatic.
            own =
                sliderValue({.gains = plan.methods[method()].config.schedule.asGains()}, 0, about);
        WebSlider slider = webSliderOf(about, own.value_or(undefined));
        if (findGainKey(about.key) != nullptr && experiment_.methods.size() > 1 &&
            experiment_.methods[method()].gains != Gains())
            slider.label += " of “" + toQt(plan.experiment.methods[method()].name) + "”";
        return slider;
    }

    /// The runs are numbered with the first slider as the lowest digit.
    Experiment experimentAt(std::size_t run) const
    {
        Experiment slid = experiment_;
        for (std::size_t i = 0; i < made_.sliders.size(); ++i) {
            const WebSlider& slider = made_.sliders[i];
            if (const std::size_t position = run % slider.values.size(); position != slider.own)
                setSliderValue(slid, method(), step_.sliders[i], slider.values[position]);
            run /= slider.values.size();
        }
        return slid;
    }

    /// Where a slider leads to settings that cannot run, the page says why, as the window does.
    std::vector<QJsonObject> scenesOrRefusal(const Experiment& slid)
    {
        try {
            return scenesOf(slid, runForExport(slid, lesson_, control_.stop));
        } catch (const InputError& error) {
            QJsonArray views;
            for (std::size_t k = 0; k < made_.views.size(); ++k)
                views << pictureOf(
                    k, {messageFigure(error.what())}, {0},
                    [&](std::size_t, const QStringList&) { return QString(error.what()); });
            return {{{"captions", QJsonArray{""}}, {"opening", 0}, {"views", views}}};
        }
    }

    /// The whole run, and then the part before the answer if the step holds the rest back.
    std::vector<QJsonObject> scenesOf(const Experiment& experiment, const SnapshotPointer& run)
    {
        std::vector<ComputeCache> caches;
        for (std::size_t k = 0; k < step_.views.size(); ++k)
            caches.emplace_back(control_.stop);
        std::vector<QJsonObject> scenes{sceneOf(inputOfRun(experiment, run), infinity, caches)};
        if (step_.holdBack)
            scenes.push_back(sceneOf(inputOfRun(experiment, run), *step_.holdBack, caches));
        return scenes;
    }

    QJsonObject sceneOf(ViewInput input, double hiddenAfter, std::vector<ComputeCache>& caches)
    {
        input.scope = {.hiddenAfter = hiddenAfter, .terse = true};
        const std::int64_t budget = input.edited.budget;
        const double end = std::min(static_cast<double>(budget), hiddenAfter);
        // A playhead at the end stays there when a slider changes the budget.
        const bool isAtEnd = step_.playhead
                                 ? *step_.playhead >= static_cast<double>(experiment_.budget)
                                 : !step_.showsAnatomy();
        const double own = std::floor(isAtEnd ? end : std::min(step_.playhead.value_or(0), end));
        const Vector positions = framePositions(step_, input, own, std::floor(end));

        QJsonArray views;
        for (std::size_t k = 0; k < step_.views.size(); ++k)
            views << viewOf(k, input, positions, caches[k]);
        QJsonArray captions;
        for (const double position : positions)
            captions << counted(std::llround(position), "measurement");
        return {
            {"captions", captions},
            {"opening", static_cast<int>(std::ranges::find(positions, own) - positions.begin())},
            {"views", views}};
    }

    QJsonObject viewOf(std::size_t k, ViewInput input, const Vector& positions, ComputeCache& cache)
    {
        const ViewKind& kind = lookUp(viewRegistry(), step_.views[k], "view");
        const bool isAnatomy = step_.showsAnatomy() && kind.entry.name == "trajectories";
        std::vector<Figure> figures;
        for (const double position : positions) {
            input.playhead = std::llround(position);
            if (figures.empty() || isAnatomy || kind.contentFollowsPlayhead)
                figures.push_back(figureOfView(kind.entry.name, input, cache).figure);
        }
        return pictureOf(k, figures, positions, [&](std::size_t frame, const QStringList& texts) {
            return pictureText(kind.entry, texts) +
                   (kind.canAnimate && !isAnatomy
                        ? progressText(*input.snapshot, std::llround(positions[frame]))
                        : "");
        });
    }

    /// `figures` has one for each position, or one for them all.
    QJsonObject pictureOf(std::size_t view, const std::vector<Figure>& figures,
                          const Vector& positions,
                          const std::function<QString(std::size_t, const QStringList&)>& describe)
    {
        const OpeningPicture& sizes = made_.views[view];
        const bool isAlone = step_.views[view] == viewThatDrawsLegend(step_.views);
        QJsonArray descriptions;
        const auto framesAt = [&](const QSize& size) {
            const bool describes = descriptions.isEmpty();
            QJsonArray frames;
            for (std::size_t k = 0; k < figures.size(); ++k) {
                const Vector playheads = figures.size() == 1 ? positions : Vector{positions[k]};
                SvgFrames drawn;
                drawOnGuiThread(control_.stop, [&] {
                    drawn = drawSvgFrames(figures[k], size, isAlone, playheads);
                });
                const int still = indexOf(svgOpening(size) + compactedShapes(drawn.still, "s"));
                for (const QByteArray& moving : drawn.moving) {
                    if (describes)
                        descriptions << indexOf(describe(frames.size(), drawn.texts));
                    frames.append(
                        QJsonArray{still, indexOf(compactedShapes(moving, "m") + "</svg>")});
                }
            }
            return frames;
        };
        const QJsonArray wide = framesAt(sizes.wide);
        const QJsonArray narrow = sizes.narrow == sizes.wide ? wide : framesAt(sizes.narrow);
        return {{"wide", wide}, {"narrow", narrow}, {"descriptions", descriptions}};
    }

    /// A piece that several frames share is stored once.
    int indexOf(const QString& piece)
    {
        const int index = indices_.value(piece, static_cast<int>(pieces_.size()));
        if (index == pieces_.size()) {
            indices_[piece] = index;
            pieces_ << piece;
        }
        return index;
    }

    void keepOpeningPictures(const QJsonObject& scene)
    {
        const int frame = scene["opening"].toInt();
        for (int k = 0; k < std::ssize(made_.views); ++k) {
            const QJsonValue view = scene["views"][k];
            const QJsonValue pieces = view["narrow"][frame];
            made_.views[k].svg = pieces_[pieces[0].toInt()] + pieces_[pieces[1].toInt()];
            made_.views[k].description = pieces_[view["descriptions"][frame].toInt()];
        }
    }

    const Lesson& lesson_;
    const LessonStep& step_;
    const TaskControl& control_;
    Experiment experiment_;
    StepPictures made_;
    QStringList pieces_;
    QHash<QString, int> indices_;
};

} // namespace

WebSlider webSliderOf(const Parameter& about, double own)
{
    const Axis scale = sliderScale(about, std::isnan(own) ? about.slider.low : own);
    // An automatic gain may have no single value. It then takes the first place.
    const double ownFraction = own > scale.range.low ? std::min(scale.fractionOf(own), 1.0) : 0;
    const auto nearest = std::lround(ownFraction * (sliderPositions - 1));
    WebSlider slider{toQt(about.label)};
    for (int k = 0; k < sliderPositions; ++k) {
        const double value = sliderValueAt(about, scale, k / (sliderPositions - 1.0));
        if (k == nearest) {
            slider.own = slider.values.size();
            slider.values.push_back(own);
        } else if (value != own && std::ranges::count(slider.values, value) == 0) {
            slider.values.push_back(value);
        }
    }
    return slider;
}

StepPictures makeStepPictures(const Lesson& lesson, const LessonStep& step, bool answers,
                              const TaskControl& control)
{
    return StepPictureMaker(lesson, step, control).make(answers);
}

} // namespace perturblab::ui

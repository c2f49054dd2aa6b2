#include "ui/export/view_figures.h"

#include "ui/base/strings.h"
#include "ui/views/registry.h"
#include "ui/views/view_state.h"

namespace perturblab::ui {
namespace {

/// A session with all its views, off the screen.
class Backstage : public QObject {
public:
    explicit Backstage(QObject* owner) : QObject(owner)
    {
        holder_.setAttribute(Qt::WA_DontShowOnScreen);
        holder_.setAttribute(Qt::WA_QuitOnClose, false);
        holder_.setUpdatesEnabled(false);
        for (const ViewKind& kind : viewRegistry()) {
            View* view = views_.emplace_back(kind.make(session_));
            view->setParent(&holder_);
            view->options()->setParent(view);
            view->hide();
        }
    }

    /// Throws InputError.
    void adopt(const Experiment& experiment)
    {
        checkViewNames(experiment);
        if (const std::vector<InputError> refused =
                adoptViewTables(session_, views_, experiment.views);
            !refused.empty())
            throw InputError(refused[0]);
    }

    /// It goes once it has answered.
    void begin(const ViewRequest& request, FiguresDone done, WorkFailed failed)
    {
        request_ = request;
        done_ = std::move(done);
        failed_ = std::move(failed);
        attempt([&] {
            session_.runner.offer(request.finished);
            session_.document.load(request.experiment);
            session_.presentation.setLesson(request.inLesson, request.hiddenAfter);
            adopt(request.experiment);
            session_.playhead.seek(request.playhead);
            for (const std::string& name : request.names)
                viewNamed(name).show();
            holder_.show();
        });
        const auto look = [this] { attempt([this] { answerIfSettled(); }); };
        for (const BackgroundJob* job : holder_.findChildren<BackgroundJob*>())
            connect(job, &BackgroundJob::finished, this, look, Qt::QueuedConnection);
        connect(&session_.runner, &Runner::stateChanged, this, look, Qt::QueuedConnection);
        QMetaObject::invokeMethod(this, look, Qt::QueuedConnection);
    }

private:
    View& viewNamed(const std::string& name) const { return *holder_.findChild<View*>(toQt(name)); }

    void attempt(const std::function<void()>& step)
    {
        try {
            if (done_)
                step();
        } catch (const std::exception&) {
            done_ = nullptr;
            QMetaObject::invokeMethod(
                this,
                [this, error = std::current_exception()] {
                    deleteLater();
                    failed_(error);
                },
                Qt::QueuedConnection);
        }
    }

    void answerIfSettled()
    {
        if (const QString& why = session_.runner.failure(); !why.isEmpty())
            throw std::runtime_error(why.toStdString());
        if (!std::ranges::all_of(request_.names, [this](const std::string& name) {
                return viewNamed(name).isSettled();
            }))
            return;
        std::vector<NamedFigure> figures;
        for (const std::string& name : request_.names)
            figures.push_back(figureOf(viewNamed(name)));
        holder_.hide();
        deleteLater();
        std::exchange(done_, nullptr)(figures);
    }

    NamedFigure figureOf(const View& view) const
    {
        const std::string& name = view.entry().name;
        for (const auto& [key, value] : view.options()->settings(false))
            throw InputError(viewPrefix(name) + key,
                             concat(key, " cannot be ", inQuotes(value), " in this experiment."));
        const ViewTables& tables = request_.experiment.views;
        const Page page = kindOf(view).standardPage.styled(
            figureStyleOf(tables.contains(name) ? tables.at(name) : ViewSettings()));
        if (!page.fault().isEmpty())
            throw InputError("view." + name, page.fault().toStdString());
        return {name, view.contentToExport().figure, page};
    }

    Session session_;
    QWidget holder_; ///< After the session, which its views read.
    std::vector<View*> views_;
    ViewRequest request_;
    FiguresDone done_;
    WorkFailed failed_;
};

} // namespace

void figuresOfViews(QObject* owner, const ViewRequest& request, FiguresDone done, WorkFailed failed)
{
    if (request.names.empty())
        QMetaObject::invokeMethod(
            owner, [done = std::move(done)] { done({}); }, Qt::QueuedConnection);
    else
        (new Backstage(owner))->begin(request, std::move(done), std::move(failed));
}

std::vector<NamedFigure> figuresOfViews(const ViewRequest& request)
{
    return awaited<std::vector<NamedFigure>>(
        [&](QObject* owner, const FiguresDone& done, const WorkFailed& failed) {
            figuresOfViews(owner, request, done, failed);
        });
}

void checkViewTables(const Experiment& experiment, bool widgets)
{
    checkViewNames(experiment);
    if (widgets)
        Backstage(nullptr).adopt(experiment);
}

QString messageOf(const std::exception_ptr& error)
{
    try {
        std::rethrow_exception(error);
    } catch (const std::exception& thrown) {
        return toQt(thrown.what());
    }
}

} // namespace perturblab::ui

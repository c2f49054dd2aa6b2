#pragma once

#include "ui/document/session.h"
#include "ui/figure/figure_widget.h"
#include "ui/views/option_bar.h"

#include <ostream>

namespace perturblab::ui {

/// Writes a view's numbers as CSV. It may be called on any thread.
using DataWriter = std::function<void(std::ostream&, const std::stop_token&)>;

struct ViewContent {
    Figure figure;
    DataWriter data = nullptr; ///< Null while there is nothing but a sentence to show.
    bool unchanged = false; ///< It looks just as the last figure did, and need not be drawn again.
};

/// One picture of the session. Out of sight, it does no work and holds no snapshot.
class View : public QWidget {
    Q_OBJECT

public:
    /// `name` is one of viewRegistry()'s.
    View(Session& session, const std::string& name);

    const Entry& entry() const { return entry_; }
    /// For the panel's header to take.
    OptionBar* options() const { return options_; }
    FigureWidget* picture() const { return picture_; }
    ViewContent contentToExport() const;

    /// What a file must hold to bring this picture back.
    ViewSettings settings() const;
    /// Returns to the defaults, and takes these. Those that it refuses are returned.
    std::vector<InputError> adopt(const ViewSettings& settings);

    /// Those that it has now, after one for all of them. Empty if it has only one.
    std::vector<Entry> panels() const;
    /// Whether the figure is a function of the playhead alone, so that it can be filmed.
    virtual bool canAnimate() const { return false; }

    /// Whether what it shows is complete, and of the settings as they are now.
    bool isSettled() const;
    void refresh();

signals:
    void refreshed();
    void closed();
    void halted();
    void resumed();

protected:
    virtual ViewContent makeContent(const SnapshotPointer& snapshot) = 0;

    /// In its place for a command, of which only measurements are known.
    virtual ViewContent makeMeasuredContent(const SnapshotPointer& snapshot);
    /// For a view of those, while there are none.
    static ViewContent awaitingMeasurements();
    /// Called in place of makeContent() when there is no run to show, and on being hidden.
    virtual void showNothing() {}
    /// For a figure that would move on with the playhead by itself.
    virtual ViewContent frozenContent() const { return content_; }

    /// Settings that the hand makes, such as a zoom. restoreFraming() is false for any other key,
    /// and throws InputError for the wrong numbers.
    virtual void saveFraming(ViewSettings& /*settings*/) const {}
    virtual bool restoreFraming(const std::string& /*key*/, const Vector& /*numbers*/)
    {
        return false;
    }

    virtual bool hasPanels() const { return true; }

    /// A view that makes sense with no methods says so.
    virtual bool needsMethods() const { return true; }

    Session& session() const { return session_; }
    /// Within the snapshot, which may be of an earlier experiment than the document's.
    std::size_t selectedIn(const Snapshot& snapshot) const;
    Cohort replicationIn(const Snapshot& snapshot) const;
    /// For a view that needs the end of the run.
    ViewContent awaitingEnd() const;

    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    FigureScope scope() const;
    QString whyNoRun() const;
    bool isWorking() const;

    Session& session_;
    const Entry& entry_;
    OptionBar* options_ = new OptionBar;
    FigureWidget* picture_ = new FigureWidget;
    ViewContent content_;
    FigureScope scope_;
    bool halted_ = false;
    bool adopting_ = false; ///< One refresh at the end will do.
};

/// The methods as choices named "1", "2", …, with a prefix on each label.
std::vector<Entry> methodChoices(const Experiment& resolved, const std::string& prefix,
                                 std::optional<std::size_t> except = {});

} // namespace perturblab::ui

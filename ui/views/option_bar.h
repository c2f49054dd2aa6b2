#pragma once

#include "ui/views/view_options.h"

#include <QWidget>

class QHBoxLayout;
class QMenu;
class QToolButton;

namespace perturblab::ui {

/// The controls of a view's settings, made from their description.
class OptionBar : public QWidget {
    Q_OBJECT

public:
    /// The options must outlive the bar.
    explicit OptionBar(ViewOptions& options);

    /// The last button, ⋯, for what is seldom needed.
    QToolButton* more() const { return more_; }
    QToolButton* addButton(const QString& text, const QString& tip,
                           const std::function<void()>& press);

    /// Changes a setting as its control would.
    void set(const std::string& key, const std::string& value);
    /// Shows the values and the choices that are in force for this input. Unless `applies`, the
    /// controls in the bar are hidden, but for those that have a rule of their own.
    void showFor(const ViewInput& input, const ViewOptions& inForce, bool applies);
    /// Shows these values, with the choices as they were.
    void showValues(const ViewOptions& options);
    /// In a compact bar, choices are named by their first few words.
    void setCompact(bool compact);

signals:
    void changed(const std::string& key);

private:
    struct Control {
        const Setting* setting = nullptr;
        std::vector<QWidget*> inBar = {};
        std::function<void(const QString&)> showValue = nullptr;
        std::function<void(const ViewInput&)> showLimits = nullptr; ///< Its choices, or its range.
        std::optional<std::string> shown = {}; ///< The value that it was last told to show.
    };

    void addChoice(Control& control);
    void addSwitch(Control& control);
    void addCoordinate(Control& control);
    void addText(Control& control);
    QMenu* menuOf(const Setting& setting) const;
    void addToBar(QWidget* widget);

    ViewOptions& options_;
    std::map<std::string, Control> controls_;
    bool compact_ = false;
    QHBoxLayout* row_;
    QToolButton* more_;
};

} // namespace perturblab::ui

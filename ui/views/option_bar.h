#pragma once

#include "core/base/catalogue.h"

#include <QBoxLayout>
#include <QToolButton>

namespace perturblab::ui {

/// A view's settings and their controls. Each setting is a name and a text, so a lesson can set it.
class OptionBar : public QWidget {
    Q_OBJECT

public:
    OptionBar();

    /// The last button, for what is seldom needed.
    QToolButton* more() const { return more_; }

    /// A button that shows the choice. The first choice is the default.
    QToolButton* addChoice(const QString& key, const QString& title,
                           const std::vector<Entry>& choices);
    void addChoice(QToolButton* menu, const QString& key, const QString& title,
                   const std::vector<Entry>& choices);
    /// For choices that depend on the experiment; add them as an empty list.
    void setChoices(const QString& key, const std::vector<Entry>& choices);
    QAbstractButton* addSwitch(const QString& key, const QString& label, const QString& tip,
                               bool on = false);
    void addSwitch(QToolButton* menu, const QString& key, const QString& label, const QString& tip);
    /// A coordinate's number, from 1.
    void addCoordinate(QToolButton* menu, const QString& key, const QString& label, int byDefault);
    void setDimension(std::size_t dimension);
    void addButton(const QString& text, const QString& tip, const std::function<void()>& press);

    void addText(const QString& key, const QString& label, const QString& tip, int width);

    QString value(const QString& key) const;
    bool isOn(const QString& key) const { return value(key) == "true"; }
    /// From 0, and within the dimension.
    std::size_t coordinate(const QString& key) const;
    void set(const QString& key, const QString& value);
    /// As set(), for what a file asks. Throws InputError if there is no such setting, or no such
    /// value.
    void adopt(const std::string& key, const std::string& value);
    void reset();

    /// Those that are not at their defaults, and are in force or, without `inForce`, are not.
    ViewSettings settings(bool inForce = true) const;

    /// Hides all but the last button.
    void setBare(bool bare);

    /// Choices are named by their first few words.
    void setCompact(bool compact);

signals:
    void changed(const QString& key);
    void dimensionChanged(int dimension);

private:
    struct Option {
        QString byDefault;
        QString value;
        QStringList accepted;   ///< Empty for any text.
        bool openEnded = false; ///< A value that is not accepted now may be later.
        bool isCoordinate = false;
        std::function<void()> show;
        std::function<void(const std::vector<Entry>&)> fill;
    };

    void add(const QString& key, const QString& byDefault, const QStringList& accepted,
             std::function<void()> show);
    void place(QWidget* control);

    std::map<QString, Option> options_;
    std::size_t dimension_ = 0;
    bool compact_ = false;
    bool bare_ = false;
    QHBoxLayout* row_;
    QToolButton* more_;
};

} // namespace perturblab::ui

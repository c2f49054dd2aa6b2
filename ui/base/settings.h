// Preferences that are kept between starts. They are read once, and written on the disk thread.
#pragma once

#include <QVariant>

#include <functional>

namespace perturblab::ui {

/// Blocks on the disk, so call it before there is a window.
void loadSettings();

QVariant storedSetting(const QString& key, const QVariant& byDefault = {});
void storeSetting(const QString& key, const QVariant& value);
/// Applies `change` to the value in memory, and separately, on the disk thread, to the stored
/// value. A change that another window has stored meanwhile is therefore kept.
void changeSetting(const QString& key, const std::function<QVariant(const QVariant&)>& change);

} // namespace perturblab::ui

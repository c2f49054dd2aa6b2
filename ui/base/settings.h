// What is remembered from one start to the next. It is read once, and written in the background.
#pragma once

#include <QVariant>

#include <functional>

namespace perturblab::ui {

/// It waits for the disk, so call it before there is a window.
void loadSettings();

QVariant storedSetting(const QString& key, const QVariant& byDefault = {});
void storeSetting(const QString& key, const QVariant& value);
/// The change is also made afresh, on another thread, to what is on the disk, so that it does not
/// undo another window's.
void changeSetting(const QString& key, const std::function<QVariant(const QVariant&)>& change);

} // namespace perturblab::ui

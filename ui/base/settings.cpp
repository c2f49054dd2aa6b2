#include "ui/base/settings.h"

#include "ui/base/disk.h"

#include <QSettings>

namespace perturblab::ui {
namespace {

QVariantMap& knownSettings()
{
    static QVariantMap known;
    return known;
}

} // namespace

void loadSettings()
{
    const QSettings stored;
    knownSettings().clear();
    for (const QString& key : stored.allKeys())
        knownSettings()[key] = stored.value(key);
}

QVariant storedSetting(const QString& key, const QVariant& byDefault)
{
    return knownSettings().value(key, byDefault);
}

void storeSetting(const QString& key, const QVariant& value)
{
    changeSetting(key, [value](const QVariant& /*old*/) { return value; });
}

void changeSetting(const QString& key, const std::function<QVariant(const QVariant&)>& change)
{
    knownSettings()[key] = change(storedSetting(key));
    queueDiskWork("A setting was not kept", [key, change] {
        QSettings stored;
        stored.setValue(key, change(stored.value(key)));
    });
}

} // namespace perturblab::ui

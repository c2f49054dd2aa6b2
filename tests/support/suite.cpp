#include "tests/support/suite.h"

#include <QFileInfo>
#include <QMap>
#include <QTest>

namespace perturblab::testing {
namespace {

QMap<QString, SuiteMaker>& suites()
{
    static QMap<QString, SuiteMaker> all;
    return all;
}

} // namespace

bool addSuite(const char* sourceFile, SuiteMaker make)
{
    suites().insert(QFileInfo(QString::fromUtf8(sourceFile)).baseName(), make);
    return true;
}

int runSuite(QStringList arguments)
{
    const SuiteMaker make = arguments.size() > 1 ? suites().value(arguments.takeAt(1)) : nullptr;
    if (make == nullptr) {
        qCritical().noquote() << "Name a suite:" << suites().keys().join(' ');
        return 2;
    }
    return QTest::qExec(make().get(), arguments);
}

} // namespace perturblab::testing

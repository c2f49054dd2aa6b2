#include "tests/support/suite.h"

#include <QCoreApplication>

#ifdef __SANITIZE_THREAD__
// Qt is not instrumented, so the locks of Qt Test's watchdog thread cannot be seen.
extern "C" const char* __tsan_default_suppressions()
{
    return "called_from_lib:libQt6Core.so\ncalled_from_lib:libQt6Test.so\n";
}
#endif

int main(int argc, char** argv)
{
    const QCoreApplication application(argc, argv);
    return perturblab::testing::runSuite(QCoreApplication::arguments());
}

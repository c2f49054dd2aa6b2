// Several Qt Test classes in one program. Its first argument names the file whose class is run.
#pragma once

#include <QObject>

#include <memory>

namespace perturblab::testing {

using SuiteMaker = std::unique_ptr<QObject> (*)();

bool addSuite(const char* sourceFile, SuiteMaker make);
/// The arguments after the first go to Qt Test. Returns the exit status.
int runSuite(QStringList arguments);

} // namespace perturblab::testing

#define PERTURBLAB_SUITE(Class)                                                                    \
    const bool added##Class = perturblab::testing::addSuite(                                       \
        __FILE__, []() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); })

// Edits that touch more than the one setting that the user chose.
#pragma once

#include "core/engine/diagnosis.h"
#include "core/method/options.h"
#include "core/method/schedule.h"
#include "core/problem/truth.h"

namespace perturblab::ui {

/// Resets the options and keys that an edit has left without meaning, instead of refusing it.
void resetInapplicableSettings(Experiment& experiment);

/// Turns `probe_inside` on for the methods that an edit has brought to a command with bounds.
void keepProbesInside(const Experiment& before, Experiment& after);

/// One replication and gains from measurements, unless it was a command already.
void switchToCommand(Experiment& experiment, const Problem& problem);

/// A formula to start from.
Problem exampleFormulaProblem();
/// A built-in loss or, for an empty name, the formula of `typed` with its dimension, start, bounds
/// and optimum. The gains suited the old loss, so they go; the noise stays.
void switchLoss(Experiment& experiment, const std::string& name, const Problem& formulaProblem);
void makeGainsAutomatic(Experiment& experiment);
/// Makes them automatic too.
void takeGainsFrom(Experiment& experiment, const GainSource& source);
/// Another member of a family of losses brings its own dimension and start.
void setProblemParameter(Problem& problem, const std::string& key, double value);
/// By about half the size of the start, unless they are scattered already.
void scatterStarts(Experiment& experiment);
/// Sets the method's own gain if it has gains of its own, and otherwise the shared one.
void setGain(Experiment& experiment, std::size_t method, const GainKey& gain,
             std::optional<double> value);

/// The number with this key, for one of a lesson's sliders. A gain may be left automatic.
std::optional<double> sliderValue(const Experiment& experiment, std::size_t method,
                                  const Parameter& about);
void setSliderValue(Experiment& experiment, std::size_t method, const Parameter& about,
                    std::optional<double> value);

/// All but tuning, which is no mere edit.
void applyRemedy(Experiment& experiment, std::size_t method, const Diagnosis& diagnosis);
/// The opening scene's step suits two dimensions. Unless the user has chosen it, in more it becomes
/// automatic, and in two it comes back.
void adaptOpeningStepToDimension(Experiment& experiment);

/// Appends a method unlike those that are there.
void addMethod(Experiment& experiment);
/// It gets a colour that is free.
std::vector<Method> withMethodAdded(std::vector<Method> methods, Method method);
void duplicateMethod(Experiment& experiment, std::size_t index);
/// The others keep their colours.
void removeMethod(Experiment& experiment, std::size_t index);

} // namespace perturblab::ui

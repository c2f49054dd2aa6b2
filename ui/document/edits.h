// Edits that touch more than the one setting that the user chose.
#pragma once

#include "core/engine/diagnosis.h"
#include "core/experiment/parameter_edits.h"
#include "core/problem/truth.h"

namespace perturblab::ui {

/// Resets the settings that no longer apply after an edit, so that the edit need not be refused.
void resetInapplicableSettings(Experiment& experiment);

/// Turns `probe_inside` on for the methods that an edit has brought to a command with bounds.
void keepProbesInside(const Experiment& before, Experiment& after);

/// Sets a problem whose loss is a command. If the old loss was not a command, the experiment also
/// gets one replication of one method that needs no gains, and a budget of 50(p + 1).
void switchToCommand(Experiment& experiment, const Problem& problem);

/// Switches to the built-in loss of this name or, if the name is empty, to `formulaProblem`. The
/// noise is kept, unless the loss has its own. The gains suited the old loss, so they become
/// automatic.
void switchLoss(Experiment& experiment, const std::string& name, const Problem& formulaProblem);
/// Another formula is another loss, so the gains become automatic. Spaces make no difference.
void switchFormula(Experiment& experiment, const std::string& formula);
void makeGainsAutomatic(Experiment& experiment);
/// Makes every gain automatic, and sets how automatic gains are chosen.
void takeGainsFrom(Experiment& experiment, const GainSource& source);
/// Scatters the starts by about half a typical coordinate, unless they are scattered already.
void scatterStarts(Experiment& experiment);
/// Does nothing for Remedy::Tune, which needs a search: see tuneInBackground().
void applyRemedy(Experiment& experiment, std::size_t method, const Diagnosis& diagnosis);
/// The opening preset's step size a suits only two dimensions. Unless the user has changed the
/// gains, this makes it automatic in more dimensions, and restores it in two.
void adaptOpeningStepToDimension(Experiment& experiment);

/// Appends the common method that the experiment uses least.
void addMethod(Experiment& experiment);
/// The added method gets a colour that no other has.
void appendMethod(std::vector<Method>& methods, Method method);
/// The other methods keep their colours.
void removeMethod(std::vector<Method>& methods, std::size_t index);

} // namespace perturblab::ui

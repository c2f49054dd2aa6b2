#pragma once

namespace perturblab::ui {

/// Gives the program its typeface and its flat controls, which take their colours from the theme.
void installFlatStyle();

} // namespace perturblab::ui

#pragma once

namespace perturblab::ui {

class MainWindow;

void addMenus(MainWindow& window);

} // namespace perturblab::ui

#pragma once

#include "ui/web/step_pictures.h"

namespace perturblab::ui {

class Document;

/// The lessons as one HTML file, which needs no other file and no network. If `answers` is true,
/// they are shown from the start. Throws as runForExport() does.
std::string webPageOf(const std::vector<Lesson>& lessons, bool answers,
                      const TaskControl& control = {});

/// Asks where to write the lesson's web page, and makes it while showing its progress.
void exportWebPage(QWidget* parent, const Lesson& lesson, Document& document);

} // namespace perturblab::ui

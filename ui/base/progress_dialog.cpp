#include "ui/base/progress_dialog.h"

#include <QDialogButtonBox>
#include <QProgressBar>

namespace perturblab::ui {

ProgressDialog::ProgressDialog(const QString& doing, QWidget* parent)
    : QDialog(parent), text_(new Note(doing)), bar_(new QProgressBar),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Cancel))
{
    setWindowTitle("Perturblab");
    setMinimumWidth(420);
    resize(420, 110);
    text_->setObjectName("report");
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    bar_->setRange(0, 1000);
    bar_->setTextVisible(false);
    bar_->setFixedHeight(8);
    bar_->setAccessibleName(doing);
    bar_->hide();
    QVBoxLayout* column = columnIn(this, 12, {16, 14, 16, 12});
    column->addWidget(text_);
    column->addWidget(bar_);
    column->addWidget(buttons_);
    delay_.setSingleShot(true);
    connect(&delay_, &QTimer::timeout, this, &QDialog::open);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(&job_, &BackgroundJob::failed, this,
            [this](const QString& why) { conclude(why, Tone::Error); });
}

void ProgressDialog::openIfSlow()
{
    delay_.start(300);
}

void ProgressDialog::setFraction(double fraction)
{
    bar_->show();
    bar_->setValue(qRound(1000 * fraction));
}

void ProgressDialog::conclude(const QString& report, Tone tone)
{
    delay_.stop();
    bar_->hide();
    text_->setMessage(report, tone);
    buttons_->setStandardButtons(QDialogButtonBox::Close);
    resize(width(), layout()->totalHeightForWidth(width()));
    if (isHidden())
        open();
}

void ProgressDialog::done(int result)
{
    delay_.stop();
    job_.cancel();
    QDialog::done(result);
    deleteLater();
}

} // namespace perturblab::ui

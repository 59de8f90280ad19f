#include "engine/reconcile/fill_linker.hpp"

namespace tapewatch::reconcile {
namespace {

bool are_two_sides(const Fill& a, const Fill& b) {
  return a.execution == b.execution && a.contra == b.ticket && b.contra == a.ticket && a.size == b.size &&
         is_complex(a.ticket->order.instrument) == is_complex(b.ticket->order.instrument);
}

}  // namespace

void FillLinker::on_model_fill(Fill&& fill) {
  const OrderRef order = orders_.of(*fill.ticket);
  if (order->is_quote || !order->is_seen()) order->ticket = fill.ticket;
  order->open = std::max<Quantity>(order->open - fill.size, 0);
  orders_.touch(order, fill.time);

  const auto model = std::make_shared<ModelFill>();
  model->fill = std::move(fill);
  model->order = order;
  model->open = model->fill.size;
  join_execution(model);
  modelled_.push(model->fill.time + context_.window(), model);

  order->fills.modelled.add(*model);
}

// The model gives an execution's fills one after the other, and a strategy's before its legs'.
void FillLinker::join_execution(const ModelFillRef& model) {
  const Fill& fill = model->fill;
  if (const ModelFillRef previous = latest_.lock(); previous && are_two_sides(previous->fill, fill)) {
    model->contra_fill = previous;
    previous->contra_fill = model;
  }
  latest_ = model;
  if (is_complex(fill.ticket->order.instrument)) {
    latest_complex_ = model;
  } else if (const ModelFillRef whole = latest_complex_.lock(); whole && whole->fill.ticket == fill.contra) {
    model->legged_by = whole;
  }
}

void FillLinker::advance_to(Timestamp now) {
  while (auto model = modelled_.pop_due(now)) due_.push_back(std::move(*model));
  if (!due_.empty()) model_finisher_.finish(due_);
  due_.clear();
  while (const auto report = matcher_.pop_due_report(now)) reported_finisher_.finish(*report, now);
  matcher_.forget_old(now);
}

}  // namespace tapewatch::reconcile

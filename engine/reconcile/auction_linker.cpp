#include "engine/reconcile/auction_linker.hpp"

#include <algorithm>

#include "engine/protections/collar.hpp"
#include "engine/reconcile/auction_matching.hpp"

namespace tapewatch::reconcile {

namespace {

/// Such a fill is the remainder's, after its collar has stepped.
bool is_beyond_clep(const LinkedAuction& linked, const Fill& fill) {
  const Auction& auction = linked.best();
  return auction.mechanism == Mechanism::clep && auction.end_reason == EndReason::timer &&
         beyond(canonical_side(auction), canonical_form(fill.ticket->order.instrument).convert(fill.price),
                canonical_price(auction));
}

}  // namespace

void AuctionLinker::on_order(const OrderRef& order, Timestamp time) {
  const Ticket& ticket = *order->ticket;
  const bool is_complex_order = ticket.role == TicketRole::order && is_complex(ticket.order.instrument) &&
                                ticket.order.tif != TimeInForce::aoc;
  if (is_complex_order || ticket.role == TicketRole::agency) candidates_.add(order, time);
}

const AuctionLinker::Auctions& AuctionLinker::auctions_in(const Instrument& instrument) const {
  static const Auctions none;
  const auto listed = live_.find(instrument);
  return listed == live_.end() ? none : listed->second;
}

AuctionRef AuctionLinker::counterpart(const Instrument& instrument, const Auction& auction) const {
  AuctionRef best;
  int best_score = -1;
  for (const AuctionRef& linked : auctions_in(instrument)) {
    const bool has_one =
        auction.basis == Basis::observed ? linked->announced.has_value() : linked->modelled.has_value();
    const Auction& other = linked->best();
    if (has_one || !context_.close_in_time(other.start, auction.start) || !are_of_a_kind(other, auction))
      continue;
    const int score = terms_in_common(other, auction);
    if (score > best_score) std::tie(best, best_score) = std::pair(linked, score);
  }
  return best;
}

AuctionRef AuctionLinker::add(const Instrument& instrument) {
  auto linked = std::make_shared<LinkedAuction>();
  linked->instrument = instrument;
  live_[instrument].push_back(linked);
  return linked;
}

void AuctionLinker::on_model_start(Auction&& auction) {
  const Instrument instrument = canonical_form(auction.instrument).instrument;
  AuctionRef linked = counterpart(instrument, auction);
  if (!linked) linked = add(instrument);
  by_model_id_[auction.auction_id] = linked;
  linked->modelled = std::move(auction);
  linked->step = linked->modelled->step;
  linked->first_rung = nullptr;
  if (linked->step > 1) join_ladder(*linked, *linked->modelled);
  adopt_announced_price(*linked);
}

void AuctionLinker::adopt_announced_price(const LinkedAuction& linked) {
  if (!context_.adopts() || !linked.announced || !linked.modelled || linked.model_has_ended) return;
  const Auction& model = *linked.modelled;
  const Price announced = canonical_form(model.instrument).convert(canonical_price(*linked.announced));
  if (model.mechanism == Mechanism::clep && announced != model.start_price)
    context_.model.adopt_clep_price(model.initiator, announced);
}

bool AuctionLinker::names_other_auction(const Ticket& response, const std::string& running_id) const {
  const std::string& id = response.order.auction_id;
  const auto running = by_model_id_.find(running_id);
  if (id.empty() || !announced_ids_.contains(std::pair(response.underlying, id))) return false;
  if (running != by_model_id_.end() && running->second->announced) return running->second->id() != id;
  // The running auction has no notice yet. The response may show that one of the unpaired notices is its own.
  return std::ranges::none_of(auctions_in(canonical_form(response.order.instrument).instrument),
                              [&](const AuctionRef& each) {
                                return !each->modelled && each->id() == id &&
                                       response.received <= each->announced->end + context_.link;
                              });
}

// The steps of a ladder must come out in turn, so one that has others beside it does not wait.
void AuctionLinker::await_late_reports(const std::string& model_id) {
  const auto listed = by_model_id_.find(model_id);
  if (listed == by_model_id_.end()) return;
  const AuctionRef linked = listed->second;
  const bool may_have_others = linked->step > 1 || linked->best().end_reason == EndReason::timer;
  if ((is_clep(model_id) && may_have_others) || std::exchange(linked->awaits_reports, true)) return;
  schedule(linked);
}

bool AuctionLinker::is_clep(const std::string& model_id) const {
  const auto linked = by_model_id_.find(model_id);
  return linked != by_model_id_.end() && linked->second->best().mechanism == Mechanism::clep;
}

void AuctionLinker::on_model_end(Auction&& auction) {
  if (!by_model_id_.contains(auction.auction_id)) on_model_start(Auction(auction));
  const AuctionRef linked = by_model_id_.at(auction.auction_id);
  linked->modelled = std::move(auction);
  linked->model_has_ended = true;
  if (!linked->announced) link_by_responses(*linked);
  schedule(linked);
}

void AuctionLinker::on_notice(const AuctionNotice& notice, const Sighting& sighting) {
  Auction auction = announced_auction(notice, sighting, context_.market);
  const Instrument instrument = canonical_form(notice.instrument).instrument;
  const auto is_repeated = [&](const AuctionRef& each) {
    return each->announced && each->id() == auction.auction_id &&
           context_.close_in_time(each->announced->start, auction.start);
  };
  if (std::ranges::any_of(auctions_in(instrument), is_repeated)) {
    context_.sink.on_outcome(Unlinked{
        "repeated_notice", sighting, notice.member, {}, notice.instrument, "auction " + auction.auction_id});
    return;
  }

  AuctionRef linked = counterpart(instrument, auction);
  if (!linked) {
    linked = add(instrument);
    unanswered_.push(sighting.time + context_.window(), linked);
  }
  announced_ids_.emplace(auction.underlying, auction.auction_id);
  linked->announced = std::move(auction);
  if (notice.mechanism == Mechanism::clep && (!linked->modelled || linked->step > 1)) {
    join_ladder(*linked, linked->modelled ? *linked->modelled : *linked->announced);
  }
  schedule(linked);
  context_.sink.on_outcome(AuctionStarted{merged_auction(*linked)});
  adopt_announced_price(*linked);
}

void AuctionLinker::join_ladder(LinkedAuction& linked, const Auction& account) {
  const Auctions& auctions = auctions_in(linked.instrument);
  const auto found = std::find_if(auctions.rbegin(), auctions.rend(), [&](const AuctionRef& each) {
    return each.get() != &linked && is_rung_before(*each, account, context_);
  });
  if (found == auctions.rend()) return;
  const AuctionRef& last = *found;
  linked.first_rung = last->first_rung ? last->first_rung : last;
  if (!linked.modelled) {
    linked.step = last->step + 1;
    linked.presumed_initiator = last->initiator();
  }
  if (!linked.announced) return;

  // The new collar is one step beyond the previous auction's, whatever the cNBBO is now.
  const std::optional<Price> previous =
      last->announced ? last->announced->implied_collar : last->best().start_price;
  Auction& announced = *linked.announced;
  announced.implied_collar.reset();
  if (!previous) return;
  const Price own_sign = last->best().side == announced.side ? *previous : -*previous;
  announced.implied_collar =
      stepped_collar(announced.side, own_sign, collar_terms(announced.instrument, context_.market)).price;
}

// A response names the announced id, which links the two however far apart their starts are.
void AuctionLinker::link_by_responses(LinkedAuction& linked) {
  const std::vector<AuctionResponse>& responses = linked.modelled->responses;
  for (const AuctionRef& each : auctions_in(linked.instrument)) {
    const auto names_it = [&](const AuctionResponse& response) {
      return response.ticket->order.auction_id == each->id();
    };
    if (each->modelled || !are_of_a_kind(*each->announced, *linked.modelled) ||
        std::ranges::none_of(responses, names_it)) {
      continue;
    }
    linked.announced = each->announced;
    linked.prints = each->prints;
    linked.fills.insert(linked.fills.end(), each->fills.begin(), each->fills.end());
    linked.has_claimed_prints = each->has_claimed_prints;
    return remove(AuctionRef(each));
  }
}

void AuctionLinker::on_halt(const std::string& underlying, Timestamp time) {
  Auctions halted;
  for (const auto& [due, linked] : schedule_) {
    std::optional<Auction>& announced = linked->announced;
    if (!announced || plain_ticker(announced->underlying) != plain_ticker(underlying) ||
        announced->end <= time)
      continue;
    announced->end = time;
    announced->end_reason = EndReason::halt;
    halted.push_back(linked);
  }
  for (const AuctionRef& linked : halted) schedule(linked);
}

void AuctionLinker::on_concluded_fill(Fill&& fill) {
  attribute(fill);
  print_linker_.on_fill(std::move(fill));
}

void AuctionLinker::attribute(Fill& fill) {
  const AuctionRef linked = auction_of(fill);
  if (!linked) return;
  fill.auction_id = linked->id();
  if (is_complex(fill.ticket->order.instrument) == is_complex(linked->instrument))
    linked->fills.push_back(fill);
}

std::string AuctionLinker::final_id(const std::string& model_id) const {
  const auto modelled = by_model_id_.find(model_id);
  return modelled == by_model_id_.end() ? model_id : modelled->second->id();
}

AuctionRef AuctionLinker::auction_of(const Fill& fill) const {
  if (live_.empty()) return nullptr;
  if (const auto modelled = by_model_id_.find(fill.auction_id); modelled != by_model_id_.end())
    return modelled->second;
  if (fill.basis == Basis::modelled) return nullptr;

  const Order& order = fill.ticket->order;
  const CanonicalForm form = canonical_form(order.instrument);
  // A response trades only in its auction.
  const bool has_response =
      order.tif == TimeInForce::aoc || (fill.contra && fill.contra->order.tif == TimeInForce::aoc);
  AuctionRef likely;
  for (const AuctionRef& linked : auctions_in(form.instrument)) {
    if (linked->announced && linked->id() == fill.auction_id) return linked;
    if (!linked->has_end() || !context_.close_in_time(linked->best().end, fill.time)) continue;
    if (!fill.auction_id.empty()) {
      // The report names an auction that no notice announced, so it is taken for the model's.
      if (!linked->announced) likely = linked;
    } else if (has_response || (linked->initiator() == fill.ticket && fill.why.rule.empty() &&
                                !is_beyond_clep(*linked, fill))) {
      likely = linked;
    }
  }
  return likely;
}

void AuctionLinker::presume_initiator(LinkedAuction& linked) {
  if (linked.modelled || linked.presumed_initiator) return;
  const Auction& auction = *linked.announced;
  const OrderRef order =
      candidates_.take({auction.instrument, auction.side, auction.size, auction.start_price}, auction.start,
                       [&](const LinkedOrder& each) { return could_start(*each.ticket, auction); });
  if (order) linked.presumed_initiator = order->ticket;
}

// An auction claims its prints one window after its end, and has its fills after two.
Timestamp AuctionLinker::due_time(const LinkedAuction& linked) const {
  if (linked.is_done) return never;
  if (linked.announced && !linked.has_claimed_prints) return linked.announced->end + context_.window();
  if (!linked.modelled) return linked.announced->end + 2 * context_.window();
  if (!linked.model_has_ended) return never;
  return std::max(linked.best().end, linked.modelled->end) + 2 * context_.window() +
         (linked.awaits_reports ? report_patience : Duration{});
}

void AuctionLinker::schedule(const AuctionRef& linked) {
  if (const Timestamp due = due_time(*linked); due != never) schedule_.emplace(due, linked);
}

Timestamp AuctionLinker::next_deadline() const {
  return std::min(unanswered_.next_deadline(), schedule_.empty() ? never : schedule_.begin()->first);
}

void AuctionLinker::advance_to(Timestamp now) {
  while (const auto linked = unanswered_.pop_due(now)) presume_initiator(**linked);
  while (!schedule_.empty() && schedule_.begin()->first <= now) {
    const auto entry = schedule_.extract(schedule_.begin());
    const AuctionRef& linked = entry.mapped();
    if (entry.key() != due_time(*linked)) continue;
    if (linked->announced && !linked->has_claimed_prints) {
      claim_prints(*linked);
      schedule(linked);
    } else {
      conclude(linked, now);
    }
  }
}

void AuctionLinker::claim_prints(LinkedAuction& linked) {
  linked.has_claimed_prints = true;
  linked.prints =
      possible_prints(linked, print_linker_.prints_near(linked.instrument, linked.announced->end));
  if (linked.initiator()) {
    // The initiator's fills will show which of the prints are this auction's. Until then all are presumed to
    // be.
    for (const PrintRef& print : linked.prints) print->presumed_auction_id = linked.id();
    return;
  }
  keep_own_prints(linked, context_.market.settings().input);
  for (const PrintRef& print : linked.prints) print->print.auction_id = linked.id();
}

void AuctionLinker::conclude(const AuctionRef& linked, Timestamp now) {
  if (linked->announced && linked->initiator()) {
    for (const PrintRef& print : linked->prints) print_linker_.explain(*print);
    keep_own_prints(*linked, context_.market.settings().input);
  }
  finisher_.finish(*linked, now);
  remove(linked);
}

void AuctionLinker::remove(const AuctionRef& linked) {
  linked->is_done = true;
  if (linked->modelled) by_model_id_.erase(linked->modelled->auction_id);
  const auto listed = live_.find(linked->instrument);
  std::erase(listed->second, linked);
  if (listed->second.empty()) live_.erase(listed);
}

}  // namespace tapewatch::reconcile

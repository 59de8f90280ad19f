#include "engine/record/auction_linker.hpp"

#include <algorithm>

#include "engine/protections/collar.hpp"
#include "engine/record/auction_likeness.hpp"

namespace tapewatch::record {

void AuctionLinker::on_accepted(const OrderRef& order, Timestamp time) {
  const Ticket& ticket = *order->ticket;
  const bool is_complex_order = ticket.role == TicketRole::order && is_complex(ticket.order.instrument) &&
                                ticket.order.tif != TimeInForce::aoc;
  if (is_complex_order || ticket.role == TicketRole::agency) candidates_.add(order, time);
  if (ticket.replaces.empty() || live_.empty()) return;
  for (const AuctionRef& record : auctions_in(canonical_form(ticket.order.instrument).instrument)) {
    record->note_replacement(order->ticket);
  }
}

const AuctionLinker::Auctions& AuctionLinker::auctions_in(const Instrument& instrument) const {
  static const Auctions none;
  const auto listed = live_.find(instrument);
  return listed == live_.end() ? none : listed->second;
}

AuctionRef AuctionLinker::counterpart(const Instrument& instrument, const Auction& auction) const {
  AuctionRef best;
  int best_score = -1;
  for (const AuctionRef& record : auctions_in(instrument)) {
    const bool has_one =
        auction.basis == Basis::observed ? record->announced.has_value() : record->modelled.has_value();
    const Auction& other = record->best();
    if (has_one || !context_.close_in_time(other.start, auction.start) || !are_of_a_kind(other, auction))
      continue;
    const int score = terms_in_common(other, auction);
    if (score > best_score) std::tie(best, best_score) = std::pair(record, score);
  }
  return best;
}

AuctionRef AuctionLinker::add(const Instrument& instrument) {
  auto record = std::make_shared<AuctionRecord>();
  record->instrument = instrument;
  live_[instrument].push_back(record);
  return record;
}

void AuctionLinker::on_model_start(Auction&& auction) {
  const Instrument instrument = canonical_form(auction.instrument).instrument;
  AuctionRef record = counterpart(instrument, auction);
  if (!record) record = add(instrument);
  by_model_id_[auction.auction_id] = record;
  record->modelled = std::move(auction);
  record->step = record->modelled->step;
  record->first_rung = nullptr;
  if (record->step > 1) join_ladder(*record, *record->modelled);
}

void AuctionLinker::on_model_end(Auction&& auction) {
  if (!by_model_id_.contains(auction.auction_id)) on_model_start(Auction(auction));
  const AuctionRef record = by_model_id_.at(auction.auction_id);
  record->modelled = std::move(auction);
  record->model_has_ended = true;
  if (!record->announced) link_by_responses(*record);
  schedule(record);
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

  AuctionRef record = counterpart(instrument, auction);
  if (!record) {
    record = add(instrument);
    unanswered_.push(sighting.time + context_.window(), record);
  }
  record->announced = std::move(auction);
  if (notice.mechanism == Mechanism::clep && (!record->modelled || record->step > 1)) {
    join_ladder(*record, record->modelled ? *record->modelled : *record->announced);
  }
  schedule(record);
  context_.sink.on_outcome(AuctionStarted{merged_auction(*record)});
}

void AuctionLinker::join_ladder(AuctionRecord& record, const Auction& account) {
  const Auctions& auctions = auctions_in(record.instrument);
  const auto found = std::find_if(auctions.rbegin(), auctions.rend(), [&](const AuctionRef& each) {
    return each.get() != &record && is_rung_before(*each, account, context_);
  });
  if (found == auctions.rend()) return;
  const AuctionRef& last = *found;
  record.first_rung = last->first_rung ? last->first_rung : last;
  if (!record.modelled) {
    record.step = last->step + 1;
    record.presumed_initiator = last->initiator();
  }
  if (!record.announced) return;

  // The collar steps on from the last one, wherever the cNBBO has gone since.
  const std::optional<Price> previous =
      last->announced ? last->announced->implied_collar : last->best().start_price;
  Auction& announced = *record.announced;
  announced.implied_collar.reset();
  if (!previous) return;
  const Price own_sign = last->best().side == announced.side ? *previous : -*previous;
  announced.implied_collar =
      stepped_collar(announced.side, own_sign, context_.market.settings().rules.mpc_setting).price;
}

// A response names the announced id, which links the two however far apart their starts are.
void AuctionLinker::link_by_responses(AuctionRecord& record) {
  const std::vector<AuctionResponse>& responses = record.modelled->responses;
  for (const AuctionRef& each : auctions_in(record.instrument)) {
    const auto names_it = [&](const AuctionResponse& response) {
      return response.ticket->order.auction_id == each->id();
    };
    if (each->modelled || !are_of_a_kind(*each->announced, *record.modelled) ||
        std::ranges::none_of(responses, names_it)) {
      continue;
    }
    record.announced = each->announced;
    record.prints = each->prints;
    record.fills.insert(record.fills.end(), each->fills.begin(), each->fills.end());
    record.has_claimed_prints = each->has_claimed_prints;
    return remove(AuctionRef(each));
  }
}

void AuctionLinker::on_halt(const std::string& underlying, Timestamp time) {
  Auctions halted;
  for (const auto& [due, record] : schedule_) {
    std::optional<Auction>& announced = record->announced;
    if (!announced || announced->underlying != underlying || announced->end <= time) continue;
    announced->end = time;
    announced->end_reason = EndReason::halt;
    halted.push_back(record);
  }
  for (const AuctionRef& record : halted) schedule(record);
}

void AuctionLinker::attribute(Fill& fill) {
  const AuctionRef record = auction_of(fill);
  if (!record) return;
  fill.auction_id = record->id();
  if (is_complex(fill.ticket->order.instrument) == is_complex(record->instrument))
    record->fills.push_back(fill);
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
  AuctionRef likely;
  for (const AuctionRef& record : auctions_in(form.instrument)) {
    if (record->announced && record->id() == fill.auction_id) return record;
    if (!record->has_end() || !context_.close_in_time(record->best().end, fill.time)) continue;
    if (!fill.auction_id.empty()) {
      // With no notice, the id in a report is all that shows of the auction that the model ran.
      if (!record->announced) likely = record;
    } else if (order.tif == TimeInForce::aoc ||
               (record->initiator() == fill.ticket && fill.why.rule.empty())) {
      likely = record;
    }
  }
  return likely;
}

void AuctionLinker::presume_initiator(AuctionRecord& record) {
  if (record.modelled || record.presumed_initiator) return;
  const Auction& auction = *record.announced;
  const OrderRef order =
      candidates_.take({auction.instrument, auction.side, auction.size, auction.start_price}, auction.start,
                       [&](const OrderRecord& each) { return could_start(*each.ticket, auction); });
  if (order) record.presumed_initiator = order->ticket;
}

// An auction claims its prints one window after its end, and has its fills after two.
Timestamp AuctionLinker::due_time(const AuctionRecord& record) const {
  if (record.is_done) return never;
  if (record.announced && !record.has_claimed_prints) return record.announced->end + context_.window();
  if (!record.modelled) return record.announced->end + 2 * context_.window();
  if (!record.model_has_ended) return never;
  return std::max(record.best().end, record.modelled->end) + 2 * context_.window();
}

void AuctionLinker::schedule(const AuctionRef& record) {
  if (const Timestamp due = due_time(*record); due != never) schedule_.emplace(due, record);
}

Timestamp AuctionLinker::next_deadline() const {
  return std::min(unanswered_.next_deadline(), schedule_.empty() ? never : schedule_.begin()->first);
}

void AuctionLinker::advance_to(Timestamp now) {
  while (const auto record = unanswered_.pop_due(now)) presume_initiator(**record);
  while (!schedule_.empty() && schedule_.begin()->first <= now) {
    const auto entry = schedule_.extract(schedule_.begin());
    const AuctionRef& record = entry.mapped();
    if (entry.key() != due_time(*record)) continue;
    if (record->announced && !record->has_claimed_prints) {
      claim_prints(*record);
      schedule(record);
    } else {
      conclude(record, now);
    }
  }
}

void AuctionLinker::claim_prints(AuctionRecord& record) {
  record.has_claimed_prints = true;
  record.prints = possible_prints(record, tape_.prints_near(record.instrument, record.announced->end));
  if (record.initiator()) {
    // Which of them are its own shows once the fills are linked.
    for (const PrintRef& print : record.prints) print->presumed_auction_id = record.id();
    return;
  }
  keep_own_prints(record, context_.link);
  for (const PrintRef& print : record.prints) print->print.auction_id = record.id();
}

void AuctionLinker::conclude(const AuctionRef& record, Timestamp now) {
  if (record->announced && record->initiator()) {
    for (const PrintRef& print : record->prints) tape_.explain(*print);
    keep_own_prints(*record, context_.link);
  }
  verdict_.give(*record, now);
  remove(record);
}

void AuctionLinker::remove(const AuctionRef& record) {
  record->is_done = true;
  if (record->modelled) by_model_id_.erase(record->modelled->auction_id);
  const auto listed = live_.find(record->instrument);
  std::erase(listed->second, record);
  if (listed->second.empty()) live_.erase(listed);
}

}  // namespace tapewatch::record

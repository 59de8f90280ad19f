#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/reconcile/reconciler.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::reconcile_test {

using Lines = std::vector<std::string>;

inline const std::string call = "XYZ260116C00050000";
inline const std::string far_call = "XYZ260116C00055000";
inline const std::string spread = "B 1 " + call + " / S 1 " + far_call;
inline const std::string reversed_spread = "B 1 " + far_call + " / S 1 " + call;

/// The outcomes of a day as lines of text, with times in milliseconds after 10:00.
class Transcript : public OutcomeSink {
 public:
  void on_outcome(Outcome&& outcome) override { outcomes_.push_back(std::move(outcome)); }

  template <typename Kind>
  std::vector<Kind> all() const {
    std::vector<Kind> found;
    for (const Outcome& outcome : outcomes_) {
      if (const auto* each = std::get_if<Kind>(&outcome)) found.push_back(*each);
    }
    return found;
  }

  /// "A/1 10 at 1.20 with B/2 observed in 502"
  Lines fills() const;
  /// "10 at 1.20 on opra tom by A/1 in 502"
  Lines prints() const;
  /// "502 clep A/1 buy 10 at 2.10, 1-201 timer, filled 10 observed"
  Lines auctions() const;
  /// "price A/1: 2.10 | 2.20"
  Lines differences() const;
  Lines unlinked() const;

 private:
  std::vector<Outcome> outcomes_;
};

Timestamp at_ms(std::int64_t milliseconds);

/// "buy 10 at 1.20", "sell 5"
Order order_from(const std::string& name, const std::string& terms, const std::string& instrument);

/// A reconciler fed by hand: the test says what the model did and what the record shows. An order is
/// named "MEMBER/ID", and a maker's quote "MEMBER/".
class Script : public Transcript, private reconcile::Model {
 public:
  explicit Script(ReconcileMode mode = ReconcileMode::adopt);

  /// Moves the clock, and sets the feed of the events that follow.
  Script& at(std::int64_t milliseconds, Feed feed = Feed::fix);
  /// Ends the day `after` the last event.
  void finish(Milliseconds after = Milliseconds(5000));

  void accepts(const std::string& name, const std::string& terms, const std::string& instrument = call,
               TicketRole role = TicketRole::order);
  void rejects(const std::string& name, const std::string& terms);
  void posts(const std::string& name);
  void collars(const std::string& name, Price price);
  void cancels(const std::string& name);
  /// An empty `maker` is anonymous. The price is in the taker's sign.
  void trades(const std::string& taker, const std::string& maker, const std::string& terms,
              const std::string& auction_id = {});
  void starts(const std::string& auction_id, Mechanism mechanism, const std::string& name,
              const std::string& terms);
  void ends(const std::string& auction_id, Quantity filled = 0);

  void event(EventBody body);
  void report(const std::string& name, ReportState state);
  /// "10 at 1.20"
  void report_fill(const std::string& name, const std::string& terms, Report details = {});
  void print(const std::string& terms, Trade details = {}, const std::string& instrument = call);
  void notice(const std::string& auction_id, Mechanism mechanism, const std::string& terms,
              const std::string& instrument = spread);
  void quote(const std::string& series, Price bid, Price ask);
  /// On the current feed, ending now.
  void gap_since(std::int64_t milliseconds);

  Settings settings;
  /// "adopt A/1 10", "undo A/1 4", "reprice A/1 2.15", "remove A/1", "accept A/1"
  Lines corrections;

 private:
  void adopt_fill(const TicketRef& ticket, Quantity size) override;
  void undo_fill(const TicketRef& ticket, Quantity size) override;
  void adopt_clep_price(const TicketRef& ticket, Price price) override;
  void adopt_removal(const TicketRef& ticket) override;
  void adopt_acceptance(const TicketRef& ticket) override;
  TicketRef standing_quote(const Report& report) const override;

  void order_event(const std::string& name, OrderEventKind kind, std::string_view reason = {});
  void enter(const std::string& name, const std::string& terms, const std::string& instrument,
             TicketRole role);

  MarketState market_;
  reconcile::Reconciler reconciler_;
  Timestamp now_ = at_ms(0);
  Feed feed_ = Feed::fix;
  std::map<std::string, TicketRef> tickets_;
  std::map<std::string, Auction> running_;
  std::map<std::string, Auction> last_rungs_;
  std::uint64_t executions_ = 0;
};

}  // namespace tapewatch::reconcile_test

#pragma once

#include <string_view>
#include <tuple>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

#include "engine/reconcile/delay_queue.hpp"
#include "engine/reconcile/pending_fills.hpp"

namespace tapewatch::reconcile {

/// A member's reports of one kind may be captured without the others.
enum class ReportKind : std::uint8_t { orders, quotes, contras_for_others };

enum class Answer : std::uint8_t { none, accepted, rejected };

/// What the model and the record each say of one order, or of one maker's quotes in one series.
struct LinkedOrder {
  std::string member;
  /// For quotes, a key for the series that is never shown.
  std::string id;
  bool is_quote = false;
  /// Empty while only reports that name no instrument speak of it.
  std::string underlying;
  /// Null until the model has it or something must name it.
  TicketRef ticket;

  Answer model_answer = Answer::none;
  std::string_view reject_reason;
  /// The size that the model still holds.
  Quantity open = 0;
  /// The model refused a request or a second order under this id, and the exchange will say so too.
  bool has_refused_request = false;
  std::optional<Price> first_collar;
  bool has_posted = false;

  Answer record_answer = Answer::none;
  std::optional<Sighting> answer_sighting;
  /// The report that the model's reject is waiting for.
  AwaitedMessageRef awaited_reject;
  Quantity reported_size = 0;
  Timestamp last_reported_fill;
  bool closed_by_record = false;

  PendingFills fills;

  Timestamp last_touched;
  bool is_retiring = false;

  /// Used only by LinkedOrders: the hash of the member and id, and the next order that has it.
  std::size_t name_hash = 0;
  OrderRef next_with_hash;

  bool is_seen() const { return was_seen(ticket); }
};

/// The live orders, and which members' reports the inputs hold.
class LinkedOrders {
 public:
  /// How long an order is remembered once the model and the record are both done with it.
  static constexpr Duration retention = std::chrono::seconds(10);

  explicit LinkedOrders(Context& context) : context_(context) {}

  /// Asks for the memory that a search for this order will read.
  [[gnu::always_inline]] void expect(const std::string& member, const std::string& id) const {
    orders_.prefetch(absl::HashOf(member, id));
  }

  /// These find or add.
  OrderRef of(const Ticket& ticket);
  OrderRef of(const Report& report);
  /// Null if there is none.
  OrderRef find(const Ticket& ticket) const {
    return find(ticket.order.member, ticket.order.id, ticket.underlying);
  }
  bool knows(const std::string& member, const std::string& id) const { return !named(member, id).empty(); }
  OrderRef replaced_by(const Ticket& ticket) const {
    return find(ticket.order.member, ticket.replaces, ticket.underlying);
  }

  /// A contra order is reported to the sender of its cross, whichever members it is for.
  void note_contra(const OrderRef& order);

  /// Call after any change to an order, so that it is forgotten in time.
  void touch(const OrderRef& order, Timestamp time);
  void forget_finished(Timestamp now) {
    while (retiring_.next_deadline() <= now) retire_next();
  }

  /// The model's ticket, or else one made from the report.
  const TicketRef& ticket_for(LinkedOrder& order, const Report& report, const Sighting& sighting);

  /// Notes that the exchange has reported on an order that the model saw.
  void note_report(const LinkedOrder& order, ReportState state, ChannelId channel);
  /// The channel on which this order's fills, or its acceptance, would have been reported. Nothing
  /// if the inputs have shown no such report for its member in its underlying.
  std::optional<ChannelId> fill_channel(const Ticket& ticket) const;
  std::optional<ChannelId> answer_channel(const Ticket& ticket) const;

  // Corrections to the model. A what-if run makes none.

  void adopt_fill(const OrderRef& order, Quantity size, Timestamp now);
  void undo_fill(const OrderRef& order, const TicketRef& ticket, Quantity size);
  void adopt_removal(const LinkedOrder& order);

 private:
  /// Oldest first. A member may use one id in several underlyings, which are judged apart.
  using Namesakes = absl::InlinedVector<const OrderRef*, 2>;
  /// Member, underlying, and whether it is the quoting interface, which has its own connection.
  using Flow = std::tuple<std::string, std::string, ReportKind>;
  using FlowView = std::tuple<std::string_view, std::string_view, ReportKind>;
  struct FlowHash : absl::Hash<FlowView> {
    using is_transparent = void;
  };
  static FlowView flow_of(const Ticket& ticket);
  struct Channels {
    std::optional<ChannelId> fills;
    std::optional<ChannelId> answers;
  };

  OrderRef add(const std::string& member, const std::string& id, const std::string& underlying);
  Namesakes named(const std::string& member, const std::string& id) const;
  OrderRef quotes_of(const std::string& member, const Instrument& series);
  OrderRef find(const std::string& member, const std::string& id, const std::string& underlying) const;
  OrderRef find(const std::string& member, const Report& report);
  OrderRef contra_part(const Report& report) const;
  void forget(const OrderRef& order);
  void retire_next();
  void prefetch_retiring();
  Channels channels_of(const Ticket& ticket) const;

  Context& context_;
  /// The oldest order with each `name_hash`. Small entries keep most of the table in the cache.
  absl::flat_hash_map<std::size_t, OrderRef> orders_;
  absl::flat_hash_map<std::pair<std::string, std::string>, OrderRef> quotes_;
  absl::flat_hash_set<std::string> members_;
  /// The parts of each live contra order, by its sender and id.
  absl::flat_hash_map<std::pair<std::string, std::string>, std::vector<OrderRef>> contras_;
  absl::flat_hash_map<Flow, Channels, FlowHash, std::equal_to<>> captured_;
  DelayQueue<OrderRef> retiring_;
};

}  // namespace tapewatch::reconcile

#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "decoders/fix/fields.hpp"
#include "decoders/fix/instruments.hpp"
#include "decoders/fix/message_type.hpp"
#include "decoders/fix/refusals.hpp"
#include "decoders/fix/seen_numbers.hpp"
#include "decoders/recent_keys.hpp"
#include "model/exchange_record.hpp"
#include "model/source.hpp"

namespace tapewatch::fix {

/// One direction of a session.
struct Sender {
  static constexpr std::size_t max_members = 256;

  /// Unique among senders.
  std::size_t index = 0;
  ChannelId channel = 0;
  SeenNumbers numbers;
  /// The greatest sending time and number remembered. A message beyond it repeats none.
  std::pair<Timestamp, std::uint64_t> furthest;
  /// Those that it has sent orders for.
  std::set<std::string, std::less<>> members;
  RecentRequests requests;
};

struct Message {
  Fields fields;
  MessageType type;
  Sender& sender;
  /// Tag 34, or 0.
  std::uint64_t sequence;
  std::optional<Timestamp> sent;
  /// The time of its events.
  Timestamp time;
  bool is_captured;
};

/// What earlier messages say about the next: whether it repeats one, and what its order trades.
class History {
 public:
  /// Whether the message was seen before, under its own sequence number or resent under another.
  bool is_repeat(const Message& message);
  void remember(const Message& message);

  /// Remembers a report, and says whether any session has carried it before.
  bool repeats_report(const Message& message, const Report& report);

  /// Whether the message is about something other than options. One that does not say follows its order.
  bool is_other_product(const Message& message);
  void remember_product(const Message& message, Product product);

  /// A change of clearing details may renumber a trade, which a replay still knows by its first id.
  void remember_clearing_change(const Message& message);
  void use_first_trade_id(Report& report) const;

 private:
  RecentKeys::Key number_key(const Message& message, Timestamp sent);
  void remember_number(const Message& message, Timestamp sent);
  RecentKeys& orders_in(Product product) {
    return product == Product::option ? option_orders_ : other_orders_;
  }
  bool knows_order(const Message& message, Tag id, Product product);

  RecentKeys messages_;
  RecentKeys reports_;
  RecentKeys option_orders_;
  RecentKeys other_orders_;
  /// By member and later id.
  std::map<std::pair<std::string, std::string>, std::string> first_trade_ids_;
  Date trade_ids_date_;
};

}  // namespace tapewatch::fix

#include "decoders/fix/history.hpp"

#include "decoders/fix/values.hpp"

namespace tapewatch::fix {
namespace {

/// Order and execution ids are unique within a day.
auto day_number(Timestamp time) { return eastern_date(time).time_since_epoch().count(); }

bool is_resend(Fields fields) { return fields[Tag::possible_duplicate] == "Y"; }

std::string_view member_of(const Message& message) {
  return is_from_member(message.type) ? sending_member(message.fields) : receiving_member(message.fields);
}

}  // namespace

RecentKeys::Key History::number_key(const Message& message, Timestamp sent) {
  return messages_.key(message.sender.index, message.sequence, epoch_ns(sent));
}

void History::remember_number(const Message& message, Timestamp sent) {
  messages_.add(number_key(message, sent));
  message.sender.furthest = std::max(message.sender.furthest, {sent, message.sequence});
}

bool History::knows_order(const Message& message, Tag id, Product product) {
  const std::string_view member = member_of(message);
  RecentKeys& orders = orders_in(product);
  return !orders.empty() && orders.contains(orders.key(member, message.fields[id], day_number(message.time)));
}

bool History::is_repeat(const Message& message) {
  const Fields fields = message.fields;
  if (message.sequence != 0) {
    const bool is_behind =
        message.sent && std::pair(*message.sent, message.sequence) <= message.sender.furthest;
    if (is_behind && messages_.contains(number_key(message, *message.sent))) return true;
    if (is_resend(fields) && message.sender.numbers.contains(message.sequence)) return true;
  }
  // A cancel may reuse its order's id, and does no harm twice.
  const bool may_repeat = is_resend(fields) || fields[Tag::possible_resend] == "Y";
  const bool has_new_id =
      is_from_member(message.type) && fields[Tag::order_id] != fields[Tag::original_order_id];
  return may_repeat && has_new_id && knows_order(message, Tag::order_id, Product::option);
}

void History::remember(const Message& message) {
  if (message.sequence == 0) return;
  if (message.sent) remember_number(message, *message.sent);
  if (!is_resend(message.fields)) {
    message.sender.numbers.add_original(message.sequence, message.sent.value_or(message.time));
    return;
  }
  message.sender.numbers.add(message.sequence);
  // Another input may yet hold the original.
  if (const auto first_sent = parse_timestamp(message.fields[Tag::original_sending_time])) {
    remember_number(message, *first_sent);
  }
}

bool History::repeats_report(const Message& message, const Report& report) {
  const Fields fields = message.fields;
  const std::string_view execution = fields[Tag::execution_id];
  const bool has_id = !execution.empty() && execution != "0";
  // With no execution id, two equal fills differ only in what had filled by then.
  if (!has_id && !fields.has(Tag::filled_size)) return false;
  // The CompID is left out, since a drop copy has its own.
  const auto key =
      reports_.key(day_number(message.time), fields[Tag::target_member], report.id, name(report.state),
                   has_id ? execution : fields[Tag::filled_size], has_id ? 0 : epoch_ns(message.time),
                   report.trade_id, report.price.value_or(Price{}).units(), report.size.value_or(0),
                   report.is_leg ? "leg " + to_string(report.instrument) : std::string());
  if (reports_.contains(key)) return true;
  reports_.add(key);
  return false;
}

bool History::is_other_product(const Message& message) {
  const Product stated = product_of(message.fields);
  if (stated != Product::unstated) return stated == Product::other;
  if (is_new_order(message.type)) return true;
  if (is_from_member(message.type)) return knows_order(message, Tag::original_order_id, Product::other);
  const auto is_known_as = [&](Product product) {
    return knows_order(message, Tag::order_id, product) ||
           knows_order(message, Tag::original_order_id, product);
  };
  // A bare symbol is how FIX names a stock.
  return message.fields.has(Tag::symbol) ? !is_known_as(Product::option) : is_known_as(Product::other);
}

void History::remember_product(const Message& message, Product product) {
  if (!is_from_member(message.type)) return;
  const std::string_view member = sending_member(message.fields);
  RecentKeys& orders = orders_in(product);
  // A cross has two ids.
  for (const auto& [tag, id] : message.fields) {
    if (tag == Tag::order_id && !id.empty()) orders.add(orders.key(member, id, day_number(message.time)));
  }
}

void History::remember_clearing_change(const Message& message) {
  if (std::exchange(trade_ids_date_, eastern_date(message.time)) != eastern_date(message.time))
    first_trade_ids_.clear();
  Report change{.member = std::string(receiving_member(message.fields)),
                .corrected_trade_id = std::string(message.fields[Tag::corrected_trade_id])};
  use_first_trade_id(change);
  if (!change.corrected_trade_id.empty())
    first_trade_ids_[{change.member, std::string(message.fields[Tag::trade_id])}] = change.corrected_trade_id;
}

void History::use_first_trade_id(Report& report) const {
  const auto known = first_trade_ids_.find(
      {report.member, report.corrected_trade_id.empty() ? report.trade_id : report.corrected_trade_id});
  if (known != first_trade_ids_.end() && known->second != report.trade_id)
    report.corrected_trade_id = known->second;
}

}  // namespace tapewatch::fix

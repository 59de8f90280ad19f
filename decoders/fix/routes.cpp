#include "decoders/fix/routes.hpp"

#include "decoders/fix/instruments.hpp"
#include "decoders/fix/orders.hpp"
#include "decoders/fix/reports.hpp"
#include "decoders/fix/values.hpp"
#include "model/conditions.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

std::optional<Venue> listed_venue(std::string_view code, const FixSettings& settings) {
  if (settings.venues.empty()) return std::nullopt;
  const auto listed = settings.venues.find(to_upper(code));
  return listed == settings.venues.end() ? std::nullopt : std::optional(listed->second);
}

std::optional<Venue> named_venue(std::string_view name) {
  // FIX 4.2's own exchange codes are single letters that are not OPRA's.
  if (name.size() == 1) return std::nullopt;
  try {
    return parse_exchange(name);
  } catch (const Malformed&) {
    return std::nullopt;
  }
}

Route read_route(Fields fields, Venue venue) {
  Order order{.id = std::string(fields.required(Tag::order_id)),
              .member = std::string(sending_member(fields)),
              .instrument = read_series(fields),
              .side = read_side(fields, Tag::side),
              .size = read_quantity(fields, Tag::size),
              .account = std::string(fields[Tag::account])};
  if (fields[Tag::order_type] != "1") order.price = read_price(fields, Tag::price);
  // Immediate-or-cancel and fill-or-kill never rest.
  if (is_one_of(fields[Tag::time_in_force], "34")) order.tif = TimeInForce::ioc;
  if (fields[Tag::time_in_force] == "1") order.tif = TimeInForce::gtc;
  if (fields.lists(Tag::instructions, "f")) order.flags.set(OrderFlag::iso);
  return {std::move(order), venue};
}

bool fills_or_ends_an_order(Fields fields) {
  const bool is_new = !fields.has(Tag::transaction_type) || fields[Tag::transaction_type] == "0";
  const bool is_simple = !fields.has(Tag::multileg_reporting) || fields[Tag::multileg_reporting] == "1";
  return is_new && is_simple && is_one_of(fields[Tag::execution_type], "12F4C8");
}

Report read_route_report(Fields fields) {
  const std::string_view type = fields[Tag::execution_type];
  Report report{.member = std::string(receiving_member(fields)),
                .state = type == "8"             ? ReportState::rejected
                         : is_one_of(type, "4C") ? ReportState::cancelled
                                                 : ReportState::fill,
                .trade_id = std::string(fields[Tag::trade_id])};
  report.id = reported_order_id(fields, report.state);
  if (report.state != ReportState::fill) return report;
  report.size = read_quantity(fields, Tag::last_size);
  report.price = read_price(fields, Tag::last_price);
  return report;
}

}  // namespace

std::optional<Venue> venue_of(Fields fields, const FixSettings& settings) {
  const std::string_view destination = fields[Tag::destination];
  std::optional<Venue> venue;
  if (!destination.empty()) venue = listed_venue(destination, settings);
  if (!venue && !destination.empty()) venue = named_venue(destination);
  if (!venue) venue = listed_venue(fields[Tag::target], settings);
  if (!venue) venue = listed_venue(fields[Tag::sender], settings);
  return venue || destination.empty() ? venue : Venue::unknown;
}

std::optional<Venue> venue_of_fill(Fields fields, const FixSettings& settings) {
  const std::string_view code = fields[Tag::exchange];
  const std::optional<Venue> listed = listed_venue(code, settings);
  if (listed) return listed;
  return code.size() == 1 && code[0] >= 'A' && code[0] <= 'Z' ? Venue{code[0]} : named_venue(code);
}

std::optional<EventBody> read_routed(MessageType type, Fields fields, Venue venue) {
  const auto routed = [&](auto message) {
    message.routed_to = venue;
    return message;
  };
  const bool is_plain = !fields.has(Tag::order_type) || is_one_of(fields[Tag::order_type], "12");
  if (type == MessageType::order && is_plain) return read_route(fields, venue);
  if (type == MessageType::cancel) return routed(read_cancel(fields));
  if (type == MessageType::replace && is_plain) return routed(read_replace(fields));
  if (type == MessageType::report && fills_or_ends_an_order(fields)) return routed(read_route_report(fields));
  return std::nullopt;
}

}  // namespace tapewatch::fix

#include "decoders/fix/crosses.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/fix/instruments.hpp"
#include "decoders/fix/orders.hpp"
#include "decoders/fix/values.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

constexpr std::size_t max_allocations = 100;

struct PairedOrders {
  Fields agency;
  Fields contra;
};

PairedOrders read_pair(Fields fields, Tag count, const FixSettings& settings) {
  const std::vector<Fields> orders = fields.group(count, 2);
  if (orders.size() != 2) refuse(count, fields[count], "2: a cross pairs two orders");
  return settings.agency_side_first ? PairedOrders{orders[0], orders[1]} : PairedOrders{orders[1], orders[0]};
}

/// The fields that say whose order this is: of several allocations, the largest.
Fields owner_of(Fields order) {
  if (!order.has(Tag::allocation_count)) return order;
  const std::vector<Fields> allocations = order.group(Tag::allocation_count, max_allocations);
  if (allocations.size() == 1) return order;
  return *std::max_element(allocations.begin(), allocations.end(), [](Fields a, Fields b) {
    return read_quantity(a, Tag::allocation_size) < read_quantity(b, Tag::allocation_size);
  });
}

/// Empty for an order that is one party's.
std::vector<CrossAllocation> read_split(Fields message, Fields order) {
  if (!order.has(Tag::allocation_count)) return {};
  const std::vector<Fields> listed = order.group(Tag::allocation_count, max_allocations);
  if (listed.size() == 1) return {};
  std::vector<CrossAllocation> parts;
  Quantity sum = 0;
  for (const Fields part : listed) {
    parts.push_back({read_quantity(part, Tag::allocation_size), read_origin(part),
                     std::string(part.has(Tag::mpid) ? part[Tag::mpid] : sending_member(message))});
    sum += parts.back().size;
  }
  if (const Quantity size = read_quantity(message, Tag::size); sum != size) {
    throw Malformed(
        fmt::format("tag 80: an order's allocations add up to {}, and the cross is for {}", sum, size));
  }
  std::erase_if(parts, [](const CrossAllocation& part) { return part.size == 0; });
  return parts;
}

/// The message's instructions, and the agency order's own choice of being attributable.
OrderFlags read_cross_flags(Fields fields, Fields agency) {
  OrderFlags flags = read_flags(agency);
  const OrderFlags stated = read_flags(fields);
  for (const OrderFlag flag : {OrderFlag::iso, OrderFlag::last_priority}) {
    if (stated.has(flag)) flags.set(flag);
  }
  const std::string_view auto_match = fields[Tag::auto_match];
  if (is_one_of(auto_match, "12")) {
    flags.set(OrderFlag::auto_match);
  } else if (!auto_match.empty() && auto_match != "0") {
    refuse(Tag::auto_match, auto_match, "1 (to any price) or 2 (up to a limit)");
  }
  return flags;
}

bool has_auto_match_limit(Fields fields) { return fields[Tag::auto_match] == "2"; }

/// What simple and complex crosses have in common.
Cross read_cross_terms(Fields fields, PairedOrders pair) {
  using enum CrossMechanism;
  const Fields agency = owner_of(pair.agency);
  const Fields contra = owner_of(pair.contra);
  Cross cross;
  cross.mechanism = read_code<CrossMechanism>(fields, Tag::cross_type, "a cross type",
                                              {{"2", prime}, {"4", customer_cross}, {"6", qcc}});
  cross.agency.id = pair.agency.required(Tag::order_id);
  cross.agency.member = sending_member(fields);
  cross.agency.origin = read_origin(agency);
  cross.agency.size = read_quantity(fields, Tag::size);
  cross.agency.flags = read_cross_flags(fields, agency);
  cross.agency.account = agency[Tag::account];
  cross.contra_id = pair.contra.required(Tag::order_id);
  cross.contra_member = contra.has(Tag::mpid) ? contra[Tag::mpid] : sending_member(fields);
  cross.contra_origin = read_origin(contra);
  cross.allocations = read_split(fields, pair.agency);
  cross.contra_allocations = read_split(fields, pair.contra);
  return cross;
}

/// The message marks only a sale by whoever trades the legs as listed. The other party's is taken as long.
std::optional<StockMark> mark_of_reversed(const Strategy& strategy) {
  const auto buys_stock = [](const Leg& leg) { return leg.is_stock() && leg.side == Side::buy; };
  if (std::none_of(strategy.legs.begin(), strategy.legs.end(), buys_stock)) return std::nullopt;
  return StockMark::long_sale;
}

}  // namespace

Cross read_cross(Fields fields, const FixSettings& settings) {
  const PairedOrders pair = read_pair(fields, Tag::side_count, settings);
  Cross cross = read_cross_terms(fields, pair);
  cross.agency.instrument = read_series(fields);
  cross.agency.side = read_side(pair.agency, Tag::side);
  if (read_side(pair.contra, Tag::side) == cross.agency.side) {
    throw Malformed("tag 54: both orders of the cross are on one side");
  }
  cross.agency.price = read_price(fields, Tag::price);
  if (has_auto_match_limit(fields)) cross.auto_match_price = read_price(fields, Tag::auto_match_price);
  return cross;
}

Cross read_complex_cross(Fields fields, const FixSettings& settings) {
  Cross cross = read_cross_terms(fields, read_pair(fields, Tag::order_count, settings));
  ListedLegs legs = read_legs(fields);
  cross.agency.side = settings.cross_legs_as_agency ? Side::buy : Side::sell;
  cross.agency.stock_mark = settings.cross_legs_as_agency ? legs.stock_mark : mark_of_reversed(legs.strategy);
  cross.agency.instrument = std::move(legs.strategy);
  cross.agency.price = read_net_price(fields, Tag::price, settings);
  if (has_auto_match_limit(fields)) {
    cross.auto_match_price = read_net_price(fields, Tag::auto_match_price, settings);
  }
  return cross;
}

}  // namespace tapewatch::fix

#include "decoders/fix/orders.hpp"

#include <array>

#include "decoders/fix/instruments.hpp"
#include "decoders/fix/values.hpp"

namespace tapewatch::fix {
namespace {

struct Instruction {
  Tag tag;
  std::string_view word;
  OrderFlag flag;
};

constexpr std::array<Instruction, 8> flag_instructions{{
    {Tag::instructions, "f", OrderFlag::iso},
    {Tag::instructions, "X", OrderFlag::last_priority},
    {Tag::routing, "PO", OrderFlag::post_only},
    {Tag::attributable, "Y", OrderFlag::attributable},
    {Tag::complex_instructions, "A", OrderFlag::aoa},
    {Tag::complex_instructions, "O", OrderFlag::aoao},
    {Tag::complex_instructions, "P", OrderFlag::ixabbo},
    {Tag::complex_instructions, "C", OrderFlag::no_leg},
}};

TimeInForce read_time_in_force(Fields fields) {
  using enum TimeInForce;
  if (!fields.has(Tag::time_in_force)) return day;
  return read_code<TimeInForce>(fields, Tag::time_in_force, "a time in force",
                                {{"0", day}, {"1", gtc}, {"2", opening}, {"3", ioc}, {"9", aoc}});
}

bool is_limit_order(Fields fields) {
  return !fields.has(Tag::order_type) ||
         read_code<bool>(fields, Tag::order_type, "1 (market) or 2 (limit)", {{"1", false}, {"2", true}});
}

/// What simple and complex orders have in common.
Order read_order_terms(Fields fields) {
  Order order;
  order.id = fields.required(Tag::order_id);
  order.member = sending_member(fields);
  order.origin = read_origin(fields);
  order.size = read_quantity(fields, Tag::size);
  order.tif = read_time_in_force(fields);
  order.flags = read_flags(fields);
  order.auction_id = fields[Tag::auction_id];
  order.account = fields[Tag::account];
  return order;
}

Replace read_replace_terms(Fields fields) {
  Replace replace;
  replace.id = fields.required(Tag::original_order_id);
  replace.member = sending_member(fields);
  replace.new_id = fields[Tag::order_id];
  if (fields.has(Tag::size)) replace.size = read_quantity(fields, Tag::size);
  replace.to_market = !is_limit_order(fields);
  return replace;
}

bool replaces_price(Fields fields) { return fields.has(Tag::price) && is_limit_order(fields); }

}  // namespace

OrderFlags read_flags(Fields fields) {
  OrderFlags flags;
  for (const auto& [tag, word, flag] : flag_instructions) {
    if (fields.lists(tag, word)) flags.set(flag);
  }
  return flags;
}

Order read_order(Fields fields) {
  Order order = read_order_terms(fields);
  order.instrument = read_series(fields);
  order.side = read_side(fields, Tag::side);
  if (is_limit_order(fields)) order.price = read_price(fields, Tag::price);
  return order;
}

Order read_complex_order(Fields fields, const FixSettings& settings) {
  Order order = read_order_terms(fields);
  ListedLegs legs = read_legs(fields);
  order.instrument = std::move(legs.strategy);
  order.stock_mark = legs.stock_mark;
  if (is_limit_order(fields)) order.price = read_net_price(fields, Tag::price, settings);
  return order;
}

Cancel read_cancel(Fields fields) {
  Cancel cancel;
  cancel.id = fields.required(Tag::original_order_id);
  cancel.member = sending_member(fields);
  return cancel;
}

Replace read_replace(Fields fields) {
  Replace replace = read_replace_terms(fields);
  if (replaces_price(fields)) replace.price = read_price(fields, Tag::price);
  return replace;
}

Replace read_complex_replace(Fields fields, const FixSettings& settings) {
  Replace replace = read_replace_terms(fields);
  if (replaces_price(fields)) replace.price = read_net_price(fields, Tag::price, settings);
  return replace;
}

MassCancel read_mass_cancel(Fields fields) {
  using enum MassCancelScope;
  MassCancel cancel;
  cancel.member = sending_member(fields);
  cancel.scope = read_code<MassCancelScope>(fields, Tag::request_type, "a kind of cancel",
                                            {{"31", orders},
                                             {"32", gtc_orders},
                                             {"33", day_orders},
                                             {"34", orders},
                                             {"35", gtc_orders},
                                             {"36", day_orders},
                                             {"37", orders}});
  const std::string_view request = fields[Tag::request_type];
  if (request >= "34" && request <= "36") cancel.underlying = fields.required(Tag::symbol);
  return cancel;
}

bool cancels_for_firm(Fields fields) { return fields[Tag::request_type] == "37"; }

}  // namespace tapewatch::fix

#include "replay/class_filter.hpp"

#include <array>

#include "model/overloaded.hpp"

namespace tapewatch {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> index_roots{{
    {"NDXP", "NDX"},
    {"RUTW", "RUT"},
    {"SPIKE", "SPIKES"},
    {"SPIKW", "SPIKES"},
    {"SPXPM", "SPX"},
    {"SPXW", "SPX"},
    {"VIXW", "VIX"},
}};

/// FNV-1a, mixed. Shards on different machines and versions must agree, so no library's hash will do.
std::uint64_t stable_hash(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325) {
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

// Scopes that no member's name can be.
constexpr std::string_view book_order_scope = "\nbook";
constexpr std::string_view trade_scope = "\ntrade";

}  // namespace

std::string class_family(std::string_view root_or_underlying) {
  std::string family;
  for (const char c : root_or_underlying) {
    if (c >= 'A' && c <= 'Z') family += c;
  }
  for (const auto& [root, index] : index_roots) {
    if (family == root) return std::string(index);
  }
  return family;
}

ClassFilter::ClassFilter(const std::vector<std::string>& underlyings, Shard shard) : shard_(shard) {
  for (const std::string& underlying : underlyings) families_.insert(class_family(underlying));
}

bool ClassFilter::keeps_family(const std::string& family) const {
  return (families_.empty() || families_.contains(family)) &&
         stable_hash(family) % static_cast<unsigned>(shard_.count) == static_cast<unsigned>(shard_.index);
}

bool ClassFilter::decide(std::uint64_t root_bits) const {
  const auto defined = defined_families_.find(root_bits);
  return keeps_family(defined != defined_families_.end()
                          ? defined->second
                          : class_family(OptionSymbol::from_bits(root_bits << 16, 0).root()));
}

bool ClassFilter::learn(const SeriesDefinition& definition) {
  const std::uint64_t root = definition.symbol.root_bits();
  if (!definition.underlying.empty() &&
      defined_families_.try_emplace(root, class_family(definition.underlying)).second) {
    forget(root);
  }
  return wants(root);
}

bool ClassFilter::keeps_instrument(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument)) return wants(option->root_bits());
  if (const auto* stock = std::get_if<Stock>(&instrument)) return keeps_family(class_family(stock->ticker));
  if (!std::holds_alternative<Strategy>(instrument)) return families_.empty() && shard_.index == 0;
  const std::vector<Leg> legs = legs_of(canonical_form(instrument).instrument);
  return legs.empty() ? shard_.index == 0 : keeps_instrument(to_instrument(legs.front().security));
}

bool ClassFilter::remember(std::string_view scope, std::string_view id, bool kept) {
  if (!id.empty()) ids_[stable_hash(id, stable_hash(scope))] = kept;
  return kept;
}

bool ClassFilter::remember_order(const std::string& member, const std::string& id, bool kept) {
  // A cancel may leave out the member.
  return remember(member, id, remember("", id, kept));
}

bool ClassFilter::recall(std::string_view scope, std::string_view id) const {
  const auto known = ids_.find(stable_hash(id, stable_hash(scope)));
  return known != ids_.end() ? known->second : shard_.index == 0;
}

bool ClassFilter::keeps_report(const Report& report) {
  const bool kept = is_named(report.instrument) ? keeps_instrument(report.instrument)
                    : report.id.empty()         ? recall(trade_scope, report.trade_id)
                                                : recall(report.member, report.id);
  return remember(trade_scope, report.trade_id, kept);
}

bool ClassFilter::keeps(const Event& event) {
  return std::visit(
      Overloaded{
          [&](const SeriesDefinition& definition) { return learn(definition); },
          [&](const Order& order) {
            return remember_order(order.member, order.id, keeps_instrument(order.instrument));
          },
          [&](const Cross& cross) {
            const bool kept = remember_order(cross.agency.member, cross.agency.id,
                                             keeps_instrument(cross.agency.instrument));
            return remember_order(cross.contra_member, cross.contra_id, kept);
          },
          [&](const Cancel& cancel) { return recall(cancel.member, cancel.id); },
          [&](const Replace& replace) {
            return remember_order(replace.member, replace.new_id, recall(replace.member, replace.id));
          },
          [&](const Report& report) { return keeps_report(report); },
          [&](const BookOrder& order) {
            return remember(book_order_scope, order.exchange_order_id, keeps_instrument(order.instrument));
          },
          [&](const BookOrderClosed& closed) { return recall(book_order_scope, closed.exchange_order_id); },
          [&](const Bulletin&) { return true; },
          [&](const auto& other) {
            if constexpr (requires { other.instrument; }) return keeps_instrument(other.instrument);
            return true;
          }},
      event.body);
}

}  // namespace tapewatch

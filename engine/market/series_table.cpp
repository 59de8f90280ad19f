#include "engine/market/series_table.hpp"

#include <algorithm>

#include "model/calendar.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;

bool lists_class(const std::vector<std::string>& classes, const std::string& root) {
  return std::ranges::any_of(classes, [&](const std::string& each) {
    return each.size() > root.size() ? plain_ticker(each) == root : each == root;
  });
}

/// A corporate action adds a digit to a root, and leaves its class as it was.
std::string unadjusted(std::string root) {
  if (root.size() > 1 && root.back() >= '0' && root.back() <= '9') root.pop_back();
  return root;
}

}  // namespace

SeriesTable::SeriesTable(const Settings& settings, Date trading_date)
    : rules_(settings.rules),
      trading_date_(trading_date),
      open_(from_eastern(trading_date, 9h + 30min)),
      regular_close_(from_eastern(trading_date, is_early_close(trading_date) ? 13h : 16h)) {}

SeriesId SeriesTable::id_of(const Security& security) {
  const std::optional<SeriesId> known = find(security);
  return known ? *known : add(security);
}

std::optional<SeriesId> SeriesTable::find(const Security& security) const {
  if (const auto* symbol = std::get_if<OptionSymbol>(&security)) {
    const SeriesId* id = options_.find(*symbol, SeriesIndex::hash(*symbol));
    return id == nullptr ? std::nullopt : std::optional(*id);
  }
  const auto known = others_.find(security);
  return known == others_.end() ? std::nullopt : std::optional(known->second);
}

SeriesId SeriesTable::add(const Security& security) {
  if (symbols_.size() == max_series) {
    throw Error("the inputs hold more than the limit of " + with_commas(max_series) + " series in one day");
  }
  const auto id = static_cast<SeriesId>(symbols_.size());
  if (const auto* symbol = std::get_if<OptionSymbol>(&security)) {
    symbols_.push_back(*symbol);
    options_.insert(*symbol, id);
    return id;
  }
  symbols_.emplace_back();
  others_.emplace(security, id);
  if (std::holds_alternative<Stock>(security)) stocks_.insert(id);
  terms_.emplace(id, std::make_unique<Series>(default_terms(security)));
  return id;
}

Series& SeriesTable::stored_terms(SeriesId id) {
  std::unique_ptr<Series>& stored = terms_[id];
  if (!stored) stored = std::make_unique<Series>(default_terms(symbols_[static_cast<std::size_t>(id)]));
  return *stored;
}

Timestamp SeriesTable::close_of(SeriesId id) const {
  const auto stored = terms_.find(id);
  return stored != terms_.end() ? stored->second->close
                                : default_terms(symbols_[static_cast<std::size_t>(id)]).close;
}

bool SeriesTable::is_open(SeriesId id, Timestamp time) const {
  // Only a definition makes a series close early.
  return time >= open_ && ((time <= regular_close_ && !terms_.contains(id)) || time <= close_of(id));
}

Price SeriesTable::valid_width_of(const std::string& root) const {
  Price width = rules_.valid_quote_width;
  for (const QuoteWidth& entry : rules_.quote_widths) {
    const bool is_its_date = entry.from.value_or(trading_date_) <= trading_date_ &&
                             trading_date_ <= entry.to.value_or(trading_date_);
    if (is_its_date && (entry.classes.empty() || lists_class(entry.classes, root))) width = entry.width;
  }
  return width;
}

Series SeriesTable::default_terms(const Security& security) const {
  Series series{.security = security, .open = open_, .close = regular_close_};
  if (const auto* stock = std::get_if<Stock>(&security)) series.underlying = stock->ticker;
  const auto* symbol = std::get_if<OptionSymbol>(&security);
  if (symbol != nullptr) series.underlying = unadjusted(symbol->root());
  const bool expires_at_regular_close =
      symbol != nullptr && series.underlying == "SPXW" && symbol->expiry() == trading_date_;
  if (lists_class(rules_.late_close_classes, series.underlying) && !expires_at_regular_close)
    series.close += 15min;
  series.valid_width = valid_width_of(series.underlying);
  if (lists_class(rules_.european_classes, series.underlying)) series.style = ExerciseStyle::european;
  series.extended_width = lists_class(rules_.extended_width_classes, series.underlying);
  return series;
}

void SeriesTable::define(const SeriesDefinition& definition) {
  Series& series = stored_terms(id_of(definition.symbol));
  if (!definition.underlying.empty()) series.underlying = definition.underlying;
  if (definition.close) series.close = from_eastern(trading_date_, *definition.close);
  if (definition.priority_width > Price{}) series.priority_width = definition.priority_width;
  series.style = definition.style.value_or(series.style);
  series.has_stated_close |= definition.close.has_value();
  series.has_stated_style |= definition.style.has_value();
  series.increment = definition.increment.value_or(series.increment);
}

}  // namespace tapewatch

#pragma once

#include <functional>

#include "db/stored_run.hpp"

namespace tapewatch {

/// One label's account of a day: its newest run, with the other shards or parts that share its settings.
using DayAccount = std::vector<StoredRun>;

struct DayPair {
  Date date;
  DayAccount before;
  DayAccount after;
  /// Older visible runs of these labels that have other settings, and are not compared.
  std::int64_t runs_passed_over = 0;

  bool same_inputs() const;
};

/// Each date that both labels have, or only `date`. Throws UsageError for an unknown label, and Error
/// if they share no such date.
std::vector<DayPair> pair_days(const Database& db, std::string_view before, std::string_view after,
                               std::optional<Date> date);

enum class ChangedThing : std::uint8_t { setting, alert, auction, fill, order };
constexpr auto names_of(ChangedThing /*unused*/) {
  return names("setting", "alert", "auction", "fill", "order");
}

enum class ChangeKind : std::uint8_t { appears, vanishes, changes };
constexpr auto names_of(ChangeKind /*unused*/) { return names("appears", "vanishes", "changes"); }

/// An order's auctions are compared together, as are its fills and its events.
struct Change {
  ChangedThing thing = ChangedThing::setting;
  std::string member;
  /// A setting's key, an alert's or an order's id, or failing an order, an auction's id or a quote's
  /// instrument.
  std::string id;
  /// In words. Empty where it is absent.
  std::string before;
  std::string after;

  ChangeKind kind() const {
    return before.empty() ? ChangeKind::appears : after.empty() ? ChangeKind::vanishes : ChangeKind::changes;
  }
};

/// In the order of ChangedThing, then by member and id.
void for_each_change(const Database& db, const DayPair& day, const std::function<void(const Change&)>& visit);

}  // namespace tapewatch

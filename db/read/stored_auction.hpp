#pragma once

#include "db/read/selection.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// The fields are those of Auction. Empty text is an absent field.
struct StoredAuction {
  RowId row = 0;
  std::int64_t run_id = 0;
  std::string auction_id;
  Mechanism mechanism = Mechanism::complex;
  std::string instrument;
  std::string underlying;
  /// The row of the auctioned order, if it is known.
  std::optional<RowId> ticket;
  std::string order_id;
  std::string member;
  std::string contra_order_id;
  std::string contra_member;
  Side side = Side::buy;
  Price start_price;
  Quantity size = 0;
  std::string ladder_id;
  int step = 1;
  Timestamp start;
  Duration timer{};
  Timestamp series_close;
  PriceRange national;
  std::optional<Price> implied_collar;
  std::string rule;
  std::string detail;
  Timestamp end;
  EndReason end_reason = EndReason::timer;
  Quantity filled = 0;
  Basis basis = Basis::modelled;
  std::optional<Price> modelled_start_price;
  std::optional<Quantity> modelled_filled;
  /// Where its notice was read, or else its order.
  StoredSource source;
  /// What was later cancelled, and so is not in `filled`.
  Quantity cancelled = 0;
  /// Absent in runs that database formats 1 and 2 stored. With a step of zero if the model did not run it.
  std::optional<ModelMoment> modelled_start;
  std::optional<ModelMoment> modelled_end;
};

/// The auctions `a` that meet an SQL condition, in time order.
std::vector<StoredAuction> auctions_where(const Database& db, std::string_view condition, sql::Values values,
                                          Page page = {});

/// The auctions with this id, in time order: an exchange may use an id again on another day.
/// Throws NotFound if there is none.
std::vector<StoredAuction> find_auctions(const Database& db, const RunScope& scope,
                                         std::string_view auction_id);

/// Every step of its cLEP, itself included. Any other auction stands alone.
std::vector<StoredAuction> ladder_of(const Database& db, const StoredAuction& auction);

/// Those with this id in one run, which may be a superseded one.
std::vector<StoredAuction> auctions_in_run(const Database& db, std::int64_t run_id,
                                           std::string_view auction_id);

std::int64_t count_auctions(const Database& db, const std::vector<StoredRun>& runs);
std::vector<StoredAuction> auctions_of_runs(const Database& db, const std::vector<StoredRun>& runs,
                                            Page page);
std::vector<StoredAuction> auctions_of_member(const Database& db, const RunScope& scope,
                                              std::string_view member, Page page);

}  // namespace tapewatch

#pragma once

#include "db/write/row_context.hpp"

namespace tapewatch {

/// Turns one run's findings into rows.
class FindingRows {
 public:
  explicit FindingRows(RowContext& context) : context_(context) {}

  void add(const Finding& finding);
  void add(const PrintTotals& totals);
  void flush();

 private:
  struct WrittenAlert {
    RowId id = 0;
    std::size_t parties = 0;
  };

  void write(const TradeThrough& through);
  void write(const Alert& alert);
  void write(const AuctionProfile& profile);
  void write(const UnservedDetector& unserved);
  void write_evidence(RowId alert, const Evidence& evidence);

  RowContext& context_;
  const std::int64_t run_ = context_.run_id();
  /// One entry for each alert of the run, since any may be sent again.
  absl::flat_hash_map<std::string, WrittenAlert> alert_rows_;
  sql::BulkInsert trade_throughs_{context_.sink(), "trade_through_rows"};
  sql::BulkInsert alerts_{context_.sink(), "alert_rows", sql::SameKey::replaces};
  sql::BulkInsert evidence_{context_.sink(), "evidence_rows"};
  sql::BulkInsert profiles_{context_.sink(), "profile_rows"};
  sql::BulkInsert contras_{context_.sink(), "profile_contra_rows"};
  sql::BulkInsert outbid_{context_.sink(), "profile_outbid_rows"};
  sql::BulkInsert parties_{context_.sink(), "party_rows"};
  sql::BulkInsert unserved_{context_.sink(), "unserved_rows"};
  sql::BulkInsert print_counts_{context_.sink(), "print_count_rows"};
  sql::BulkInsert crossed_books_{context_.sink(), "crossed_book_rows"};
};

}  // namespace tapewatch

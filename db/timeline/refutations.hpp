#pragma once

#include <map>
#include <vector>

#include "db/read/auction_detail.hpp"
#include "db/stored_run.hpp"

namespace tapewatch {

/// Finds the steps in the model's account of an order that the record shows not to have happened so.
class OrderRefutations {
 public:
  /// One of the order's events or collars.
  struct Step {
    RowId row = 0;
    RowId ticket = 0;
    Timestamp time;
    std::string rule;
  };

  explicit OrderRefutations(const Database& db);

  /// `size` is what it posted or ended with.
  bool refutes_event(const Step& step, OrderEventKind kind, Quantity size);
  bool refutes_collar(const Step& step);

 private:
  struct Record {
    bool was_rejected = false;
    bool was_accepted = false;
    /// What the model accepted, less all that is known to have filled.
    Quantity left = 0;
    /// Of the record's latest acceptance.
    RowId readmitted_at = 0;
    /// When the model made fills that the reports lack.
    std::vector<Timestamp> overfilled;
    /// When it started auctions for the order that the exchange did not announce.
    std::vector<Timestamp> unannounced;
    /// For each collar, whether it is a price that the exchange announced in place of the one before.
    std::map<RowId, bool> collars;

    bool replaces_collar_after(RowId row) const;
  };

  const Record& record_of(RowId ticket);

  sql::Statement sizes_;
  sql::Statement differences_;
  sql::Statement collars_;
  std::map<RowId, Record> records_;
};

/// Whether the model started it where the inputs would have held a notice, and they hold none.
bool is_refuted(const Database& db, const StoredAuction& auction);

/// Whether the record accounts for all that the auction traded, and leaves no room for this allocation.
bool is_refuted(const StoredAllocation& share, const StoredAuction& auction,
                const std::vector<StoredAllocation>& all);

}  // namespace tapewatch

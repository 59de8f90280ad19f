#pragma once

#include <absl/container/flat_hash_set.h>

#include "decoders/ledger.hpp"
#include "decoders/sequence/unit.hpp"
#include "decoders/stocks/stock_news.hpp"
#include "model/event.hpp"

namespace tapewatch::stocks {

struct StockLine {
  ChannelId id = 0;
};

/// CQS, CTS and UQDF, in sequence, to stocks' NBBOs and statuses.
class StockDecoder {
 public:
  StockDecoder(Ledger& ledger, EventSink& sink) : ledger_(ledger), sink_(sink) {}

  /// Decodes all of a unit but its first `repeated` messages.
  void decode(const Unit& unit, StockLine line, unsigned repeated);

 private:
  void decode_message(std::string_view message, const Unit& unit, StockLine line);
  void publish(StockNews news, const Unit& unit, StockLine line);
  void report(const Unit& unit, StockLine line, std::uint64_t count, std::string_view cause);

  Ledger& ledger_;
  EventSink& sink_;
  /// Every quote of CQS repeats the restriction, so only a change is passed on. A day starts with none.
  absl::flat_hash_set<std::string> restricted_;
  Date date_;
};

}  // namespace tapewatch::stocks

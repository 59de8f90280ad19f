#pragma once

#include <map>
#include <string>

#include <absl/container/flat_hash_map.h>

#include "engine/reconcile/delay_queue.hpp"
#include "engine/reconcile/print_copies.hpp"
#include "engine/reconcile/print_fill_pairing.hpp"
#include "engine/reconcile/trade_amendments.hpp"

namespace tapewatch::reconcile {

/// The home venue's prints, each once, and the fills that they show. It emits both two windows after
/// they happened.
class PrintLinker {
 public:
  PrintLinker(Context& context, TradeAmendments& changes) : context_(context), changes_(changes) {}

  void on_print(const Trade& trade, const Sighting& sighting);
  /// Takes a fill one window after it happened.
  void on_fill(Fill&& fill);

  /// The current prints in a canonical instrument within a link of `time`, oldest first.
  std::vector<PrintRef> prints_near(const Instrument& instrument, Timestamp time) const;
  /// Links a print now, to the fills that are known so far, and not only when it leaves.
  void explain(const PendingPrint& print);

  Timestamp next_deadline() const { return std::min(prints_.next_deadline(), fills_.next_deadline()); }
  void advance_to(Timestamp now);

 private:
  struct PriceLevel {
    explicit PriceLevel(const Context& context) : pools{{context, Side::buy}, {context, Side::sell}} {}

    BySide<PrintFillPairing> pools;
    std::size_t prints = 0;
  };
  struct InstrumentPrints {
    ShortQueue<PrintRef> prints;
    std::map<Price, std::shared_ptr<PriceLevel>> levels;
  };
  struct WaitingFill {
    HeldFillRef fill;
    /// Null if no print could show it.
    std::shared_ptr<PrintFillPairing> pool;
  };

  void add_to_pools(const PrintRef& print);
  bool link_by_trade_id(HeldFill& held);
  std::shared_ptr<PrintFillPairing> pool_for(const Fill& fill);
  void release(const WaitingFill& waiting);
  void release(const PrintRef& held);
  void remove_from_pools(PendingPrint& print);

  Context& context_;
  TradeAmendments& changes_;
  PrintCopies copies_{context_};
  absl::flat_hash_map<Instrument, InstrumentPrints> instruments_;
  absl::flat_hash_map<std::string, absl::InlinedVector<PrintRef, 2>> by_trade_id_;
  DelayQueue<PrintRef> prints_;
  DelayQueue<WaitingFill> fills_;
  std::uint64_t prints_read_ = 0;
};

}  // namespace tapewatch::reconcile

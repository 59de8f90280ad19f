#include "replay/market_snapshot.hpp"

#include "engine/market/net_market.hpp"
#include "model/error.hpp"
#include "replay/tape/look_back.hpp"
#include "replay/tape/tape.hpp"
#include "replay/trading_day.hpp"

namespace tapewatch {
namespace {

/// Replays one date and keeps none of its results.
class UnrecordedDay final : public FeedSink, private OutcomeSink, private FindingSink {
 public:
  UnrecordedDay(const Settings& settings, Date date, Breadth breadth)
      : start_(from_eastern(date, {})), day_(settings, date, ReconcileMode::adopt, *this, *this, breadth) {}

  void on_event(Event&& event) override {
    if (event.time >= start_ && event.session == Session::regular) day_.on_event(event);
  }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    if (quotes.front().time >= start_) day_.on_quotes(quotes, origin);
  }

  TradingDay& day() { return day_; }

 private:
  void on_outcome(Outcome&& /*outcome*/) override {}
  void on_finding(Finding&& /*finding*/) override {}

  Timestamp start_;
  TradingDay day_;
};

bool has_every_quote(const MarketState& market, const Leg& leg, const LookBack& look_back) {
  const std::optional<SeriesId> series = market.find(leg.security);
  return series && std::ranges::all_of(look_back.venues_of(leg.security), [&](char venue) {
           return market.quote(*series, Venue{venue}).has_value();
         });
}

std::unique_ptr<UnrecordedDay> replay_until(const MergeOptions& options, const Settings& settings,
                                            Ledger& ledger, const Instrument& instrument) {
  const Date date = eastern_date(options.until);
  const std::optional<Tape> tape = Tape::open(options, std::nullopt, settings, ledger);
  std::unique_ptr<UnrecordedDay> replayed;
  if (!tape) {
    replayed = std::make_unique<UnrecordedDay>(settings, date, Breadth::whole_market);
    merge_inputs(options, settings, ledger, *replayed);
    return replayed;
  }
  const tape::Splice splice = tape->splice(settings, std::nullopt, ledger);
  LookBack look_back(splice, instrument, options.until);
  for (const tape::Turn start : look_back.starts()) {
    replayed = std::make_unique<UnrecordedDay>(settings, date, Breadth::few_classes);
    look_back.read(start, *replayed);
    const auto is_known = [&](const Leg& leg) {
      return has_every_quote(replayed->day().market(), leg, look_back);
    };
    if (std::ranges::all_of(legs_of(instrument), is_known)) break;
  }
  return replayed;
}

}  // namespace

MarketSnapshot snapshot_market(const MergeOptions& options, const Settings& settings, Ledger& ledger,
                               const Instrument& instrument) {
  const std::unique_ptr<UnrecordedDay> replayed = replay_until(options, settings, ledger, instrument);
  TradingDay& day = replayed->day();
  day.advance_to(options.until);

  MarketSnapshot snapshot{.book = day.exchange().book(instrument)};
  const std::vector<Leg> legs = legs_of(instrument);
  bool known = !snapshot.book.empty();
  for (const Leg& leg : legs) {
    known = known || day.market().find(leg.security);
    const SeriesId series = day.market().id_of(leg.security);
    snapshot.legs.push_back({leg, day.market().quotes(series), day.market().national(series)});
  }
  if (!known) {
    throw Error("the inputs show nothing of " + to_string(instrument) + " on that date by " +
                format_time(options.until));
  }
  if (is_complex(instrument)) {
    snapshot.national = net_market(legs, [&](std::size_t i) { return snapshot.legs[i].national; });
    return snapshot;
  }
  for (const Side side : both_sides) {
    if (const auto& level = snapshot.legs.front().national[side]) snapshot.national[side] = level->price;
  }
  return snapshot;
}

}  // namespace tapewatch

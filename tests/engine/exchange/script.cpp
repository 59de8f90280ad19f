#include "tests/engine/exchange/script.hpp"

#include <algorithm>
#include <map>

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include "tests/engine/exchange/notation.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

class TablePlayer : OutcomeSink {
 public:
  explicit TablePlayer(View view) : view_(view) {}

  void step(const std::string& line) {
    Words words = absl::StrSplit(line, ' ', absl::SkipEmpty());
    if (words.empty() || words[0] == "#") return;
    if (words[0] == "set") return apply_setting(settings_, date_, words[1], words[2]);
    if (!exchange_) open();
    if (words[0].starts_with('@')) {
      move_clock(words[0].substr(1));
      words.erase(words.begin());
    }
    exchange_->advance_to(now_);
    played_.step_ends.push_back(played_.outcomes.size());
    if (words.empty()) return;
    if (words[0] == "?") return expect(words);
    if (!correct(words)) send(event_from(words, view_));
    played_.step_ends.push_back(played_.outcomes.size());
  }

  Played finish() {
    if (!exchange_) return {};
    exchange_->finish();
    played_.step_ends.push_back(played_.outcomes.size());
    for (const auto& [subject, expected] : expectations_) {
      INFO(subject);
      CHECK(absl::StrJoin(seen_[subject], ", ") == expected);
    }
    for (const auto& [text, instrument] : instruments_) {
      for (const Exchange::Resting& resting : exchange_->book(instrument)) played_.resting.push_back(resting);
    }
    return std::move(played_);
  }

 private:
  void on_outcome(Outcome&& outcome) override {
    const auto [subject, text] = describe(outcome, view_);
    if (!subject.empty()) {
      seen_[subject].push_back(text);
      played_.transcript.push_back(subject + ": " + text);
    }
    if (const auto* event = std::get_if<OrderEvent>(&outcome)) {
      const Order& order = event->ticket->order;
      tickets_.emplace(order.id, event->ticket);
      const Instrument instrument = canonical_form(order.instrument).instrument;
      instruments_.emplace(to_string(instrument), instrument);
    }
    played_.outcomes.push_back(std::move(outcome));
  }

  void open() {
    market_.emplace(settings_, date_);
    exchange_.emplace(*market_, static_cast<OutcomeSink&>(*this));
    move_clock("0");
  }

  void move_clock(const std::string& text) {
    const bool is_time_of_day = text.find(':') != std::string::npos;
    now_ = from_eastern(date_, is_time_of_day ? parse_time_of_day(text)
                                              : std::chrono::hours(10) + Milliseconds(std::stol(text)));
  }

  void send(EventBody body) {
    const Event event{.time = now_, .source = {0, ++records_}, .body = std::move(body)};
    const std::optional<SeriesId> changed = market_->apply(event);
    exchange_->on_event(event);
    if (changed) exchange_->on_market_change(*changed, now_);
  }

  bool correct(const Words& words) {
    if (!words[0].starts_with("adopt_") && words[0] != "undo_fill") return false;
    const TicketRef ticket = tickets_.at(words[1]);
    if (words[0] == "adopt_fill") exchange_->adopt_fill(ticket, std::stol(words[2]));
    if (words[0] == "undo_fill") exchange_->undo_fill(ticket, std::stol(words[2]));
    if (words[0] == "adopt_removal") exchange_->adopt_removal(ticket);
    if (words[0] == "adopt_acceptance") exchange_->adopt_acceptance(ticket);
    return true;
  }

  void expect(const Words& words) {
    const auto equals = std::find(words.begin(), words.end(), "=");
    REQUIRE(equals != words.end());
    const std::string expected = absl::StrJoin(equals + 1, words.end(), " ");
    if (words[1] != "book") {
      REQUIRE(
          (words[1] == "fills" || words[1] == "events" || words[1] == "collars" || words[1] == "auctions"));
      expectations_.emplace_back(absl::StrJoin(words.begin() + 1, equals, " "), expected);
      return;
    }
    const Instrument instrument = instrument_named(words[2], view_);
    std::vector<Exchange::Resting> book = exchange_->book(instrument);
    std::stable_partition(book.begin(), book.end(), [&](const Exchange::Resting& resting) {
      return turned(resting.side, instrument, view_) == Side::buy;
    });
    Words lines;
    for (const Exchange::Resting& resting : book) lines.push_back(describe(resting, instrument, view_));
    CHECK(absl::StrJoin(lines, ", ") == expected);
  }

  View view_;
  Settings settings_;
  Date date_ = make_date(2023, 3, 15);
  Timestamp now_;
  std::uint64_t records_ = 0;
  std::optional<MarketState> market_;
  std::optional<Exchange> exchange_;
  Played played_;
  std::map<std::string, Words> seen_;
  std::map<std::string, TicketRef> tickets_;
  std::map<std::string, Instrument> instruments_;
  std::vector<std::pair<std::string, std::string>> expectations_;
};

}  // namespace

Played play(std::string_view table, View view) {
  INFO(table << (view.mirrored ? "\nmirrored" : "") << (view.reversed ? "\nreversed" : ""));
  TablePlayer player(view);
  const Words lines = absl::StrSplit(std::string(table), '\n');
  for (const std::string& line : lines) player.step(line);
  return player.finish();
}

void holds_as_written(std::string_view table) {
  play(table);
  play(table, {.reversed = true});
}

void holds_for_both_sides(std::string_view table) {
  holds_as_written(table);
  play(table, {.mirrored = true});
  play(table, {.mirrored = true, .reversed = true});
}

}  // namespace tapewatch::test

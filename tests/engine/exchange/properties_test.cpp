#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <rapidcheck.h>

#include "engine/protections/floors.hpp"
#include "tests/engine/exchange/random_flow.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

// RC_ASSERT evaluates both operands of || and &&, unless they have brackets of their own.

/// Checks a property of random tables, with a fixed seed unless RC_PARAMS is set.
template <typename Property>
void for_random_tables(FlowKind kind, Property property) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) params = {.seed = 20190306, .maxSuccess = 100, .maxSize = 150};
  const auto testable = [&] {
    const auto dice = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<Dice>());
    const std::string table = random_table(*rc::gen::container<std::vector<Dice>>(dice), kind);
    RC_LOG(table);
    property(table);
  };
  const rc::detail::TestResult result =
      rc::detail::checkTestable(testable, rc::detail::TestMetadata{}, params);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  INFO(report.str());
  CHECK(result.is<rc::detail::SuccessResult>());
}

template <typename Kind>
std::vector<const Kind*> outcomes_of_kind(const Played& played) {
  std::vector<const Kind*> found;
  for (const Outcome& outcome : played.outcomes) {
    if (const auto* each = std::get_if<Kind>(&outcome)) found.push_back(each);
  }
  return found;
}

/// The orders on the books, as the outcomes alone tell it.
class ReportedBooks {
 public:
  struct Entry {
    Quantity open = 0;
    std::optional<Price> posted;
  };

  void apply(const Outcome& outcome) {
    if (const auto* fill = std::get_if<Fill>(&outcome);
        fill != nullptr && fill->ticket->role != TicketRole::quote) {
      RC_ASSERT(fill->size > 0);
      RC_ASSERT((orders[fill->ticket].open -= fill->size) >= 0);
    }
    const auto* event = std::get_if<OrderEvent>(&outcome);
    if (event == nullptr) return;
    if (event->kind == OrderEventKind::accepted) orders[event->ticket].open = event->size;
    if (event->kind == OrderEventKind::posted) {
      RC_ASSERT(event->size == orders[event->ticket].open);
      orders[event->ticket].posted = event->price;
    }
    if (event->kind == OrderEventKind::cancelled || event->kind == OrderEventKind::expired) {
      RC_ASSERT(event->size == std::exchange(orders[event->ticket].open, 0));
    }
  }

  std::map<TicketRef, Entry> orders;
};

void require_same_transcript(const Played& a, const Played& b) {
  const auto [first, second] = std::ranges::mismatch(a.transcript, b.transcript);
  const std::string line = first == a.transcript.end() ? "(end)" : *first;
  const std::string other_line = second == b.transcript.end() ? "(end)" : *second;
  RC_ASSERT(line == other_line);
}

/// Whether `waiting`, posted at `posted`, should have traded before `fill`'s order did.
bool was_bypassed(const Order& waiting, Price posted, const Fill& fill) {
  const Order& filled = fill.ticket->order;
  if (waiting.origin != Origin::priority_customer || waiting.instrument != filled.instrument ||
      waiting.side != filled.side || filled.origin == Origin::priority_customer) {
    return false;
  }
  // A short seller may be barred from a price that is open to others.
  if (waiting.stock_mark == StockMark::short_sale && legs_of(waiting.instrument).back().is_stock())
    return false;
  // A single-price auction serves better limits first.
  const bool at_one_price = !fill.auction_id.empty() && fill.why.rule == "518(d)(6)";
  const std::optional<Price> rank = at_one_price ? filled.price : fill.price;
  return rank && !beyond(waiting.side, *rank, posted);
}

}  // namespace

TEST_CASE("Size is conserved", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    const Played played = play(table + "@15:00:00");
    ReportedBooks books;
    for (const Outcome& outcome : played.outcomes) books.apply(outcome);
    for (const Exchange::Resting& resting : played.resting) {
      if (resting.ticket->role != TicketRole::quote) books.orders.at(resting.ticket).open -= resting.size;
    }
    // Only a market order can wait off the book, for its market to open.
    for (const auto& [ticket, entry] : books.orders)
      RC_ASSERT((entry.open == 0 || (!entry.posted && !ticket->order.price)));

    std::map<std::uint64_t, Quantity> bought;
    for (const Fill* fill : outcomes_of_kind<Fill>(played)) {
      if (!fill->contra || fill->contra->order.instrument != fill->ticket->order.instrument) continue;
      bought[fill->execution] += fill->side == Side::buy ? fill->size : -fill->size;
    }
    for (const auto& [execution, size] : bought) RC_ASSERT(size == 0);
  });
}

TEST_CASE("No fill is beyond a limit, a collar or a floor", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    std::map<TicketRef, Price> collars;
    std::map<TicketRef, Price> temporary_collars;
    for (const Outcome& outcome : play(table).outcomes) {
      if (const auto* collar = std::get_if<Collar>(&outcome)) {
        if (collar->kind == CollarKind::mpc) collars[collar->ticket] = collar->price;
        if (collar->kind == CollarKind::tmpc) temporary_collars[collar->ticket] = collar->price;
      }
      if (std::holds_alternative<Auction>(outcome)) temporary_collars.clear();
      const auto* fill = std::get_if<Fill>(&outcome);
      if (fill == nullptr) continue;
      const Order& order = fill->ticket->order;
      const auto is_inside = [&](Price limit) { return !beyond(order.side, fill->price, limit); };
      RC_ASSERT((!order.price || order.flags.has(OrderFlag::auto_match) || is_inside(*order.price)));
      for (const auto* limits : {&collars, &temporary_collars}) {
        RC_ASSERT((!limits->contains(fill->ticket) || is_inside(limits->at(fill->ticket))));
      }
      const std::vector<Leg> legs = legs_of(order.instrument);
      for (const auto& floor : {parity_floor(legs, 10_cents), calendar_floor(legs, 10_cents)}) {
        RC_ASSERT((!floor || !floor->is_breached_at(fill->price)));
      }
    }
  });
}

TEST_CASE("No Priority Customer is bypassed", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    const Played played = play(table);
    ReportedBooks books;
    std::size_t begin = 0;
    for (const std::size_t end : played.step_ends) {
      const auto before = books.orders;
      for (std::size_t i = begin; i < end; ++i) books.apply(played.outcomes[i]);
      for (; begin < end; ++begin) {
        const auto* fill = std::get_if<Fill>(&played.outcomes[begin]);
        if (fill == nullptr || fill->aggressor) continue;
        for (const auto& [ticket, entry] : before) {
          const ReportedBooks::Entry& after = books.orders.at(ticket);
          const bool stood_throughout = entry.posted && after.posted == entry.posted && after.open > 0;
          RC_ASSERT_FALSE((stood_throughout && was_bypassed(ticket->order, *entry.posted, *fill)));
        }
      }
    }
  });
}

TEST_CASE("Mirrored flow gives mirrored results", "[property]") {
  for_random_tables(FlowKind::symmetric, [](const std::string& table) {
    require_same_transcript(play(table), play(table, {.mirrored = true}));
  });
}

TEST_CASE("A reversed strategy gives the same results", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    require_same_transcript(play(table), play(table, {.reversed = true}));
  });
}

TEST_CASE("Every auction ends, within its timer, with the fills that it counts", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    const Played played = play(table);
    std::set<std::string> running;
    for (const AuctionStarted* started : outcomes_of_kind<AuctionStarted>(played)) {
      RC_ASSERT(running.insert(started->auction.auction_id).second);
    }
    for (const Auction* auction : outcomes_of_kind<Auction>(played)) {
      RC_ASSERT(running.erase(auction->auction_id) == 1U);
      RC_ASSERT(auction->end <= auction->start + auction->timer);
      Quantity allocated = 0;
      for (const AuctionAllocation& allocation : auction->allocations) allocated += allocation.size;
      RC_ASSERT(allocated == auction->filled);
      RC_ASSERT(auction->filled <= auction->size || !auction->paired_contra);
    }
    RC_ASSERT(running.empty());
  });
}

// A status that changes nothing makes every matcher look at its market again.
TEST_CASE("The alarms on the legs miss nothing", "[property]") {
  for_random_tables(FlowKind::everything, [](const std::string& table) {
    if (table.find("rip_pct") != std::string::npos) return;
    std::string prodded;
    std::istringstream lines(table);
    for (std::string line; std::getline(lines, line);)
      prodded += line + (line.starts_with('@') ? "\nstatus same\n" : "\n");
    require_same_transcript(play(table), play(prodded));
  });
}

}  // namespace tapewatch::test

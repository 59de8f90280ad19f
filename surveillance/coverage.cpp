#include "surveillance/coverage.hpp"

#include "model/conditions.hpp"
#include "model/overloaded.hpp"

namespace tapewatch {

void Coverage::note(const Event& event) {
  std::visit(Overloaded{[&](const Trade& print) {
                          prints = true;
                          sale_conditions = sale_conditions || is_known_print(print.condition);
                        },
                        [&](const Route&) { routes = true; }, [&](const Order&) { orders = true; },
                        [&](const Cross&) { orders = true; }, [&](const Report&) { reports = true; },
                        [&](const AuctionNotice& notice) {
                          attributed_notices = attributed_notices || !notice.member.empty();
                        },
                        [](const auto&) {}},
             event.body);
}

void Coverage::note(const FeedHealth& health) {
  any_quotes = health.has_quotes() || health.has_feed(Feed::opra) || health.has_feed(Feed::tom);
  away_quotes = away_quotes || health.has_feed(Feed::opra) || prints_beside_quotes || isos_beside_quotes;
  prints = prints || health.has_feed(Feed::opra);
  sale_conditions = sale_conditions || health.has_feed(Feed::opra);
  notices = health.has_notices();
}

}  // namespace tapewatch

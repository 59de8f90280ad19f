#include "samples/simulator/script/quoters.hpp"

namespace tapewatch::sim {

using namespace std::chrono_literals;

Quoters::Quoters(Agenda& agenda, Random& random, Network& network, HomeVenue& venue, Members& members)
    : agenda_(agenda), random_(random), network_(network), venue_(venue), members_(members) {
  venue.on_quote_traded = [this](const Order& traded) { refill(traded); };
}

void Quoters::requote(const Pit& pit, const Contract& contract) {
  for (const Venue venue : pit.venues) {
    const Place place = venue == pit.venues.front() ? Place::best : Place::anywhere;
    const Quote moved{contract.symbol, venue, sides_around(contract.value, contract.half_width, place)};
    // In three waves, so that some share a block.
    agenda_.after(away_moved * random_.between(0, 2) / 2, [this, moved] { quote(moved); });
  }
  requote_makers(pit, contract);
}

void Quoters::requote_makers(const Pit& pit, const Contract& contract) {
  const Price half_width = pit.home_half_width.value_or(contract.half_width);
  for (const std::string& maker : pit.makers) {
    const Place place = maker == pit.makers.front() ? Place::best : Place::anywhere;
    const MakerQuote moved{maker, contract.symbol, sides_around(contract.value, half_width, place)};
    agenda_.after(random_.between(away_moved + 200us, makers_moved), [this, moved, symbol = contract.symbol] {
      members_.send(home_[{symbol, moved.member}] = moved);
    });
  }
}

void Quoters::requote(const Pit& pit) {
  for (const Contract& contract : pit.contracts) requote(pit, contract);
}

void Quoters::close(const Pit& pit) {
  for (const Contract& contract : pit.contracts) {
    for (const Venue venue : pit.venues) quote({contract.symbol, venue});
  }
}

void Quoters::quote(const Quote& quote) {
  away_[{std::get<OptionSymbol>(quote.instrument), *quote.venue}] = quote;
  publish(quote);
  venue_.take(quote);
}

Bbo Quoters::sides_around(Price value, Price half_width, Place place) {
  Bbo sides;
  for (const Side side : both_sides) {
    const Price behind = place == Place::best ? Price{} : random_.between(0_cents, 2_cents);
    sides[side] =
        Level{advance(opposite(side), value, half_width + behind), least_size * random_.between(1, 5)};
  }
  return sides;
}

// A maker that has traded restores its whole quote a moment later.
void Quoters::refill(const Order& traded) {
  const std::pair key(std::get<OptionSymbol>(traded.instrument), traded.member);
  agenda_.after(random_.between(200us, 900us), [this, key] { members_.send(home_.at(key)); });
}

void Quoters::quote_stock(const Quote& best, const Status& bands) {
  network_.cqs().publish(bands);
  venue_.take(bands);
  network_.cqs().publish(best);
  agenda_.after(away_moved, [this, best] { venue_.take(best); });
}

}  // namespace tapewatch::sim

#include "model/event.hpp"

namespace tapewatch {
namespace {

template <typename Result, typename Body>
Result find_instrument(Body& body) {
  if (auto* cross = std::get_if<Cross>(&body)) return &cross->agency.instrument;
  if (auto* route = std::get_if<Route>(&body)) return &route->order.instrument;
  return std::visit(
      [](auto& each) -> Result {
        if constexpr (requires { each.instrument; }) return &each.instrument;
        return nullptr;
      },
      body);
}

}  // namespace

const Instrument* instrument_of(const EventBody& body) { return find_instrument<const Instrument*>(body); }

Instrument* instrument_of(EventBody& body) { return find_instrument<Instrument*>(body); }

}  // namespace tapewatch

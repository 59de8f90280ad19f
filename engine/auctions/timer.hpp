#pragma once

#include "model/exchange_record.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// The response time of an auction that neither the close nor a halt cuts short.
inline Duration auction_timer(Mechanism mechanism, const RuleSettings& rules) {
  switch (mechanism) {
    case Mechanism::complex:
      return rules.complex_auction_ms;
    case Mechanism::clep:
      return rules.clep_ms;
    case Mechanism::cprime:
      return rules.cprime_ms;
    case Mechanism::prime:
    case Mechanism::iso_prime:
      break;
  }
  return rules.prime_ms;
}

}  // namespace tapewatch

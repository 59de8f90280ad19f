#pragma once

#include <string>

#include "tests/support/files.hpp"

// SesM packets, byte for byte. The member is MM1, and the series is product 7.

namespace tapewatch::test::order_entry {

inline std::string zeros(std::size_t count) { return std::string(count, '\0'); }

inline std::string mei_login(const std::string& protocol = "MEI2.2  ") {
  return from_hex("2400") + "L1.1  USER1HOST0001" + protocol + zeros(9);
}

inline std::string mei_login_answer() { return from_hex("0b00") + "R " + from_hex("01") + zeros(8); }

inline std::string mei_heartbeat() { return from_hex("0100") + "1"; }

/// Client id 258.
inline std::string mei_request_header() {
  return from_hex("02010000") + "MM1 " + from_hex("00c0cd65779c4c17");
}

/// Sells 20 at 1.18, in event 9, with eQuote 257 as its target.
inline std::string mei_equote(const std::string& action_and_type = "NA") {
  return from_hex("2e00") + "Ueq" + mei_request_header() + from_hex("07000000") + action_and_type +
         from_hex("09000000 01010000 182e0000 14000000") + "A" + zeros(4);
}

/// 10:00:00.000000001
inline std::string mei_exchange_time() { return from_hex("014036e7bd200000"); }

/// Sold 3 at 1.18 in trade 72 and event 9.
inline std::string mei_execution(const std::string& liquidity, const std::string& sequence = "05") {
  return from_hex("3c00") + "S" + from_hex(sequence) + zeros(7) + "EN" + mei_exchange_time() + "MM1 " +
         from_hex("07000000") + liquidity + from_hex("02010000 00 09000000 48000000 6300000000000000 00") +
         "E" + from_hex("182e0000") + "S" + from_hex("03000000");
}

}  // namespace tapewatch::test::order_entry

#pragma once

#include <string>

#include "tests/decoders/order_entry_bench.hpp"

namespace tapewatch::test::order_entry {

inline const std::string to_exchange = "49=FIRM1|50=BD1|56=EMLD|";
inline const std::string to_member = "49=EMLD|56=FIRM1|57=BD1|";
inline const std::string first_sent = "34=2|52=20230315-14:00:00|";
inline const std::string call_50 = "55=XYZ|167=OPT|200=202304|205=21|201=1|202=50|";

/// Decodes messages as a log's, and says on one line what became of each.
struct FixLog : Bench {
  using Bench::Bench;

  std::string read_bytes(const std::string& bytes) {
    const std::size_t before = events.size();
    const FixDecoder::Result result = fix.decode(bytes, {0, ++record}, std::nullopt, *this);
    std::string outcome;
    for (std::size_t i = before; i < events.size(); ++i)
      outcome += (i > before ? "; " : "") + summary(events[i].body);
    if (result.kind == MessageResult::Kind::duplicate) outcome += "duplicate";
    if (result.kind == MessageResult::Kind::skipped) outcome += "skipped: " + result.why;
    if (result.kind == MessageResult::Kind::malformed) outcome += "malformed: " + result.why;
    return outcome;
  }

  std::string read(const std::string& fields) { return read_bytes(fix_message(fields)); }

  /// These add a header with the next sequence number.
  std::string send(const std::string& fields) {
    return read(fields.substr(0, fields.find('|') + 1) + to_exchange + rest(fields));
  }
  std::string receive(const std::string& fields) {
    return read(fields.substr(0, fields.find('|') + 1) + to_member + rest(fields));
  }

  std::string rest(const std::string& fields) const {
    return "34=" + std::to_string(record + 1) + "|52=20230315-14:00:00|" +
           fields.substr(fields.find('|') + 1);
  }

  std::uint64_t record = 0;
};

struct FixCase {
  std::string fields;
  std::string outcome;
};

inline std::optional<Timestamp> logged_time(std::string_view message) {
  const Settings settings;
  Ledger ledger;
  return FixDecoder(settings, ledger).preview(message, {});
}

}  // namespace tapewatch::test::order_entry

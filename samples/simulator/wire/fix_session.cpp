#include "samples/simulator/wire/fix_session.hpp"

#include <fmt/core.h>

namespace tapewatch::encode {

FixMessage& FixMessage::add(int tag, std::string_view value) {
  if (!value.empty()) fields.append(std::to_string(tag)).append(1, '=').append(value).append(1, '\x01');
  return *this;
}

FixMessage& FixMessage::add(int tag, std::int64_t value) { return add(tag, std::to_string(value)); }

FixMessage fix_logon() { return FixMessage{"A"}.add(98, "0").add(108, "0"); }

FixMessage fix_logout() { return {"5"}; }

std::string fix_date(Date date) {
  const std::chrono::year_month_day day(date);
  return fmt::format("{}{:02}{:02}", int{day.year()}, unsigned{day.month()}, unsigned{day.day()});
}

std::string fix_timestamp(Timestamp time) {
  const Date date = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::hh_mm_ss clock(std::chrono::floor<std::chrono::microseconds>(time - date));
  return fmt::format("{}-{:02}:{:02}:{:02}.{:06}", fix_date(date), clock.hours().count(),
                     clock.minutes().count(), clock.seconds().count(), clock.subseconds().count());
}

std::string FixSession::frame(Party sender, const FixMessage& message, Timestamp sent) {
  const bool inbound = sender == Party::member;
  End& from = inbound ? member_ : exchange_;
  const End& to = inbound ? exchange_ : member_;
  FixMessage body;
  body.add(35, message.type).add(49, from.comp_id).add(56, to.comp_id).add(34, ++from.last_sequence);
  body.add(52, fix_timestamp(sent)).add(inbound ? 50 : 57, message.member).fields += message.fields;

  FixMessage whole;
  whole.add(8, "FIX.4.2").add(9, std::ssize(body.fields)).fields += body.fields;
  unsigned sum = 0;
  for (const char byte : whole.fields) sum += static_cast<std::uint8_t>(byte);
  return whole.add(10, fmt::format("{:03}", sum % 256)).fields;
}

}  // namespace tapewatch::encode

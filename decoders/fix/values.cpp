#include "decoders/fix/values.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

bool all_digits(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// The number in up to nine characters, or -1 if they are not all digits.
inline int digits_value(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') return -1;
    value = value * 10 + (digit - '0');
  }
  return value;
}

std::optional<Date> parse_compact_date(std::string_view text) {
  const int number = text.size() == 8 ? digits_value(text) : -1;
  if (number < 1970'01'01 || number > 2199'12'31) return std::nullopt;
  const auto date = std::chrono::year(number / 10'000) / (number / 100 % 100) / (number % 100);
  return date.ok() ? std::optional<Date>(date) : std::nullopt;
}

/// Nothing, or a point and digits. Those past the ninth are dropped.
std::optional<Duration> parse_decimals(std::string_view text) {
  if (text.empty()) return Duration{};
  if (text[0] != '.' || text.size() == 1 || !all_digits(text.substr(1))) return std::nullopt;
  const std::string_view digits = text.substr(1, 9);
  Duration fraction(digits_value(digits));
  for (std::size_t place = digits.size(); place < 9; ++place) fraction *= 10;
  return fraction;
}

Price read_signed_price(Fields fields, Tag tag) {
  const std::string_view text = fields.required(tag);
  try {
    return parse_price(text);
  } catch (const Malformed& error) {
    throw Malformed(fmt::format("tag {}: {}", number_of(tag), error.what()));
  }
}

}  // namespace

void refuse(Tag tag, std::string_view value, std::string_view expected) {
  throw Malformed(fmt::format("tag {}: {} is not {}", number_of(tag), in_quotes(value), expected));
}

[[gnu::flatten]] std::optional<Timestamp> parse_timestamp(std::string_view text) {
  if (text.size() < 17 || text[8] != '-' || text[11] != ':' || text[14] != ':') return std::nullopt;
  const auto date = parse_compact_date(text.substr(0, 8));
  const int hour = digits_value(text.substr(9, 2));
  const int minute = digits_value(text.substr(12, 2));
  const int second = digits_value(text.substr(15, 2));
  const auto fraction = parse_decimals(text.substr(17));
  if (!date || !fraction || std::min({hour, minute, second}) < 0 || hour > 23 || minute > 59 || second > 60) {
    return std::nullopt;
  }
  return *date + std::chrono::seconds((hour * 60 + minute) * 60 + second) + *fraction;
}

Timestamp read_time(Fields fields, Tag tag) {
  const std::string_view text = fields.required(tag);
  if (const auto time = parse_timestamp(text)) return *time;
  refuse(tag, text, "a time like 20230315-14:00:00.000");
}

Date read_date(Fields fields, Tag tag) {
  const std::string_view text = fields.required(tag);
  if (const auto date = parse_compact_date(text)) return *date;
  refuse(tag, text, "a date like 20230421");
}

Quantity read_quantity(Fields fields, Tag tag, Quantity limit) {
  const std::string_view text = fields.required(tag);
  const std::size_t point = text.find('.');
  const bool whole =
      point == std::string_view::npos || text.find_first_not_of('0', point + 1) == std::string_view::npos;
  const Quantity quantity = parse_integer(text.substr(0, point)).value_or(0);
  if (!whole || quantity < 1 || quantity > limit) {
    refuse(tag, text, fmt::format("a whole number between 1 and {}", limit));
  }
  return quantity;
}

Price read_price(Fields fields, Tag tag) {
  const Price price = read_signed_price(fields, tag);
  if (price < Price{}) refuse(tag, fields[tag], "a price of zero or more");
  return price;
}

Price read_net_price(Fields fields, Tag tag, const FixSettings& settings) {
  const Price price = read_signed_price(fields, tag);
  return settings.debit_is_positive ? price : -price;
}

Side read_side(Fields fields, Tag tag) {
  return read_code<Side>(fields, tag, "a side",
                         {{"1", Side::buy}, {"2", Side::sell}, {"5", Side::sell}, {"6", Side::sell}});
}

Origin read_origin(Fields fields) {
  if (!fields.has(Tag::origin)) return Origin::broker_dealer;
  return read_code<Origin>(fields, Tag::origin, "an origin",
                           {{"0", Origin::priority_customer},
                            {"1", Origin::firm},
                            {"2", Origin::broker_dealer},
                            {"4", Origin::market_maker},
                            {"5", Origin::away_market_maker},
                            {"8", Origin::customer}});
}

std::string_view sending_member(Fields fields) {
  const std::string_view member = fields[Tag::sender_member];
  return member.empty() ? fields.required(Tag::sender) : member;
}

std::string_view receiving_member(Fields fields) {
  const std::string_view member = fields[Tag::target_member];
  return member.empty() ? fields.required(Tag::target) : member;
}

}  // namespace tapewatch::fix

#include "decoders/text/numbers.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <absl/strings/str_replace.h>

#include "decoders/text/encoding.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

struct DecimalDigits {
  bool negative = false;
  std::string whole;
  std::string fraction;
};

bool only_digits(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// The digits of "1,234,567", if its groups are well formed.
std::optional<std::string> without_grouping(std::string_view text) {
  const std::vector<std::string_view> groups = split_at(text, ",.' ");
  std::string digits;
  for (const std::string_view group : groups) {
    const bool fits =
        digits.empty() ? !group.empty() && group.size() <= 3 && group[0] != '0' : group.size() == 3;
    if (!only_digits(group) || (groups.size() > 1 && !fits)) return std::nullopt;
    digits += group;
  }
  return digits;
}

/// Whether its one mark could as well separate thousands as decimals.
bool has_doubtful_mark(std::string_view digits, char mark) {
  const std::size_t at = digits.find_first_not_of("0123456789");
  return at != std::string_view::npos && digits[at] == mark && digits.size() - at == 4 &&
         without_grouping(digits);
}

[[noreturn]] void refuse_doubtful_number(std::string_view text) {
  throw Malformed(in_quotes(text) +
                  " is ambiguous: write it with no thousands separator and no spare decimals");
}

std::size_t find_decimal_mark(std::string_view digits) {
  const std::size_t last = digits.find_last_of(".,");
  return last != std::string_view::npos && digits.find(digits[last]) == last ? last : digits.size();
}

bool apply_exponent(DecimalDigits& number, std::string_view exponent_text) {
  constexpr std::int64_t largest = 30;
  const auto exponent = parse_integer(exponent_text.substr(exponent_text.starts_with('+') ? 1 : 0));
  if (!exponent || *exponent > largest || *exponent < -largest) return false;
  const std::string zeros(largest, '0');
  const std::string digits = zeros + number.whole + number.fraction + zeros;
  const std::size_t point = number.whole.size() + static_cast<std::size_t>(largest + *exponent);
  number.whole = digits.substr(0, point);
  number.fraction = digits.substr(point);
  return true;
}

enum class NumberKind : std::uint8_t { price, whole };

/// Where the decimals start. Only a doubtful mark depends on the file or the kind of number.
std::size_t decimal_mark_of(std::string_view digits, DecimalMark mark, NumberKind kind,
                            std::string_view text) {
  if (has_doubtful_mark(digits, ',')) {
    if (kind == NumberKind::whole && mark == DecimalMark::point) return digits.size();
    if (kind == NumberKind::whole || mark != DecimalMark::comma) refuse_doubtful_number(text);
  }
  if (kind == NumberKind::whole && has_doubtful_mark(digits, '.')) refuse_doubtful_number(text);
  return find_decimal_mark(digits);
}

std::optional<DecimalDigits> split_number(std::string_view text, DecimalMark mark, NumberKind kind) {
  const std::string plain =
      absl::StrReplaceAll(with_plain_spaces(text), {{"$", ""}, {"\u2212", "-"}, {"\u2019", "'"}});
  std::string_view digits = trim(plain);
  DecimalDigits number;
  if (digits.starts_with('(') && digits.ends_with(')')) {
    number.negative = true;
    digits = digits.substr(1, digits.size() - 2);
  } else if (digits.starts_with('-') || digits.starts_with('+')) {
    number.negative = digits.front() == '-';
    digits.remove_prefix(1);
  }
  const std::size_t exponent = digits.find_first_of("eE");
  const std::string_view mantissa = digits.substr(0, exponent);
  const std::size_t point = decimal_mark_of(mantissa, mark, kind, text);
  const auto whole = without_grouping(mantissa.substr(0, point));
  number.fraction = mantissa.substr(std::min(point + 1, mantissa.size()));
  if (!whole || !only_digits(number.fraction) || (whole->empty() && number.fraction.empty()))
    return std::nullopt;
  number.whole = *whole;
  if (exponent != std::string_view::npos && !apply_exponent(number, digits.substr(exponent + 1))) {
    return std::nullopt;
  }
  return number;
}

}  // namespace

Price read_price(std::string_view text, DecimalMark mark) {
  const auto is_plain = [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; };
  if (std::all_of(text.begin(), text.end(), is_plain)) return parse_price(text);
  auto number = split_number(text, mark, NumberKind::price);
  if (!number) throw Malformed(in_quotes(text) + " is not a price");
  number->whole.erase(0, number->whole.find_first_not_of('0'));
  number->fraction.erase(number->fraction.find_last_not_of('0') + 1);
  const Price size = parse_price((number->whole.empty() ? "0" : number->whole) + "." + number->fraction);
  return number->negative ? -size : size;
}

std::int64_t read_whole_number(std::string_view text, DecimalMark mark) {
  if (const auto plain = parse_integer(text)) return *plain;
  const auto number = split_number(text, mark, NumberKind::whole);
  if (!number || number->fraction.find_first_not_of('0') != std::string::npos) {
    throw Malformed(in_quotes(text) + " is not a whole number");
  }
  const auto size = parse_integer("0" + number->whole);
  if (!size) throw Malformed(in_quotes(text) + " is too large");
  return number->negative ? -*size : *size;
}

bool read_boolean(std::string_view text) {
  const std::string word = to_lower(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw Malformed(in_quotes(text) + " is not true or false");
}

}  // namespace tapewatch::text

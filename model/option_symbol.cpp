#include "model/option_symbol.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::int64_t units_per_thousandth = Price::units_per_dollar / 1000;

struct ExpiryFields {
  int year, month, day;
};

ExpiryFields expiry_fields(const OptionSymbol& symbol) {
  const auto bits = static_cast<int>(symbol.root_and_expiry_bits() & 0xffff);
  return {2000 + (bits >> 9), bits >> 5 & 0xf, bits & 0x1f};
}

/// ".XYZ230421C52.5" without its point, as brokers' platforms write it, in OSI's form.
std::optional<std::string> with_osi_strike(std::string_view text) {
  const std::size_t right = text.find_last_not_of("0123456789.");
  const std::string_view strike = text.substr(right + 1);
  // A leading zero shows an OSI strike that has lost a digit.
  if (right == std::string_view::npos || strike.empty() || (strike[0] == '0' && !strike.starts_with("0.")))
    return std::nullopt;
  const std::int64_t units = parse_price(strike).units();
  if (units % units_per_thousandth != 0) return std::nullopt;
  return fmt::format("{}{:08}", text.substr(0, right + 1), units / units_per_thousandth);
}

}  // namespace

OptionSymbol::OptionSymbol(std::string_view spelling, Date expiry, Right right, Price strike) {
  const std::string root = plain_ticker(spelling);
  if (root.size() > max_root_length || root.size() + 1 < spelling.size() || !is_ticker(root) ||
      root[0] != spelling[0]) {
    throw Malformed(in_quotes(spelling) + " is not an option root of up to six letters and digits");
  }
  const std::chrono::year_month_day date(expiry);
  const int years = static_cast<int>(date.year()) - 2000;
  if (years < 0 || years > 99) throw Malformed("expiry " + format_date(expiry) + " is outside 2000-2099");
  const std::int64_t thousandths = strike.units() / units_per_thousandth;
  if (strike < Price{} || thousandths > max_strike_thousandths ||
      strike.units() % units_per_thousandth != 0) {
    throw Malformed("strike " + to_string(strike) + " does not fit an OSI symbol");
  }
  std::uint64_t padded = 0;
  for (std::size_t i = 0; i < max_root_length; ++i) {
    padded = padded << 8 | static_cast<unsigned char>(i < root.size() ? root[i] : ' ');
  }
  *this = pack(padded, static_cast<unsigned>(years), static_cast<unsigned>(date.month()),
               static_cast<unsigned>(date.day()), right, static_cast<std::uint32_t>(thousandths));
}

std::string OptionSymbol::root() const {
  std::string padded;
  for (int shift = 40; shift >= 0; shift -= 8) padded += static_cast<char>(root_bits() >> shift);
  return std::string(trim(padded));
}

Date OptionSymbol::expiry() const {
  const auto [year, month, day] = expiry_fields(*this);
  return std::chrono::year(year) / month / day;
}

bool is_ticker(std::string_view text) {
  constexpr std::size_t longest = 11;
  const auto alphanumeric = [](char c) { return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9'); };
  return !text.empty() && text.size() <= longest && alphanumeric(text[0]) &&
         std::all_of(text.begin(), text.end(),
                     [&](char c) { return alphanumeric(c) || c == '.' || c == '-' || c == '/'; });
}

std::string plain_ticker(std::string_view ticker) {
  std::string plain(ticker);
  std::erase_if(plain, [](char c) { return c == '.' || c == '/' || c == '-' || c == ' '; });
  return plain;
}

std::string to_string(const OptionSymbol& symbol) {
  const auto [year, month, day] = expiry_fields(symbol);
  return fmt::format("{}{:02}{:02}{:02}{}{:08}", symbol.root(), year % 100, month, day,
                     symbol.right() == Right::call ? 'C' : 'P',
                     symbol.strike().units() / units_per_thousandth);
}

std::optional<OptionSymbol> parse_option_symbol(std::string_view text) {
  if (text.starts_with("O:") || text.starts_with("o:")) text.remove_prefix(2);
  const std::optional<std::string> respelled =
      text.starts_with('.') ? with_osi_strike(text.substr(1)) : std::nullopt;
  if (respelled) text = *respelled;
  constexpr std::size_t terms_length = 15;  // YYMMDD, C or P, and eight digits of strike
  if (text.size() <= terms_length) return std::nullopt;
  const std::string_view terms = text.substr(text.size() - terms_length);
  const std::size_t letter = terms.find_first_not_of("0123456789");
  if (letter != 6 || terms.find_last_not_of("0123456789") != 6) return std::nullopt;
  const char right = terms[letter];
  const bool call = right == 'C' || right == 'c';
  if (!call && right != 'P' && right != 'p') return std::nullopt;
  const auto number = [&](std::size_t at, std::size_t digits) {
    return static_cast<int>(*parse_integer(terms.substr(at, digits)));
  };
  return OptionSymbol(to_upper(trim(text.substr(0, text.size() - terms_length))),
                      make_date(2000 + number(0, 2), number(2, 2), number(4, 2)),
                      call ? Right::call : Right::put,
                      Price::from_units(number(7, 8) * units_per_thousandth));
}

void refuse_four_digit_year(const OptionSymbol& typed) {
  if (const std::string root = typed.root(); root.size() > 2 && root.ends_with("20"))
    throw Malformed(in_quotes(to_string(typed)) + " has a year of four digits, and an OSI symbol has two");
}

}  // namespace tapewatch

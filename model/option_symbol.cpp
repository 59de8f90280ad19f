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

}  // namespace

OptionSymbol::OptionSymbol(std::string_view root, Date expiry, Right right, Price strike) {
  if (root.size() > max_root_length || !is_ticker(root)) {
    throw Malformed(in_quotes(root) + " is not an option root of up to six letters and digits");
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

std::string to_string(const OptionSymbol& symbol) {
  const auto [year, month, day] = expiry_fields(symbol);
  return fmt::format("{}{:02}{:02}{:02}{}{:08}", symbol.root(), year % 100, month, day,
                     symbol.right() == Right::call ? 'C' : 'P',
                     symbol.strike().units() / units_per_thousandth);
}

std::optional<OptionSymbol> parse_option_symbol(std::string_view text) {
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

}  // namespace tapewatch

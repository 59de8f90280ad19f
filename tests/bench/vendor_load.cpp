#include <fstream>
#include <iterator>
#include <vector>

#include <fmt/format.h>

#include "model/option_symbol.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {
namespace {

struct VendorQuote {
  std::uint32_t series = 0;
  Timestamp time;
  std::uint32_t bid_cents = 0;
  std::uint32_t size = 0;
  std::uint32_t venue = 0;
};

OptionSymbol numbered_series(std::uint32_t number) {
  return {class_name(number / 100), make_date(2023, 4, 21) + std::chrono::weeks(number % 100 / 20),
          number % 2 == 0 ? Right::call : Right::put, 5000_cents + 250_cents * (number / 2 % 10)};
}

template <typename Integer>
void put(std::string& out, Integer value) {
  out.append(reinterpret_cast<const char*>(&value), sizeof value);
}

void put_padded(std::string& out, std::string_view text, std::size_t length) {
  out.append(text).append(length - text.size(), '\0');
}

std::string dbn_metadata(std::uint32_t series) {
  constexpr std::uint16_t cmbp_1 = 14;
  constexpr std::uint16_t symbol_bytes = 71;
  std::string metadata;
  put_padded(metadata, "OPRA.PILLAR", 16);
  put(metadata, cmbp_1);
  metadata.resize(45);
  put(metadata, symbol_bytes);
  metadata.resize(116);
  put(metadata, series);
  for (std::uint32_t id = 0; id < series; ++id) {
    put_padded(metadata, to_string(numbered_series(id)), symbol_bytes);
    for (const std::uint32_t number : {1U, 20230315U, 20230316U}) put(metadata, number);
    put_padded(metadata, std::to_string(id), symbol_bytes);
  }
  std::string start = "DBN\3";
  put(start, static_cast<std::uint32_t>(metadata.size()));
  return start + metadata;
}

void put_dbn(std::string& out, const VendorQuote& quote) {
  constexpr std::int64_t billionths_per_cent = 10'000'000;
  out.append("\x14\xb1\x1e", 4);
  put(out, quote.series);
  put(out, epoch_ns(quote.time));
  put(out, quote.bid_cents * billionths_per_cent);
  put(out, quote.size);
  out.append("AN\0", 4);
  put(out, epoch_ns(quote.time) + 200'000);
  put(out, std::int64_t{0});
  put(out, quote.bid_cents * billionths_per_cent);
  put(out, (quote.bid_cents + 5) * billionths_per_cent);
  for (const std::uint32_t number : {quote.size, 201 - quote.size, 20 + quote.venue, 29 - quote.venue})
    put(out, number);
}

void put_polygon(std::string& out, const VendorQuote& quote) {
  fmt::format_to(std::back_inserter(out), "O:{},{},{},{},{},{},{},{},{}\n",
                 to_string(numbered_series(quote.series)), 300 + quote.venue,
                 to_string(Price::from_cents(quote.bid_cents + 5)), 201 - quote.size, 304 - quote.venue,
                 to_string(Price::from_cents(quote.bid_cents)), quote.size,
                 epoch_ns(quote.time) / 1000 % 1'000'000'000, epoch_ns(quote.time));
}

void put_theta(std::string& out, const VendorQuote& quote) {
  const OptionSymbol series = numbered_series(quote.series);
  fmt::format_to(std::back_inserter(out), "{},{},{}0,{},{},{},{},{},50,{},5,{},50\n", series.root(),
                 format_date(series.expiry()), to_string(series.strike()),
                 series.right() == Right::call ? "CALL" : "PUT", format_time(quote.time).substr(0, 23),
                 quote.size, 4 + quote.venue, to_string(Price::from_cents(quote.bid_cents)), 201 - quote.size,
                 to_string(Price::from_cents(quote.bid_cents + 5)));
}

}  // namespace

void generate(const VendorLoad& load, const std::string& path) {
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(path, std::ios::binary);
  const auto put_quote = load.vendor == "dbn" ? put_dbn : load.vendor == "theta" ? put_theta : put_polygon;
  if (put_quote == put_dbn) file << dbn_metadata(load.series);
  if (put_quote == put_theta)
    file << "symbol,expiration,strike,right,timestamp,bid_size,bid_exchange,bid,bid_condition,ask_size,ask_"
            "exchange,ask,ask_condition\n";
  if (put_quote == put_polygon)
    file << "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_"
            "timestamp\n";

  Dice dice;
  const Timestamp start = load_start();
  const std::uint64_t each = (load.quotes + load.series - 1) / load.series;
  std::string row;
  for (std::uint64_t number = 0; number < load.quotes; ++number) {
    VendorQuote quote{.series = load.in_symbol_order ? static_cast<std::uint32_t>(number / each)
                                                     : dice.below(load.series)};
    const std::uint64_t microseconds =
        load.in_symbol_order ? number % each * load.series + dice.below(load.series) : number;
    quote.time = start + std::chrono::microseconds(microseconds);
    quote.bid_cents = 20 + quote.series % 3000 + dice.below(4);
    quote.size = 1 + dice.below(200);
    quote.venue = dice.below(4);
    row.clear();
    put_quote(row, quote);
    file << row;
  }
  file.close();
}

}  // namespace tapewatch::bench

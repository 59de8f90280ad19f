#include "decoders/settings/assign.hpp"

#include <algorithm>
#include <set>

#include <absl/strings/str_replace.h>
#include <absl/time/time.h>
#include <arpa/inet.h>
#include <fmt/core.h>

#include "decoders/settings/setting_table.hpp"
#include "decoders/text/numbers.hpp"
#include "decoders/text/times.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"
#include "model/option_symbol.hpp"
#include "model/text.hpp"

namespace tapewatch::settings {
namespace {

std::string_view single_text(const Value& value) {
  if (value.kind != Value::Kind::text) throw Malformed("it takes one value, not a list or a table");
  return trim(value.text);
}

/// A whole number, with or without its unit.
std::int64_t number_in_range(const Value& value, std::string_view unit, std::int64_t least,
                             std::int64_t most) {
  std::string_view digits = single_text(value);
  if (digits.ends_with(unit)) digits = trim(digits.substr(0, digits.size() - unit.size()));
  const std::int64_t number = text::read_whole_number(digits, text::DecimalMark::point);
  if (number >= least && number <= most) return number;
  throw Malformed(fmt::format("{} is outside its range, {} to {}", number, least, most));
}

void read_setting(const Value& value, int& number, Range<int> range) {
  number = static_cast<int>(number_in_range(value, "%", range.least, range.most));
}

void read_setting(const Value& value, std::optional<int>& number, Range<int> range) {
  const std::string word = to_lower(single_text(value));
  number.reset();
  if (!word.empty() && word != "off" && word != "false") read_setting(value, number.emplace(), range);
}

void read_setting(const Value& value, Milliseconds& time, Range<Milliseconds> range) {
  time = Milliseconds(number_in_range(value, "ms", range.least.count(), range.most.count()));
}

void read_setting(const Value& value, Price& price, Range<Price> range) {
  price = text::read_price(single_text(value), text::DecimalMark::unknown);
  if (price < range.least || price > range.most) {
    throw Malformed(fmt::format("{} is outside its range, {} to {}", to_string(price), to_string(range.least),
                                to_string(range.most)));
  }
  if (round_down(price, 1_cents) != price) throw Malformed(to_string(price) + " is not in whole cents");
}

void read_setting(const Value& value, bool& flag) { flag = text::read_boolean(single_text(value)); }

void read_setting(const Value& value, std::string& path) { path = single_text(value); }

void read_setting(const Value& value, Venue& home) {
  for (const Venue venue : {Venue::emerald, Venue::miax}) {
    home = venue;
    if (to_upper(single_text(value)) == to_string(venue)) return;
  }
  throw Malformed(in_quotes(value.text) + " is not EMERALD or MIAX");
}

/// Sorted, so that one set of classes is one setting however it is typed.
void read_setting(const Value& value, std::vector<std::string>& roots) {
  std::set<std::string> listed;
  const auto add = [&](const Value& words) {
    for (const std::string_view word : text::words_of(single_text(words), ",; ")) {
      if (!is_ticker(to_upper(word))) throw Malformed(in_quotes(word) + " is not an option root");
      listed.insert(to_upper(word));
    }
  };
  if (value.kind != Value::Kind::list) add(value);
  for (const Value& member : value.members) add(member);
  roots.assign(listed.begin(), listed.end());
}

SelfHelp read_self_help(const Value& table) {
  constexpr const char* form = "each entry is a table of venue, from and to";
  const auto field = [&](std::string_view key) {
    for (const Value& member : table.members) {
      if (to_lower(member.key) == key) return single_text(member);
    }
    throw Malformed(form);
  };
  const SelfHelp period{parse_exchange(to_upper(field("venue"))), text::read_time(field("from")),
                        text::read_time(field("to"))};
  if (table.members.size() != 3) throw Malformed(form);
  if (period.to < period.from)
    throw Malformed("a period ends before it starts, at " + format_time(period.to));
  return period;
}

QuoteWidth read_quote_width(const Value& table) {
  constexpr const char* form = "each entry is a table of width, and any of classes, from and to";
  QuoteWidth entry;
  bool has_width = false;
  for (const Value& member : table.members) {
    const std::string key = to_lower(member.key);
    if (key == "width") {
      read_setting(member, entry.width, any_amount);
      has_width = true;
    } else if (key == "classes") {
      read_setting(member, entry.classes);
      if (entry.classes.empty()) throw Malformed("classes is empty; leave it out to mean every class");
    } else if (key == "from" || key == "to") {
      (key == "from" ? entry.from : entry.to) = text::read_date(single_text(member));
    } else {
      throw Malformed(form);
    }
  }
  if (!has_width) throw Malformed(form);
  if (entry.from && entry.to && entry.to < entry.from)
    throw Malformed("a period ends before it starts, on " + format_date(*entry.to));
  return entry;
}

/// A list of tables, one table, or nothing.
template <typename Entry>
std::vector<Entry> read_tables(const Value& value, Entry (*read)(const Value&)) {
  std::vector<Entry> entries;
  if (value.kind == Value::Kind::list) {
    for (const Value& member : value.members) entries.push_back(read(member));
  } else if (value.kind == Value::Kind::table || !value.text.empty()) {
    entries.push_back(read(value));
  }
  return entries;
}

void read_setting(const Value& value, std::vector<SelfHelp>& periods) {
  periods = read_tables(value, read_self_help);
}

void read_setting(const Value& value, std::vector<QuoteWidth>& widths) {
  widths = read_tables(value, read_quote_width);
}

void add_entry(std::map<std::string, Duration>& offsets, const std::string& input, std::string_view amount) {
  absl::Duration offset;
  if (!absl::ParseDuration(absl::StrReplaceAll(std::string(amount), {{" ", ""}}), &offset) ||
      absl::AbsDuration(offset) > absl::Hours(24)) {
    throw Malformed(in_quotes(amount) +
                    " is not an offset with its unit, like -250us or 1.5ms, of up to 24h");
  }
  offsets[input] = absl::ToChronoNanoseconds(offset);
}

std::string checked_endpoint(std::string_view endpoint) {
  const std::size_t colon = endpoint.find(':');
  const std::string host(endpoint.substr(0, colon));
  const auto port = parse_integer(endpoint.substr(colon + 1));
  in_addr address{};
  if (inet_pton(AF_INET, host.c_str(), &address) != 1 || !port || *port < 1 || *port > 65'535) {
    throw Malformed(in_quotes(endpoint) + " is not an address and port, like 233.43.202.1:11101");
  }
  return fmt::format("{}:{}", host, *port);
}

void add_entry(std::map<std::string, std::string>& pairs, const std::string& b_stream,
               std::string_view a_stream) {
  pairs[checked_endpoint(b_stream)] = checked_endpoint(a_stream);
}

void add_entry(std::map<std::string, Venue>& venues, const std::string& code, std::string_view venue) {
  venues[to_upper(code)] = parse_exchange(to_upper(venue));
}

/// TOML reads the unquoted name a.pcap as a table inside a table; this joins it again.
template <typename Map>
void add_entries(Map& entries, const std::string& prefix, const Value& table) {
  for (const Value& member : table.members) {
    if (member.kind == Value::Kind::table) {
      add_entries(entries, prefix + member.key + ".", member);
    } else {
      add_entry(entries, prefix + member.key, single_text(member));
    }
  }
}

template <typename Mapped>
void read_setting(const Value& value, std::map<std::string, Mapped>& entries) {
  entries.clear();
  if (value.kind == Value::Kind::table) return add_entries(entries, "", value);
  for (const std::string_view entry : text::words_of(single_text(value), ",")) {
    const std::size_t equals = entry.rfind('=');
    if (equals == std::string_view::npos) throw Malformed(in_quotes(entry) + " is not NAME=VALUE");
    add_entry(entries, std::string(trim(entry.substr(0, equals))), trim(entry.substr(equals + 1)));
  }
}

}  // namespace

bool assign(Settings& settings, std::string_view key, const Value& value) {
  bool found = false;
  for_each_setting(settings, [&]<typename T>(std::string_view candidate, T& setting, auto... range) {
    if (candidate != key) return;
    found = true;
    if constexpr (std::is_same_v<T, RuleSwitch>) {
      read_setting(value, settings.rules.switches[setting]);
    } else {
      read_setting(value, setting, range...);
    }
  });
  constexpr std::string_view section = "rules.";
  const auto unsourced =
      key.starts_with(section) ? from_name<UnsourcedRule>(key.substr(section.size())) : std::nullopt;
  if (unsourced) settings.confirmed.insert(*unsourced);
  return found;
}

}  // namespace tapewatch::settings

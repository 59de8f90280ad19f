#include "decoders/ledger.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

void add_counts(ChannelCounts& total, const ChannelCounts& more) {
  total.messages += more.messages;
  total.duplicates += more.duplicates;
  total.missing += more.missing;
  total.malformed += more.malformed;
  total.bad_checksums += more.bad_checksums;
}

}  // namespace

InputId Ledger::add_input(std::string path) {
  if (inputs_.size() == max_inputs) {
    throw Error(fmt::format("{}: one replay reads at most {} files", printable(path), max_inputs));
  }
  inputs_.emplace_back().account.path = std::move(path);
  return static_cast<InputId>(inputs_.size() - 1);
}

void Ledger::count_skip(Source source, SkipUnit unit, std::string_view reason, std::uint64_t count) {
  Input& input = inputs_[source.input];
  auto& skips = unit == SkipUnit::record ? input.skipped_records : input.skipped_messages;
  auto entry = skips.find(reason);
  if (entry == skips.end()) {
    entry = skips.emplace(reason, SkipAccount{std::string(reason), unit, 0, source}).first;
  }
  entry->second.count += count;
  entry->second.first = std::min(entry->second.first, source);
}

void Ledger::skip_record(Source source, std::string_view reason) {
  ++input(source.input).skipped;
  count_skip(source, SkipUnit::record, reason, 1);
}

std::uint64_t Ledger::records_skipped(InputId id, std::string_view reason) const {
  const auto entry = inputs_[id].skipped_records.find(reason);
  return entry == inputs_[id].skipped_records.end() ? 0 : entry->second.count;
}

void Ledger::malformed_record(Source source, std::string_view cause) {
  skip_record(source, "malformed");
  damage(source, cause);
}

void Ledger::skip_messages(Source source, std::string_view reason, std::uint64_t count) {
  count_skip(source, SkipUnit::message, reason, count);
}

void Ledger::damage(Source source, std::string_view cause) {
  Input& input = inputs_[source.input];
  // The first damage is always shown, since it explains the exit status.
  if (!input.account.damaged && input.warnings >= max_warnings_per_input && warn_) {
    warn_(fmt::format("{}: {}", place(source), printable(cause)));
  } else {
    warn(source, cause);
  }
  input.account.damaged = true;
}

void Ledger::warn(Source source, std::string_view text) {
  if (++inputs_[source.input].warnings <= max_warnings_per_input && warn_) {
    warn_(fmt::format("{}: {}", place(source), printable(text)));
  }
}

void Ledger::warn(std::string_view text) const {
  if (warn_) warn_(printable(text));
}

void Ledger::warn_out_of_order(Source source, Duration behind) {
  if (std::exchange(inputs_[source.input].out_of_order, true)) return;
  warn(source, fmt::format("replayed after events up to {} newer, as later records may be; a larger "
                           "input.reorder_ms would keep them in order",
                           format_milliseconds(behind)));
}

std::string Ledger::place(Source source) const {
  const Input& input = inputs_[source.input];
  const std::string path = printable(input.account.path);
  return source.record == 0 ? path : fmt::format("{}, {} {}", path, input.record_noun, source.record);
}

ChannelId Ledger::channel(Feed feed, std::string_view name) {
  std::pair key{feed, std::string(name)};
  if (const auto known = channel_ids_.find(key); known != channel_ids_.end()) return known->second;
  if (channels_.size() == max_channels) {
    throw Error(fmt::format("the inputs hold more than the limit of {} channels and sessions", max_channels));
  }
  const auto id = static_cast<ChannelId>(channels_.size());
  channels_.push_back({.feed = feed, .name = key.second});
  channel_ids_.emplace(std::move(key), id);
  return id;
}

void Ledger::turn_to_day(Channel& channel, Timestamp time) {
  const Date date = eastern_date(time);
  channel.current = &channel.by_date[date];
  channel.day_start = from_eastern(date, {});
  channel.day_end = from_eastern(date + std::chrono::days(1), {});
}

ChannelCounts& Ledger::counts(ChannelId id) {
  Channel& channel = channels_[id];
  return channel.current != nullptr ? *channel.current : channel.by_date[Date{}];
}

void Ledger::merge_channels(ChannelId into, ChannelId from) {
  for (const auto& [date, counts] : channels_[from].by_date) {
    ChannelCounts& total = channels_[into].by_date[date];
    const std::uint64_t repeated = std::min(total.messages, counts.messages);
    add_counts(total, counts);
    total.messages -= repeated;
    total.duplicates += repeated;
  }
  channels_[from] = {.feed = feed_of(from), .name = name_of(from)};
  for (auto& [id, gap] : gaps_) id = id == from ? into : id;
}

void Ledger::add_gap(ChannelId id, std::uint64_t first_sequence, std::uint64_t count, Timestamp since,
                     Timestamp time) {
  gaps_.emplace_back(
      id, GapAccount{.first_sequence = first_sequence, .count = count, .since = since, .time = time});
}

Date Ledger::first_date() const {
  Date first = Date::max();
  for (const Input& input : inputs_) {
    if (!input.dates.empty()) first = std::min(first, *input.dates.begin());
  }
  if (first == Date::max()) throw Error("no message in the inputs has a time, so they have no trading date");
  return first;
}

std::vector<SkipAccount> Ledger::skips_of(const std::vector<InputId>& inputs) const {
  std::map<std::pair<SkipUnit, std::string>, SkipAccount> totals;
  for (const InputId id : inputs) {
    for (const auto* skips : {&inputs_[id].skipped_records, &inputs_[id].skipped_messages}) {
      for (const auto& [reason, skip] : *skips) {
        const auto [total, added] = totals.try_emplace({skip.unit, reason}, skip);
        if (!added) total->second.count += skip.count;
      }
    }
  }
  std::vector<SkipAccount> list;
  list.reserve(totals.size());
  for (auto& [key, total] : totals) list.push_back(std::move(total));
  return list;
}

Accounts Ledger::accounts(Date first, Date last) const {
  Accounts accounts;
  for (std::size_t id = 0; id < inputs_.size(); ++id) {
    const Input& input = inputs_[id];
    accounts.inputs.push_back(input.account);
    if (input.dates.empty() || (*input.dates.begin() <= last && *input.dates.rbegin() >= first)) {
      accounts.run_inputs.push_back(static_cast<InputId>(id));
    }
  }
  accounts.skipped = skips_of(accounts.run_inputs);

  for (std::size_t id = 0; id < channels_.size(); ++id) {
    const Channel& channel = channels_[id];
    ChannelAccount account{static_cast<ChannelId>(id), channel.feed, channel.name};
    const auto from = channel.by_date.lower_bound(first);
    const auto to = channel.by_date.upper_bound(last);
    std::for_each(from, to, [&](const auto& day) { add_counts(account.counts, day.second); });
    if (from != to) accounts.channels.push_back(std::move(account));
  }
  std::sort(accounts.channels.begin(), accounts.channels.end(), [](const auto& a, const auto& b) {
    return std::tie(a.feed, a.channel) < std::tie(b.feed, b.channel);
  });

  for (auto [id, gap] : gaps_) {
    if (const Date date = eastern_date(gap.time); date < first || date > last) continue;
    gap.feed = feed_of(id);
    gap.channel = name_of(id);
    accounts.gaps.push_back(std::move(gap));
  }
  return accounts;
}

void Ledger::finish() {
  for (const Input& input : inputs_) {
    if (input.warnings <= max_warnings_per_input || !warn_) continue;
    warn_(fmt::format("{}: {} in all; only the first are shown", printable(input.account.path),
                      counted(input.warnings, "warning")));
  }
}

}  // namespace tapewatch

#include "replay/input_review.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "decoders/text/escapes.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/batch/process.hpp"
#include "replay/input_set.hpp"

namespace tapewatch {
namespace {

void warn_if_mostly_skipped(const Ledger& ledger, InputId id) {
  constexpr auto not_understood =
      names("not_ipv4", "not_udp_or_tcp", "unrecognised_udp", "unrecognised_cut_udp", "incomplete_ip_packet",
            "opra_playback", "tcp_not_order_entry", "fix_other_product", "fix_other_message",
            "fix_unsupported_order_type", "fix_unsupported_time_in_force");
  const InputAccount& input = ledger.input(id);
  const std::uint64_t filtered = ledger.records_skipped(id, "filtered_out");
  if (filtered > 0 && filtered == input.records) {
    ledger.warn(input.path +
                ": the filter passed none of its packets; for tagged frames a filter starts with 'vlan and'");
  }
  std::uint64_t skipped = 0;
  std::string reasons;
  for (const std::string_view reason : not_understood) {
    const std::uint64_t count = ledger.records_skipped(id, reason);
    skipped += count;
    if (count > 0) reasons += fmt::format("{}{} {}", reasons.empty() ? "" : ", ", with_commas(count), reason);
  }
  const std::uint64_t with_content = input.records - filtered - ledger.records_skipped(id, "tcp_no_payload") -
                                     ledger.records_skipped(id, "fix_session_message");
  if (2 * skipped <= with_content) return;
  ledger.warn(fmt::format("{}: most of it was skipped: of {}, {}", input.path,
                          counted(input.records, "record"), reasons));
}

/// "37s", "-250ms"
std::string offset_text(Duration offset) {
  if (offset % Milliseconds(1) != Duration{}) return fmt::format("{}ns", offset.count());
  const std::int64_t milliseconds = offset / Milliseconds(1);
  return milliseconds % 1000 == 0 ? fmt::format("{}s", milliseconds / 1000)
                                  : fmt::format("{}ms", milliseconds);
}

/// A bare file name would also stand for every namesake in another folder.
std::string short_name_of(const Ledger& ledger, const std::string& path) {
  std::string file_name = std::filesystem::path(path).filename();
  for (std::size_t other = 0; other < ledger.input_count(); ++other) {
    const std::string& each = ledger.input(static_cast<InputId>(other)).path;
    if (each != path && each.ends_with(file_name)) return path;
  }
  return file_name;
}

/// Enters the offset that would mend it, if there is one.
void warn_if_clock_is_off(const Ledger& ledger, InputId id, const InputSettings& settings,
                          std::map<std::string, Duration>& offsets) {
  const std::optional<ClockGauge::Disagreement> off = ledger.clock(id).beyond(settings.link_ms);
  if (!off) return;
  const std::string& path = ledger.input(id).path;
  const Duration ahead = std::chrono::round<Milliseconds>(off->ahead);
  std::string fault =
      fmt::format("{}: the capture's clock is {} {} the times in its messages", path,
                  offset_text(std::chrono::abs(ahead)), ahead > Duration{} ? "ahead of" : "behind");
  const Duration offset = clock_offset_of(path, settings) - ahead;
  if (!off->is_steady) {
    fault += fmt::format(", from {} and not throughout, so no one value in input.clock_offsets mends it",
                         format_time(off->since));
  } else if (std::chrono::abs(offset) > std::chrono::hours(24)) {
    fault += ", which is more than input.clock_offsets can mend";
  } else {
    offsets[settings.clock_offsets.contains(path) ? path : short_name_of(ledger, path)] = offset;
  }
  ledger.warn(fault);
}

std::string offsets_setting(const std::map<std::string, Duration>& offsets) {
  const bool needs_quotes = std::ranges::any_of(
      offsets, [](const auto& each) { return each.first.find_first_of(",=[{\"' ") != std::string::npos; });
  std::string list;
  for (const auto& [file, offset] : offsets) {
    if (!list.empty()) list += ',';
    needs_quotes ? text::append_json_string(list, file) : void(list += file);
    list += fmt::format("={0}{1}{0}", needs_quotes ? "\"" : "", offset_text(offset));
  }
  return "--set=input.clock_offsets=" + (needs_quotes ? "{" + list + "}" : list);
}

}  // namespace

void review_inputs(const Ledger& ledger, const InputSettings& settings) {
  std::map<std::string, Duration> offsets = settings.clock_offsets;
  for (std::size_t id = 0; id < ledger.input_count(); ++id) {
    warn_if_mostly_skipped(ledger, static_cast<InputId>(id));
    warn_if_clock_is_off(ledger, static_cast<InputId>(id), settings, offsets);
  }
  if (offsets != settings.clock_offsets)
    ledger.warn("to mend the clocks, use: " + batch::shell_words({offsets_setting(offsets)}));
}

void require_something_recognised(const Ledger& ledger) {
  const Accounts accounts = ledger.accounts();
  const auto has_messages = [](const ChannelAccount& channel) { return channel.counts.messages > 0; };
  if (std::any_of(accounts.channels.begin(), accounts.channels.end(), has_messages)) return;

  std::string held;
  for (const SkipAccount& skip : accounts.skipped) {
    held += fmt::format("{}{} {}", held.empty() ? " (skipped: " : ", ", with_commas(skip.count), skip.reason);
  }
  const std::size_t count = accounts.inputs.size();
  const std::string where = count == 0 ? "the inputs"
                            : count == 1
                                ? accounts.inputs[0].path
                                : accounts.inputs[0].path + " or " + counted(count - 1, "other input");
  throw NothingRecognised(fmt::format("no OPRA, MIAX, FIX or MEI message, no tick and no event in {}{}",
                                      where, held.empty() ? "" : held + ")"));
}

}  // namespace tapewatch

#include "surveillance/alerts/exposure.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

using KnownGap = std::optional<FeedHealth::ChannelGap>;

/// Chosen by time and not by channel id, which depends on the order of the inputs.
void keep_earlier_gap(KnownGap& kept, const KnownGap& other) {
  const auto rank = [](const KnownGap& gap) {
    return std::tie(gap->until, gap->feed, gap->gap.first_sequence);
  };
  if (other && (!kept || rank(other) < rank(kept))) kept = other;
}

Evidence gap_evidence(const FeedHealth::ChannelGap& gap) {
  return {.time = gap.until,
          .role = "gap",
          .detail = fmt::format("{} has a gap of {} from sequence number {}, between {} and {}",
                                feed_title(gap.feed), gap.gap.count, gap.gap.first_sequence,
                                clock_time(gap.gap.since), clock_time(gap.until)),
          .source = gap.source};
}

std::optional<Doubt> doubt_from_gap(const Exposure& exposure, const FeedHealth& health) {
  KnownGap gap;
  for (const ChannelId channel : exposure.channels) {
    keep_earlier_gap(gap, health.gap_within(channel, exposure.from, exposure.to));
  }
  for (const Feed feed : exposure.feeds) {
    keep_earlier_gap(gap, health.gap_within(feed, exposure.from, exposure.to));
  }
  if (!gap) return std::nullopt;
  return Doubt{fmt::format("a gap in {} falls inside its window", feed_title(gap->feed)), gap_evidence(*gap)};
}

std::optional<Doubt> doubt_from_end_of_data(const Exposure& exposure, const FeedHealth& health) {
  const bool needs_vendor_quotes =
      health.last_vendor_quote() != Timestamp{} &&
      std::ranges::count(exposure.relied_on, Venue::nbbo, &Exposure::StandingQuote::venue) > 0;
  const Timestamp last = needs_vendor_quotes ? health.last_vendor_quote() : health.last_market_data();
  if (exposure.channels.empty() || last > exposure.to) return std::nullopt;
  return Doubt{fmt::format("the {} at {}, before its window has passed",
                           needs_vendor_quotes ? "quotes end" : "market data ends", clock_time(last)),
               {.time = last, .role = "data_end", .detail = "the last market data of the run"}};
}

std::optional<Doubt> doubt_from_stale_quote(const Exposure& exposure, const FeedHealth& health) {
  for (const Exposure::StandingQuote& quote : exposure.relied_on) {
    if (const KnownGap gap = health.gap_within(quote.channel, quote.since, exposure.to)) {
      return Doubt{fmt::format("{}'s quote was not refreshed since a gap in {} at {}", to_string(quote.venue),
                               feed_title(gap->feed), clock_time(gap->until)),
                   gap_evidence(*gap)};
    }
  }
  return std::nullopt;
}

std::optional<Doubt> doubt_from_crossed_book(const Exposure& exposure, const FeedHealth& health) {
  for (const Instrument& series : exposure.books) {
    const auto book = health.crossed_book(series);
    if (!book) continue;
    const std::string cause =
        fmt::format("the book in {} was crossed at {} of its {} prints, so quotes must be missing",
                    to_string(series), book->crossed, book->prints);
    return Doubt{cause, {.time = exposure.to, .role = "doubt", .detail = cause}};
  }
  return std::nullopt;
}

std::optional<Doubt> doubt_from_record(const Exposure& exposure, const FeedHealth& health) {
  if (!exposure.unconfirmed) return std::nullopt;
  const auto& [member, underlying] = *exposure.unconfirmed;
  const bool has_reports = !member.empty() && health.has_reports_for(member);
  if (!has_reports && !health.has_home_prints_in(underlying)) return std::nullopt;
  const std::string cause =
      fmt::format("only the model made the execution, and {} do not show it",
                  has_reports ? member + "'s reports" : "the home venue's prints in " + underlying);
  return Doubt{cause, {.time = exposure.to, .role = "doubt", .detail = cause}};
}

std::optional<Doubt> doubt_from_notices(const Exposure& exposure, const FeedHealth& health) {
  if (exposure.unannounced_in.empty() || !health.has_notices_in(exposure.unannounced_in)) return std::nullopt;
  const std::string cause = "the exchange announced no such auction";
  return Doubt{cause, {.time = exposure.from, .role = "doubt", .detail = cause}};
}

std::optional<Doubt> doubt_from_close(const Exposure& exposure, const FeedHealth& health) {
  if (!exposure.assumed_close) return std::nullopt;
  const auto& [underlying, close] = *exposure.assumed_close;
  const Timestamp last = health.last_home_trade_in(underlying);
  if (last <= close + std::chrono::seconds(1)) return std::nullopt;
  const std::string cause = fmt::format("{} traded until {}, so it may not have closed at {}", underlying,
                                        clock_time(last), clock_time(close));
  return Doubt{cause, {.time = last, .role = "doubt", .detail = cause}};
}

}  // namespace

void Exposure::add_channel(ChannelId channel) {
  if (std::ranges::count(channels, channel) == 0) channels.push_back(channel);
}

void Exposure::add_channels(std::span<const Sighting> sightings) {
  for (const Sighting& sighting : sightings) {
    if (sighting.feed != Feed::fix && sighting.feed != Feed::mei) add_channel(sighting.channel);
  }
}

void Exposure::add_channels(std::span<const VenueQuote> quotes) {
  for (const VenueQuote& quote : quotes) add_channel(quote.channel);
}

void Exposure::rely_on(const VenueQuote& quote) {
  add_channel(quote.channel);
  relied_on.push_back({quote.venue, quote.channel, quote.time});
}

std::optional<Doubt> find_doubt(const Exposure& exposure, const FeedHealth& health) {
  for (const auto check :
       {doubt_from_gap, doubt_from_end_of_data, doubt_from_stale_quote, doubt_from_crossed_book,
        doubt_from_record, doubt_from_notices, doubt_from_close}) {
    if (std::optional<Doubt> doubt = check(exposure, health)) return doubt;
  }
  return std::nullopt;
}

}  // namespace tapewatch

#pragma once

#include <compare>
#include <cstdint>

#include "model/names.hpp"

namespace tapewatch {

enum class Feed : std::uint8_t {
  opra,
  tom,
  ctom,
  ais,
  mor,
  fix,
  mei,
  events,
  polygon,
  theta,
  cboe,
  dbn,
  cqs,
  cts,
  uqdf
};
constexpr auto names_of(Feed /*unused*/) {
  return names("opra", "tom", "ctom", "ais", "mor", "fix", "mei", "events", "polygon", "theta", "cboe", "dbn",
               "cqs", "cts", "uqdf");
}
/// For a sentence.
constexpr std::string_view feed_title(Feed feed) {
  constexpr auto titles = names("OPRA", "ToM", "cToM", "AIS", "MOR", "FIX", "MEI", "an event file", "Polygon",
                                "ThetaData", "Cboe DataShop", "Databento", "CQS", "CTS", "UQDF");
  static_assert(titles.size() == names_of(Feed{}).size());
  return titles[static_cast<std::size_t>(feed)];
}
constexpr bool is_vendor(Feed feed) { return feed >= Feed::polygon && feed <= Feed::dbn; }
constexpr bool is_stock_feed(Feed feed) { return feed >= Feed::cqs && feed <= Feed::uqdf; }

/// An input file, by its position in the ledger.
using InputId = std::uint16_t;

/// An OPRA line, a MACH channel, a FIX or MEI session or an event file, by its position in the ledger.
using ChannelId = std::uint16_t;

/// Where something was read: a packet of a capture, a line of a CSV or JSON file, a message of a FIX
/// log or a record of a DBN file, counted from 1.
struct Source {
  InputId input = 0;
  std::uint64_t record = 0;

  auto operator<=>(const Source&) const = default;
};

}  // namespace tapewatch

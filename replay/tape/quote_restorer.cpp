#include "replay/tape/quote_restorer.hpp"

namespace tapewatch {

std::vector<tape::BareQuote> QuoteRestorer::read_slice(const tape::Part& part, const tape::Slice& slice) {
  std::vector<tape::BareQuote> messages;
  RootFilter* const roots = next_.root_filter();
  for (const tape::DirectoryEntry& entry : part.file->read(slice.directory, tape::read_directory)) {
    if (roots != nullptr && !roots->wants(entry.root_bits)) continue;
    part.file->read(entry.block, [&](std::string_view content) {
      OptionQuote quote;
      for (tape::QuoteBlockReader block(content, entry.root_bits);
           block.next_message() != block.no_message;) {
        const std::uint64_t message = block.next_message();
        tape::require(message < tape::max_slice_messages, "a quote is in no row");
        if (message >= messages.size()) messages.resize(message + 1);
        block.read(quote);
        messages[message] = tape::BareQuote(quote);
      }
    });
  }
  return messages;
}

const QuoteRestorer::OpenSlice& QuoteRestorer::slice_of(InputId input, RowPlace place) {
  const std::pair lane(input, place.lane);
  const auto known = by_lane_.find(lane);
  ++uses_;
  if (known != by_lane_.end() && known->second.number == place.slice) {
    known->second.last_used = uses_;
    return known->second;
  }
  if (known == by_lane_.end()) {
    std::erase_if(by_lane_, [&](const auto& open) {
      return open.first.first != input && open.second.last_used + long_unused < uses_ &&
             ledger_.is_closed(open.first.first);
    });
  }
  const tape::Part& part = *parts_[input];
  return by_lane_[lane] = {place.slice, uses_,
                           read_slice(part, part.footer.lanes[place.lane].slices[place.slice])};
}

void QuoteRestorer::on_event(Event&& event) {
  const auto* definition = std::get_if<SeriesDefinition>(&event.body);
  RootFilter* const roots = definition != nullptr ? next_.root_filter() : nullptr;
  const std::uint64_t root = roots != nullptr ? definition->symbol.root_bits() : 0;
  const bool was_wanted = roots == nullptr || roots->wants(root);
  next_.on_event(std::move(event));
  // The slices in hand were read without that root.
  if (!was_wanted && roots->wants(root)) by_lane_.clear();
}

void QuoteRestorer::on_kept_quotes(const KeptQuotes& quotes) {
  const std::vector<tape::BareQuote>& messages = slice_of(quotes.source.input, quotes.place).messages;
  const std::size_t end = std::min<std::size_t>(quotes.place.first_message + quotes.end, messages.size());
  batch_.clear();
  for (std::size_t index = quotes.place.first_message + quotes.first; index < end; ++index) {
    const tape::BareQuote& bare = messages[index];
    if (bare.root_and_expiry == 0) continue;
    batch_.push_back({bare.symbol(), quotes.time, quotes.source.record, bare.bid, bare.ask, bare.bid_size,
                      bare.ask_size, quotes.source.input, quotes.channel, bare.venue, bare.condition});
  }
  if (quotes.session == Session::regular)
    return batch_.empty() ? void() : next_.on_quotes(batch_, {Feed::opra});
  for (const OptionQuote& quote : batch_) {
    Event event = to_event(quote, {Feed::opra});
    event.session = quotes.session;
    next_.on_event(std::move(event));
  }
}

}  // namespace tapewatch

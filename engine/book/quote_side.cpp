#include "engine/book/quote_side.hpp"

namespace tapewatch::matching {

QuoteSide::QuoteSide(Matcher& its_matcher, const QuotedSeries& series, const std::string& member,
                     Side its_side, QuoteSide& other_side)
    : other_side_(other_side), series_(series), member_(member) {
  matcher = &its_matcher;
  side = its_side;
  tier = Tier::priority_quote;
  is_quote_ = true;
}

void QuoteSide::restate(const Level& level, const QuoteMessage& message, Quantity was_open) {
  assert(open == 0 && !book_price);
  const bool is_still_shown = was_open > 0 && level.price == limit && level.size <= stated_size_;
  shown_since_ = !is_still_shown ? never : shown_since_ != never ? shown_since_ : received_;
  limit = level.price;
  stated_size_ = level.size;
  filled = 0;
  withdrawn = false;
  received_ = message.received;
  source_ = message.source;
  session_ = message.session;
  mask_ = message.mask;
  flags_ = message.post_only ? OrderFlags{OrderFlag::post_only} : OrderFlags{};
  ticket_.reset();
}

TicketRef QuoteSide::new_ticket() const {
  auto ticket = std::make_shared<Ticket>();
  ticket->order = {.member = member_,
                   .origin = Origin::market_maker,
                   .instrument = series_.instrument,
                   .side = side,
                   .size = stated_size_,
                   .price = limit,
                   .flags = flags_};
  ticket->role = TicketRole::quote;
  ticket->received = received_;
  ticket->source = source_;
  ticket->underlying = series_.underlying;
  if (shown_since_ != never) ticket->shown_since = shown_since_;
  ticket->session = session_;
  ticket->mask = mask_;
  return ticket;
}

}  // namespace tapewatch::matching

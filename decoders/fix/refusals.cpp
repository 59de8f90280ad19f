#include "decoders/fix/refusals.hpp"

#include <algorithm>

#include "decoders/fix/values.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

/// Sequence numbers start again, so a reject must be this close to its request. In a log the two times are
/// by different clocks, and either may be the later.
constexpr std::chrono::seconds longest_answer{5};

}  // namespace

Request Request::of(Fields fields, MessageType type, std::uint64_t sequence, Timestamp time, Source source) {
  Request request{
      type, sequence, time, source, std::string(sending_member(fields)), std::string(fields[Tag::order_id])};
  if (type == MessageType::cross || type == MessageType::complex_cross) {
    request.cross_id = fields[Tag::cross_id];
    for (const auto& [tag, value] : fields) {
      if (tag == Tag::order_id && value != request.id) request.other_id = value;
    }
  } else if (!is_new_order(type) && type != MessageType::mass_cancel) {
    request.other_id = fields[Tag::original_order_id];
  }
  return request;
}

Refusal Refusal::of(Fields fields, Timestamp time, Source source) {
  Refusal refusal{.time = time, .text = std::string(fields[Tag::text]), .source = source};
  if (type_of(fields) == MessageType::cancel_reject) {
    refusal.id = fields[Tag::order_id];
    refusal.type = MessageType::replace;
    return refusal;
  }
  refusal.id = fields[Tag::refused_id];
  refusal.sequence = static_cast<std::uint64_t>(
      std::max<std::int64_t>(parse_integer(fields[Tag::refused_sequence]).value_or(0), 0));
  if (fields.has(Tag::refused_type)) refusal.type = type_called(fields[Tag::refused_type]);
  return refusal;
}

bool Refusal::names(const Request& request) const {
  const auto family = [](MessageType each) {
    return each == MessageType::mass_cancel       ? MessageType::cancel
           : each == MessageType::complex_replace ? MessageType::replace
                                                  : each;
  };
  if (type && family(*type) != family(request.type)) return false;
  const bool has_its_number = sequence != 0 && sequence == request.sequence;
  if (id.empty()) return has_its_number;
  if (is_new_order(request.type)) return id == request.id || id == request.other_id || id == request.cross_id;
  // A cancel may reuse its order's id, so the number must then agree too.
  return id == request.id && (sequence == 0 || has_its_number || request.id != request.other_id);
}

void RecentRequests::add(Request request) {
  if (requests_.size() == capacity) requests_.pop_front();
  requests_.push_back(std::move(request));
}

const Request* RecentRequests::named_by(const Refusal& refusal) const {
  const auto latest = [&](auto test) {
    const auto found = std::find_if(requests_.rbegin(), requests_.rend(), test);
    return found == requests_.rend() ? nullptr : &*found;
  };
  const Request* numbered =
      latest([&](const Request& each) { return each.sequence == refusal.sequence && refusal.names(each); });
  return numbered != nullptr ? numbered : latest([&](const Request& each) { return refusal.names(each); });
}

void RefusedRequests::foresee(const std::string& session, Refusal refusal) {
  const Timestamp time = refusal.time;
  foreseen_[session].emplace(time, std::move(refusal));
}

const Refusal* RefusedRequests::foreseen_for(const std::string& session, const Request& request) const {
  const auto known = foreseen_.find(session);
  if (known == foreseen_.end()) return nullptr;
  const auto last = known->second.upper_bound(request.time + longest_answer);
  for (auto each = known->second.lower_bound(request.time - longest_answer); each != last; ++each) {
    const Refusal& refusal = each->second;
    // An id may be used again once it has been refused, but not under the same number.
    const bool is_earlier = refusal.time < request.time ||
                            (refusal.source.input == request.source.input && refusal.source < request.source);
    if (refusal.names(request) &&
        (refusal.sequence != 0 ? refusal.sequence == request.sequence : !is_earlier))
      return &refusal;
  }
  return nullptr;
}

bool RefusedRequests::is_retracted(const Event& event) const {
  if (retracted_.empty() || event.feed != Feed::fix) return false;
  if (const auto* cancel = std::get_if<Cancel>(&event.body))
    return retracted_.contains({event.source, cancel->id});
  if (const auto* replace = std::get_if<Replace>(&event.body))
    return retracted_.contains({event.source, replace->id});
  return std::holds_alternative<MassCancel>(event.body) && retracted_.contains({event.source, ""});
}

}  // namespace tapewatch::fix

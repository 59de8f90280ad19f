#include "decoders/fix/fields.hpp"

#include <algorithm>
#include <bit>

#include <fmt/core.h>

#include "decoders/wire.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

/// Most values are a few bytes long, and a call to memchr costs more than reading them a word at a time.
inline std::size_t find_soh(std::string_view bytes) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  static_assert(soh == 1);
  std::size_t at = 0;
  for (; at + sizeof ones <= bytes.size(); at += sizeof ones) {
    const std::uint64_t zeroed = load_little<std::uint64_t>(bytes.data() + at) ^ ones;
    // The lowest bit that this leaves is the top bit of the first zero byte.
    const std::uint64_t found = (zeroed - ones) & ~zeroed & ones << 7;
    if (found != 0) return at + static_cast<std::size_t>(std::countr_zero(found)) / 8;
  }
  return bytes.find(soh, at);
}

}  // namespace

FieldCursor::Step FieldCursor::advance() {
  constexpr std::size_t max_tag_digits = 9;
  int number = 0;
  std::size_t digits = 0;
  while (digits < std::min(rest_.size(), max_tag_digits) && rest_[digits] >= '0' && rest_[digits] <= '9') {
    number = number * 10 + (rest_[digits++] - '0');
  }
  if (digits == rest_.size()) return Step::end;
  if (number == 0 || rest_[digits] != '=') return Step::garbled;

  const std::string_view tail = rest_.substr(digits + 1);
  const std::size_t length = number == data_tag_ ? data_length_ : find_soh(tail);
  field_ = {current_tag(number), tail.substr(0, length)};
  if (length >= tail.size()) return Step::unterminated;
  if (tail[length] != soh) return Step::garbled;
  rest_ = tail.substr(length + 1);

  data_tag_ = data_tag_after(number);
  if (data_tag_ != 0) {
    const auto stated = parse_integer(field_.value);
    if (!stated || *stated < 0) data_tag_ = 0;
    data_length_ = static_cast<std::size_t>(stated.value_or(0));
  }
  return Step::field;
}

void FieldList::clear() {
  fields_.clear();
  starts_.fill(UINT8_MAX);
}

void FieldList::add(Tag tag, std::string_view value) {
  std::uint8_t& start = starts_[static_cast<std::uint8_t>(tag)];
  start = static_cast<std::uint8_t>(std::min<std::size_t>(start, fields_.size()));
  Field& field = fields_.emplace_back();
  field.tag = tag;
  field.value = value;
}

[[gnu::flatten]] void FieldList::split(std::string_view message) {
  using Step = FieldCursor::Step;
  clear();
  for (FieldCursor cursor(message);;) {
    const Step step = cursor.advance();
    if (step == Step::garbled) throw Malformed("cannot read a FIX field at " + in_quotes(cursor.rest()));
    // Logs often drop the last separator.
    const bool last = step != Step::end && cursor.field().tag == Tag::checksum;
    if (step != Step::field && !last) throw Malformed("the FIX message ends before its checksum (tag 10)");
    add(cursor.field().tag, cursor.field().value);
    if (last) return;
  }
}

void Fields::refuse_missing(Tag tag) { throw Malformed(fmt::format("tag {} is missing", number_of(tag))); }

bool Fields::lists(Tag tag, std::string_view word) const {
  for (std::string_view rest = (*this)[tag]; !rest.empty();) {
    const std::string_view first = rest.substr(0, rest.find(' '));
    if (first == word) return true;
    rest.remove_prefix(std::min(first.size() + 1, rest.size()));
  }
  return false;
}

std::vector<Fields> Fields::group(Tag count, std::size_t limit) const {
  const std::string_view count_text = required(count);
  const auto stated = static_cast<std::size_t>(parse_integer(count_text).value_or(0));
  if (stated < 1 || stated > limit) {
    throw Malformed(fmt::format("tag {}: {} is not a count between 1 and the limit of {}", number_of(count),
                                in_quotes(count_text), limit));
  }
  const auto find = [&](auto from, Tag tag) {
    return std::find_if(from, end(), [tag](const Field& field) { return field.tag == tag; });
  };
  std::vector<Fields> entries;
  entries.reserve(stated);
  // Every entry starts with the same tag as the first.
  for (auto entry = find(begin(), count) + 1; entry != end();) {
    const auto next = find(entry + 1, entry->tag);
    entries.emplace_back(std::span(entry, next));
    entry = next;
  }
  if (entries.size() != stated) {
    throw Malformed(fmt::format("tag {} announces {} entries, and the message holds {}", number_of(count),
                                stated, entries.size()));
  }
  return entries;
}

}  // namespace tapewatch::fix

#include "decoders/text/allocations.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "decoders/text/cell_reader.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

std::string_view take_first_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find(' '));
  text = trim(text.substr(word.size()));
  return word;
}

CrossAllocation read_allocation(std::string_view part) {
  static constexpr auto origins = names_of(Origin{});
  std::string_view rest = part;
  const auto size = parse_integer(take_first_word(rest));
  const std::string_view origin = take_first_word(rest);
  if (!size || *size < 1 || *size > max_quantity || rest.empty()) {
    throw Malformed(in_quotes(part) + " is not a size, an origin and a member, like 60 firm BD1");
  }
  return {*size, static_cast<Origin>(find_name(origin, origins)),
          absl::StrReplaceAll(std::string(rest), {{"%3B", ";"}, {"%25", "%"}})};
}

}  // namespace

std::vector<CrossAllocation> read_allocations(std::string_view cell) {
  std::vector<CrossAllocation> allocations;
  for (const std::string_view part : words_of(cell, ";")) {
    if (!trim(part).empty()) allocations.push_back(read_allocation(trim(part)));
  }
  return allocations;
}

std::string allocations_text(const std::vector<CrossAllocation>& allocations) {
  std::string text;
  for (const CrossAllocation& each : allocations) {
    text += fmt::format("{}{} {} {}", text.empty() ? "" : "; ", each.size, name(each.origin),
                        absl::StrReplaceAll(each.member, {{";", "%3B"}, {"%", "%25"}}));
  }
  return text;
}

}  // namespace tapewatch::text

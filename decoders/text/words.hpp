#pragma once

#include <string_view>
#include <vector>

namespace tapewatch::text {

/// The parts between any of these separators, empty ones included.
inline std::vector<std::string_view> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find_first_of(separators);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

/// The parts that are not empty.
inline std::vector<std::string_view> words_of(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words = split_at(text, separators);
  std::erase(words, "");
  return words;
}

}  // namespace tapewatch::text

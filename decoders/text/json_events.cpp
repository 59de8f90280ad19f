#include "decoders/text/json_events.hpp"

#include <algorithm>
#include <bitset>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "decoders/text/row.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

/// Packs one object's known fields. Numbers keep their text, so no price passes through a double.
class JsonRowPacker : public nlohmann::json::json_sax_t {
 public:
  JsonRowPacker(std::string& packed, Intake& intake) : packed_(packed), intake_(intake) { packed_.clear(); }

  /// Adds the fields that came under another usual name, and under no second one.
  void finish() {
    for (const auto& [heading, text] : others_) {
      const std::optional<Column> column = find_column_by_other_name(heading);
      const auto names_it = [&](const auto& other) {
        return find_column_by_other_name(other.first) == column;
      };
      if (column && !seen_[static_cast<std::size_t>(*column)] &&
          std::ranges::count_if(others_, names_it) == 1) {
        pack_cell(packed_, *column, text);
      } else {
        intake_.note_unknown_column(heading);
      }
    }
  }

  bool null() override { return true; }
  bool boolean(bool value) override { return take(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return take(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return take(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return take(text); }
  bool string(string_t& text) override { return take(trim_cell(text)); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return descend(); }
  bool end_object() override { return ascend(); }
  bool start_array(std::size_t /*size*/) override { return descend(); }
  bool end_array() override { return ascend(); }

  bool key(string_t& heading) override {
    if (depth_ > 1) {
      if (column_) refuse_cell(*column_, "an object, not a single value");
      return true;
    }
    column_ = find_column(heading);
    if (!column_) {
      unknown_heading_ = heading;
      return true;
    }
    const auto index = static_cast<std::size_t>(*column_);
    if (seen_[index]) refuse_cell(*column_, "given twice");
    seen_[index] = true;
    return true;
  }

  bool parse_error(std::size_t position, const std::string& token,
                   const nlohmann::json::exception& /*error*/) override {
    throw Malformed(fmt::format("invalid JSON at character {}, after {}", position, in_quotes(token)));
  }

 private:
  bool take(std::string_view text) {
    constexpr std::size_t most_others = 100;
    if (!column_) {
      if (depth_ == 1 && !text.empty() && others_.size() < most_others)
        others_.emplace_back(unknown_heading_, text);
      return true;
    }
    if (depth_ == 1) {
      pack_cell(packed_, *column_, text);
    } else {
      flags_.append(" ").append(text);
    }
    return true;
  }

  bool descend() {
    if (++depth_ > 1 && column_ && *column_ != Column::flags) refuse_cell(*column_, "not a single value");
    return true;
  }

  bool ascend() {
    if (--depth_ == 1 && column_) pack_cell(packed_, Column::flags, trim(flags_));
    return true;
  }

  std::string& packed_;
  Intake& intake_;
  std::size_t depth_ = 0;
  std::optional<Column> column_;
  std::string unknown_heading_;
  std::vector<std::pair<std::string, std::string>> others_;
  std::bitset<column_count> seen_;
  std::string flags_;
};

/// The length of the object that starts the text. It has none if a string runs into a line end or
/// another object starts a line, as when a writer was cut short.
std::optional<std::size_t> json_object_length(std::string_view text) {
  std::size_t depth = 0;
  std::size_t line_ends = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (is_line_end(c)) {
      if (in_string || ++line_ends > 2 * max_row_lines || text.substr(at + 1).starts_with('{')) break;
    } else if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++at;
    } else if (c == '{') {
      ++depth;
    } else if (c == '}' && --depth == 0) {
      return at + 1;
    }
  }
  return std::nullopt;
}

void read_json_object(TextWindow& window, std::size_t length, Intake& intake, std::string& packed) {
  const std::uint64_t line = window.line();
  const std::string_view object = window.ahead().substr(0, length);
  window.advance(length);
  try {
    JsonRowPacker packer(packed, intake);
    const std::string converted = is_utf8(object) ? "" : intake.from_code_page(line, object);
    nlohmann::json::sax_parse(converted.empty() ? object : std::string_view(converted), &packer);
    packer.finish();
    intake.queue_row(line, packed);
  } catch (const Malformed& fault) {
    intake.malformed_row(line, fault.what());
  }
}

void settle_other_json_line(std::string_view text, std::uint64_t line, Intake& intake,
                            std::uint64_t objects) {
  const std::string_view whole = first_line(text);
  if (whole.size() > max_row_bytes) {
    intake.malformed_row(
        line, fmt::format("the line is longer than the limit of {} bytes", with_commas(max_row_bytes)));
  } else if (whole.starts_with('{')) {
    intake.malformed_row(line, "the JSON object is cut off, or has an unclosed quote or brace");
  } else if (whole.starts_with('#') || whole.starts_with("//") ||
             (objects == 0 && whole.find_first_of("{}") == std::string_view::npos)) {
    intake.skip(line, "title_or_comment");
  } else if (!trim_cell(whole).empty()) {
    intake.malformed_row(line, in_quotes(whole) + " is not a JSON object");
  }
}

}  // namespace

bool looks_like_json_events(std::string_view head) {
  const std::size_t brace = head.find('{');
  if (brace == std::string_view::npos) return false;
  constexpr std::size_t max_key_search_bytes = 4096;
  const std::string lower = to_lower(head);
  const auto has = [&](std::string_view part) { return lower.find(part) != std::string::npos; };
  const bool starts_a_line = trim(head.substr(0, brace)).find_first_not_of('[') == std::string_view::npos ||
                             has("\n{") || has("\r{");
  const auto has_key = [&](Column column) {
    return std::ranges::any_of(
               split_at(head.substr(brace, max_key_search_bytes), "\""),
               [&](std::string_view word) { return find_column_by_other_name(word) == column; }) ||
           has(fmt::format("\"{}\"", name(column)));
  };
  return starts_a_line && has_key(Column::time) && has_key(Column::type);
}

void read_json_events(TextWindow& window, Intake& intake) {
  std::string packed;
  std::uint64_t objects = 0;
  for (std::string_view text = window.ahead(); !text.empty(); text = window.ahead()) {
    if (const std::size_t between = text.find_first_not_of(" \t\r\n[],\x1a\x1e"); between != 0) {
      window.advance(std::min(between, text.size()));
    } else if (text.starts_with(byte_order_mark)) {
      window.advance(byte_order_mark.size());
    } else if (const auto length = text.starts_with('{') ? json_object_length(text) : std::nullopt) {
      ++objects;
      read_json_object(window, *length, intake, packed);
    } else {
      settle_other_json_line(text, window.line(), intake, objects);
      window.skip_line();
    }
  }
}

}  // namespace tapewatch::text

#pragma once

#include <cassert>
#include <concepts>
#include <optional>
#include <vector>

#include "model/names.hpp"
#include "model/price.hpp"
#include "model/time.hpp"
#include "viewer/html/markup.hpp"

// The parts that every page is made of. Their classes are styled in assets/style.css.

namespace tapewatch::viewer {

/// "in_review" as "in review".
std::string words(std::string_view identifier);
std::string capitalised(std::string text);
/// With commas between the thousands.
std::string number(std::int64_t value);

// How a value reads on a page. An absent one is empty.

inline Markup shown(const Markup& text) { return text; }
inline Markup shown(Price price) { return to_string(price); }
/// Eastern: "2023-03-15 10:00:00.200".
Markup shown(Timestamp time);
inline Markup shown(Date date) { return format_date(date); }
Markup shown(std::integral auto value) { return number(static_cast<std::int64_t>(value)); }
Markup shown(Named auto value) { return words(name(value)); }
template <typename T>
Markup shown(const std::optional<T>& value) {
  return value ? shown(*value) : Markup();
}

/// Nothing if there is no content.
Markup section(std::string_view title, const Markup& content);
Markup remark(const Markup& text);
Markup warning(const Markup& text);
Markup badge(std::string_view kind, const Markup& text);
Markup link_to(const Url& url, const Markup& text);
/// A link that one key also follows. The keys are handled in assets/keys.js.
Markup keyed_link(const Url& url, Literal key, const Markup& text);
/// `part` of `whole`, as a short bar.
Markup share_bar(std::int64_t part, std::int64_t whole);
/// One large number over its meaning.
Markup figure(std::int64_t value, std::string_view meaning);
/// "Only the first 50 of 1,200 gaps are listed.", or nothing if all are.
Markup listed_remark(std::int64_t listed, std::int64_t total, std::string_view things);

class Table {
 public:
  struct Heading {
    Markup title;
    /// Of each cell in the column, such as "number" or "tight".
    std::string_view classes;
  };

  explicit Table(std::initializer_list<Heading> headings) : headings_(headings) {}

  template <typename... Value>
  void add(const Value&... values) {
    add_marked("", values...);
  }

  /// A row with classes of its own.
  template <typename... Value>
  void add_marked(std::string_view classes, const Value&... values) {
    assert(sizeof...(values) == headings_.size());
    add_row(classes, {shown(values)...});
  }

  /// The table, or this remark if it has no rows, or failing that nothing.
  Markup or_else(std::string_view no_rows = "") const;

 private:
  void add_row(std::string_view classes, const std::vector<Markup>& cells);

  std::vector<Heading> headings_;
  Markup rows_;
};

/// Named values. Absent ones are left out.
class Facts {
 public:
  Facts& add(std::string_view term, const auto& value) {
    if (const Markup text = shown(value); !text.empty()) items_ += join(Tag("dt")(term), Tag("dd")(text));
    return *this;
  }

  Markup list() const { return Tag("dl", "facts")(items_); }

 private:
  Markup items_;
};

}  // namespace tapewatch::viewer

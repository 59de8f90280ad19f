#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "decoders/fix/tags.hpp"

namespace tapewatch::fix {

inline constexpr char soh = '\x01';

struct Field {
  Tag tag{};
  std::string_view value;
};

/// Steps through tag=value fields. A data field is taken by its stated length.
class FieldCursor {
 public:
  enum class Step : std::uint8_t {
    field,
    /// The bytes end inside a value, which field() holds so far.
    unterminated,
    /// The bytes end before a value starts.
    end,
    garbled
  };

  explicit FieldCursor(std::string_view bytes) : rest_(bytes) {}

  Step advance();
  const Field& field() const { return field_; }
  /// What follows the last whole field.
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  Field field_;
  int data_tag_ = 0;
  std::size_t data_length_ = 0;
};

/// A view of a message's fields, or of one entry of a repeating group. An empty value is absent.
class Fields {
 public:
  /// For each low byte of a tag, where the search for it can start.
  using Starts = std::array<std::uint8_t, 256>;

  explicit Fields(std::span<const Field> fields, const Starts& starts = no_shortcuts)
      : fields_(fields), starts_(&starts) {}

  /// The first value of the tag, or empty.
  std::string_view operator[](Tag tag) const {
    for (std::size_t at = (*starts_)[static_cast<std::uint8_t>(tag)]; at < fields_.size(); ++at) {
      if (fields_[at].tag == tag) return fields_[at].value;
    }
    return {};
  }
  bool has(Tag tag) const { return !(*this)[tag].empty(); }
  /// Throws Malformed if it is absent.
  std::string_view required(Tag tag) const {
    const std::string_view value = (*this)[tag];
    if (value.empty()) refuse_missing(tag);
    return value;
  }

  /// Whether one of the tag's space-separated values is `word`.
  bool lists(Tag tag, std::string_view word) const;

  /// The entries of the group that `count` opens. The last one runs on to the end of these fields.
  /// Throws Malformed unless there are as many as stated, and at most `limit`.
  std::vector<Fields> group(Tag count, std::size_t limit) const;

  auto begin() const { return fields_.begin(); }
  auto end() const { return fields_.end(); }

 private:
  static constexpr Starts no_shortcuts{};

  [[noreturn]] static void refuse_missing(Tag tag);

  std::span<const Field> fields_;
  const Starts* starts_;
};

/// One message's fields at a time. Decoding asks for dozens of tags, most of them absent.
class FieldList {
 public:
  FieldList() { clear(); }

  void clear();
  void add(Tag tag, std::string_view value);
  /// Replaces the fields by a message's, through its checksum. Throws Malformed, keeping those before
  /// the fault.
  void split(std::string_view message);

  /// Valid until the next change.
  Fields view() const { return Fields(fields_, starts_); }
  const Field& back() const { return fields_.back(); }

 private:
  std::vector<Field> fields_;
  Fields::Starts starts_;
};

}  // namespace tapewatch::fix

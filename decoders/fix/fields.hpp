#pragma once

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

/// Appends a message's fields, through its checksum. Throws Malformed, keeping those before the fault.
void split_fields(std::string_view message, std::vector<Field>& fields);

/// A view of a message's fields, or of one entry of a repeating group. An empty value is absent.
class Fields {
 public:
  explicit Fields(std::span<const Field> fields) : fields_(fields) {}

  /// The first value of the tag, or empty.
  std::string_view operator[](Tag tag) const {
    for (const Field& field : fields_) {
      if (field.tag == tag) return field.value;
    }
    return {};
  }
  bool has(Tag tag) const { return !(*this)[tag].empty(); }
  /// Throws Malformed if it is absent.
  std::string_view required(Tag tag) const;

  /// Whether one of the tag's space-separated values is `word`.
  bool lists(Tag tag, std::string_view word) const;

  /// The entries of the group that `count` opens. The last one runs on to the end of these fields.
  /// Throws Malformed unless there are as many as stated, and at most `limit`.
  std::vector<Fields> group(Tag count, std::size_t limit) const;

  auto begin() const { return fields_.begin(); }
  auto end() const { return fields_.end(); }

 private:
  std::span<const Field> fields_;
};

}  // namespace tapewatch::fix

#pragma once

#include <memory>
#include <vector>

#include "decoders/input/archive_reader.hpp"
#include "decoders/input/input_place.hpp"

namespace tapewatch {

class InputContent;

/// A tar or zip archive, whose members are read as streams and never unpacked to disk. For one thread, though
/// a member may be read on another.
class Archive {
 public:
  struct Member {
    std::string name;
    bool is_file = true;
    std::uint64_t size = 0;
  };

  /// A place among the members, which moves only forwards.
  struct Cursor {
    Cursor();
    ~Cursor();

    /// Null if the reader has the file to itself.
    std::unique_ptr<InputContent> content;
    std::unique_ptr<ArchiveReader> reader;
    std::size_t next_member = 0;
  };

  /// Counting the outermost.
  static constexpr unsigned max_depth = 3;

  static bool recognises(std::string_view start);

  /// Lists the members. Throws Error if a limit is passed, or the content is a pipe's.
  explicit Archive(const InputContent& content);

  std::string_view format() const { return ArchiveReader::title(kind_); }
  const std::vector<Member>& members() const { return members_; }
  /// Why the list ended before the archive did, if it did.
  const std::string& damage() const { return damage_; }
  /// The size of the file that holds it, however deeply.
  std::uint64_t bytes_on_disk() const { return outermost_->bytes_on_disk_; }

  /// At the start of the member's data.
  std::unique_ptr<Cursor> open(std::size_t member);
  /// Keeps the cursor for a later member. A compressed tar would otherwise be read again from its start.
  void take_back(std::unique_ptr<Cursor> cursor);

 private:
  std::unique_ptr<Cursor> rewound() const;
  void list(Cursor& cursor);
  void count_expansion(std::uint64_t bytes);

  InputPlace place_;
  ArchiveReader::Kind kind_;
  bool is_plain_file_;
  unsigned depth_;
  /// Kept alive by `place_`.
  Archive* outermost_;
  std::uint64_t bytes_on_disk_;
  std::uint64_t bytes_unpacked_ = 0;
  std::vector<Member> members_;
  std::string damage_;
  std::unique_ptr<Cursor> spare_;
};

}  // namespace tapewatch

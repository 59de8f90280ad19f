#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "decoders/byte_stream.hpp"

struct archive;

namespace tapewatch {

/// One pass of libarchive, from start to end, over an archive or a compressed stream.
class ArchiveReader {
 public:
  enum class Kind : std::uint8_t { tar, zip, xz, bzip2, lz4 };

  struct Entry {
    enum class Type : std::uint8_t { file, folder, other };

    std::string name;
    Type type = Type::file;
    /// Absent where only its data tells.
    std::optional<std::uint64_t> size;
  };

  /// Nothing if the content starts as none of them does.
  static std::optional<Kind> kind_of(std::string_view start);
  static std::string_view title(Kind kind);

  /// `start` is the piece already taken from `content`.
  ArchiveReader(Kind kind, ByteStream& content, std::string_view start);
  /// From a file, in which it can jump.
  ArchiveReader(Kind kind, const std::string& path);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  /// Nothing at the end, or where damage stops it. A compressed stream has one entry.
  std::optional<Entry> next_entry();
  /// Fills the buffer unless the entry ends first.
  std::size_t read(std::span<char> buffer);

  /// Why the last call stopped short, if it did.
  const std::string& damage() const { return damage_; }

 private:
  explicit ArchiveReader(Kind kind);
  void note_failure();
  void check_for_leftovers();

  Kind kind_;
  ByteStream* content_ = nullptr;
  std::string_view unread_;
  std::int64_t bytes_supplied_ = 0;
  /// Thrown by the content, and carried past libarchive's frames.
  std::exception_ptr failure_;
  std::string damage_;
  bool is_lost_ = false;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
};

}  // namespace tapewatch

#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "db/tape/bytes.hpp"

// A tape is a folder of two kinds of file, which share this layout:
//
//     "\x89tapewatch tape\n" | kind | format | chunk ... | footer | where the footer starts | "tapeend\n"
//                             1 byte   1 byte                        8 bytes, the lowest first
//
// A chunk is one zstd frame with a checksum. The footer is a chunk that says what the others are.

namespace tapewatch::tape {

/// Raise it when a part's layout changes, and go on reading the old one.
inline constexpr unsigned format_version = 1;

enum class FileKind : char { part = 'P', splice = 'S' };

constexpr std::string_view extension_of(FileKind kind) {
  return kind == FileKind::part ? ".tapepart" : ".tapesplice";
}

/// Whether content starts as a tape's file does.
bool starts_tape_file(std::string_view start);
/// The same of a regular file. Its name counts too, so that a damaged one is not passed over.
bool is_tape_file(const std::string& path);

class DamagedTape : public Error {
 public:
  using Error::Error;
};

struct Chunk {
  std::uint64_t offset = 0;
  std::uint64_t bytes = 0;
};

/// An open file, which it closes.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

/// For any number of threads. Failures throw an Error that names the file.
class TapeFile {
 public:
  /// A tape may have more parts than a program can have open, so those beyond half that limit are opened for
  /// each read. `always` is for a file that may lose its name.
  enum class Hold : std::uint8_t { if_few, always };

  explicit TapeFile(const std::string& path, Hold hold = Hold::always);

  const std::string& path() const { return path_; }
  FileKind kind() const { return kind_; }
  std::uint64_t bytes() const { return bytes_; }
  Chunk footer() const { return footer_; }

  /// Replaces `content`.
  void read(Chunk chunk, std::string& content) const;
  /// What `decode` makes of the chunk's content. It may throw Malformed.
  template <typename Decode>
  auto read(Chunk chunk, Decode decode) const {
    std::string content;
    read(chunk, content);
    return decoding(chunk, [&] { return decode(std::string_view(content)); });
  }
  /// Lays the blame for any Malformed on the chunk.
  template <typename Work>
  auto decoding(Chunk chunk, Work work) const {
    try {
      return work();
    } catch (const Malformed& fault) {
      refuse(chunk.offset, fault.what());
    }
  }

 private:
  [[noreturn]] void refuse(std::uint64_t offset, std::string_view cause) const;
  void read_ends();
  void read_bytes(Chunk chunk, std::string& bytes) const;

  std::string path_;
  std::optional<Descriptor> descriptor_;
  std::uint64_t inode_ = 0;
  std::uint64_t bytes_ = 0;
  FileKind kind_ = FileKind::part;
  Chunk footer_;
};

/// A file on its way to a tape. Until it is published it has no name there, or else a hidden one.
class TapeDraft {
 public:
  TapeDraft(const std::filesystem::path& folder, FileKind kind);
  ~TapeDraft();

  /// Each section gets its own code table. For any number of threads.
  Chunk add(std::span<const std::string_view> sections);
  Chunk add(std::string_view content) { return add(std::span(&content, 1)); }

  /// Gives it the name, in place of any file that has it. Returns its path.
  std::string publish(std::string_view footer, const std::string& name);

 private:
  void write(std::string_view bytes);
  void write_pending();
  [[noreturn]] void fail() const;

  std::filesystem::path folder_;
  std::string hidden_path_;
  std::optional<Descriptor> descriptor_;
  std::mutex mutex_;
  std::string pending_;
  std::uint64_t written_ = 0;
};

/// Creates the folder if need be, and removes the drafts that killed programs have left in it.
void prepare_folder(const std::filesystem::path& folder);

}  // namespace tapewatch::tape

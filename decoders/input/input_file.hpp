#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "model/digest.hpp"

namespace tapewatch {

inline constexpr std::string_view standard_input_path = "-";

/// A file's bytes as stored, digested as they are read. Failures throw Error.
class InputFile {
 public:
  explicit InputFile(std::string path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& path() const { return path_; }
  /// False for a pipe, which cannot be read a second time.
  bool can_reopen() const { return can_reopen_; }
  /// Zero for a pipe.
  std::uint64_t size() const { return size_; }

  /// The first bytes, which read() still returns. Call before it.
  std::string_view peek(std::size_t length);
  /// Fills the buffer unless the file ends first.
  std::size_t read(std::span<char> buffer);
  /// May be asked from any thread.
  std::uint64_t bytes_read() const { return bytes_read_.load(std::memory_order_relaxed); }

  /// Reads whatever is left, and returns the SHA-256 of the whole. Call once.
  std::string digest();

 private:
  std::size_t read_stored(std::span<char> buffer);

  std::string path_;
  int descriptor_ = -1;
  bool can_reopen_ = false;
  std::uint64_t size_ = 0;
  std::string peeked_;
  std::atomic<std::uint64_t> bytes_read_ = 0;
  Sha256 digest_;
};

}  // namespace tapewatch

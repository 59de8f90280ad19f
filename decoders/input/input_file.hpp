#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/byte_stream.hpp"
#include "model/digest.hpp"

namespace tapewatch {

class ReadAhead;

inline constexpr std::string_view standard_input_path = "-";

/// A file's bytes as stored. The digest is of the very bytes that were handed out. Failures throw Error.
class InputFile final : public ByteStream {
 public:
  static constexpr std::size_t piece_bytes = std::size_t{128} << 10;

  explicit InputFile(std::string path);
  ~InputFile() override;
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& path() const { return path_; }
  /// False for a pipe, which cannot be read a second time.
  bool can_reopen() const { return can_reopen_; }
  /// Zero for a pipe.
  std::uint64_t size() const { return size_; }

  std::string_view next() override;
  /// May be asked from any thread.
  std::uint64_t bytes_read() const { return bytes_read_.load(std::memory_order_relaxed); }

  /// Starts a thread that digests the remaining pieces, and reads ahead when it has time.
  void digest_on_own_thread();
  /// For a look at a file that will be read again. digest() may not be called after it.
  void skip_digest() { digests_ = false; }
  /// Reads whatever is left, and returns the SHA-256 of the whole. Call once.
  std::string digest();

 private:
  std::size_t fill(std::span<char> buffer);

  std::string path_;
  int descriptor_ = -1;
  bool can_reopen_ = false;
  bool digests_ = true;
  std::uint64_t size_ = 0;
  std::vector<char> piece_;
  std::atomic<std::uint64_t> bytes_read_ = 0;
  Sha256 digest_;
  std::unique_ptr<ReadAhead> read_ahead_;
};

}  // namespace tapewatch

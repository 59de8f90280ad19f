#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/byte_stream.hpp"
#include "decoders/input/archive.hpp"
#include "model/digest.hpp"

namespace tapewatch {

class ReadAhead;

inline constexpr std::string_view standard_input_path = "-";

/// Throws Error if no honest file of that size unpacks to so many bytes.
void check_expansion(const std::string& path, std::uint64_t bytes, std::uint64_t bytes_on_disk);

/// The bytes of a file, or of a member of an archive, as stored; or the content that a tape has kept. The
/// digest is of the very bytes that were handed out. Failures throw Error.
class InputFile final : public ByteStream {
 public:
  static constexpr std::size_t piece_bytes = std::size_t{128} << 10;

  explicit InputFile(InputPlace place);
  ~InputFile() override;
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const InputPlace& place() const { return place_; }
  const std::string& path() const { return place_.path; }
  /// False for a pipe, which cannot be read a second time.
  bool can_reopen() const { return can_reopen_; }
  /// Zero for a pipe.
  std::uint64_t size() const { return size_; }

  std::string_view next() override;
  /// May be asked from any thread.
  std::uint64_t bytes_read() const { return bytes_read_.load(std::memory_order_relaxed); }

  /// Why a member of an archive ended too soon. Ask only once next() has reached the end.
  std::string damage() const { return member_ ? member_->reader->damage() : ""; }

  /// Starts a thread that digests the remaining pieces, and reads ahead when it has time.
  void digest_on_own_thread();
  /// For a look at a file that will be read again. digest() may not be called after it.
  void skip_digest() { digests_ = false; }
  /// Reads whatever is left, and returns the SHA-256 of the whole. Call once.
  std::string digest();

 private:
  std::size_t fill(std::span<char> buffer);

  InputPlace place_;
  /// One of these three is open.
  std::unique_ptr<ByteStream> kept_;
  std::unique_ptr<Archive::Cursor> member_;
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

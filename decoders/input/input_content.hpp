#pragma once

#include <memory>
#include <vector>

#include "decoders/byte_stream.hpp"
#include "decoders/input/decompressor.hpp"
#include "decoders/input/kept_input.hpp"
#include "decoders/ledger.hpp"

namespace tapewatch {

/// One open input, from its first byte to its entry in the ledger.
class InputContent final : public ByteStream {
 public:
  explicit InputContent(InputPlace place);
  explicit InputContent(std::string path) : InputContent(InputPlace{std::move(path)}) {}
  ~InputContent() override;

  const InputFile& file() const { return file_; }

  bool is_compressed() const { return decompressor_ != nullptr; }

  /// The first piece, which next() still returns. Valid until the second call of next().
  std::string_view start() const { return start_; }
  std::string_view next() override;

  /// Takes up to `spare` threads: one to decompress, if that is needed, and then one to digest.
  void use_threads(unsigned spare);
  void digest_on_own_thread();
  /// For a look at a file that will be read again. close() may not be called after it.
  void skip_digest(unsigned spare_threads);
  unsigned threads_used() const { return threads_used_; }

  /// Why the content ended before the file did. Ask only once next() has reached the end.
  std::string damage() const;

  /// Reads whatever is left. Call this or close(), once.
  InputEnding finish();

  /// Enters the ending in the ledger.
  void close(Ledger& ledger, InputId input);

 private:
  bool is_worth_a_thread() const;
  void decompress_on_own_thread();
  std::size_t decompress(std::span<char> buffer);
  std::string_view decompress_piece();

  InputFile file_;
  std::string_view start_;
  bool started_ = false;
  std::unique_ptr<Decompressor> decompressor_;
  /// A lone zstd or gzip file may be as large as it likes.
  bool limits_expansion_ = false;
  std::uint64_t bytes_decompressed_ = 0;
  std::vector<char> piece_;
  std::unique_ptr<ReadAhead> decompressing_;
  unsigned threads_used_ = 0;
};

}  // namespace tapewatch

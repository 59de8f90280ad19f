#pragma once

#include <memory>
#include <vector>

#include "decoders/byte_stream.hpp"
#include "decoders/input/decompressor.hpp"
#include "decoders/ledger.hpp"

namespace tapewatch {

class ReadAhead;

/// One open input, from its first byte to its entry in the ledger.
class InputContent final : public ByteStream {
 public:
  explicit InputContent(std::string path);
  ~InputContent() override;

  const InputFile& file() const { return file_; }

  /// The first piece, which next() still returns. Valid until the second call of next().
  std::string_view start() const { return start_; }
  std::string_view next() override;

  /// Moves the reading to a thread of its own.
  void read_ahead();
  bool reads_ahead() const { return read_ahead_ != nullptr; }

  /// Why the content ended before the file did. Ask only once next() has reached the end.
  const std::string& damage() const { return content_->damage(); }

  /// Enters the digest, the size, the compression and any damage in the ledger.
  void close(Ledger& ledger, InputId input);

 private:
  InputFile file_;
  std::unique_ptr<Decompressor> content_;
  std::vector<char> piece_;
  std::string_view start_;
  bool started_ = false;
  std::unique_ptr<ReadAhead> read_ahead_;
};

}  // namespace tapewatch

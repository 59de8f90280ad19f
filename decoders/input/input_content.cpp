#include "decoders/input/input_content.hpp"

#include <utility>

#include "decoders/input/read_ahead.hpp"

namespace tapewatch {

InputContent::InputContent(std::string path)
    : file_(std::move(path)),
      content_(Decompressor::open(file_)),
      piece_(std::size_t{128} << 10),
      start_(piece_.data(), content_->read(piece_)) {}

InputContent::~InputContent() = default;

std::string_view InputContent::next() {
  if (!std::exchange(started_, true)) return start_;
  return read_ahead_ ? read_ahead_->next() : std::string_view(piece_.data(), content_->read(piece_));
}

void InputContent::read_ahead() { read_ahead_ = std::make_unique<ReadAhead>(*content_); }

void InputContent::close(Ledger& ledger, InputId input) {
  // Read to the end, so that what is reported does not depend on how far a thread had got.
  while (!next().empty()) {
  }
  read_ahead_.reset();
  InputAccount& account = ledger.input(input);
  account.sha256 = file_.digest();
  account.bytes = file_.bytes_read();
  if (!content_->compression().empty()) account.format.append(", ").append(content_->compression());
  if (!damage().empty()) ledger.damage({input, account.records}, damage());
}

}  // namespace tapewatch

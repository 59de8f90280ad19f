#include "decoders/text/text_window.hpp"

#include <algorithm>

namespace tapewatch::text {

std::string_view first_line(std::string_view text) {
  return {text.begin(), std::find_if(text.begin(), text.end(), [](char c) { return is_line_end(c); })};
}

TextWindow::TextWindow(ByteStream& content) : content_(content) {
  fill();
  if (const WideEncoding wide = detect_wide_encoding(buffer_); wide.name != nullptr) {
    wide_encoding_ = wide.name;
    transcoder_.emplace(wide.name, wide.unit_bytes);
    transcoder_->convert(std::exchange(buffer_, {}), buffer_);
    if (ended_) transcoder_->finish(buffer_);
  }
  if (buffer_.starts_with(byte_order_mark)) position_ = byte_order_mark.size();
}

void TextWindow::fill() {
  buffer_.erase(0, std::exchange(position_, 0));
  // Reading well past what is promised keeps the cost of moving the remainder small.
  while (!ended_ && buffer_.size() < 4 * max_row_bytes) {
    const std::string_view piece = content_.next();
    ended_ = piece.empty();
    if (!transcoder_) {
      buffer_ += piece;
    } else if (ended_) {
      transcoder_->finish(buffer_);
    } else {
      transcoder_->convert(piece, buffer_);
    }
  }
}

std::string_view TextWindow::ahead() {
  if (!ended_ && buffer_.size() - position_ <= max_row_bytes) fill();
  return std::string_view(buffer_).substr(position_, max_row_bytes + 1);
}

void TextWindow::advance(std::size_t bytes) {
  const std::string_view passed = std::string_view(buffer_).substr(position_, bytes);
  if (passed.empty()) return;
  for (auto at = passed.find('\r'); at != std::string_view::npos; at = passed.find('\r', at + 1)) ++line_;
  for (auto at = passed.find('\n'); at != std::string_view::npos; at = passed.find('\n', at + 1)) {
    if ((at == 0 ? previous_ : passed[at - 1]) != '\r') ++line_;
  }
  previous_ = passed.back();
  position_ += passed.size();
}

void TextWindow::skip_line() {
  for (std::string_view text = ahead(); !text.empty(); text = ahead()) {
    const std::size_t length = first_line(text).size();
    advance(length);
    if (length < text.size()) return advance(line_end_length(ahead()));
  }
}

}  // namespace tapewatch::text

#include "decoders/input/input_content.hpp"

#include <utility>

#include "decoders/input/read_ahead.hpp"

namespace tapewatch {

InputContent::InputContent(InputPlace place)
    : file_(std::move(place)),
      start_(file_.next()),
      decompressor_(file_.place().kept ? nullptr : Decompressor::open(file_, start_)) {
  if (!decompressor_) return;
  piece_.resize(InputFile::piece_bytes);
  const bool is_common = !ArchiveReader::kind_of(start_);
  start_ = decompress_piece();
  limits_expansion_ = !is_common || file_.place().archive || Archive::recognises(start_);
}

InputContent::~InputContent() = default;

std::size_t InputContent::decompress(std::span<char> buffer) {
  const std::size_t count = decompressor_->read(buffer);
  bytes_decompressed_ += count;
  if (limits_expansion_) {
    const std::shared_ptr<Archive>& archive = file_.place().archive;
    check_expansion(file_.path(), bytes_decompressed_,
                    archive ? archive->bytes_on_disk() : std::max(file_.size(), file_.bytes_read()));
  }
  return count;
}

std::string_view InputContent::decompress_piece() { return {piece_.data(), decompress(piece_)}; }

std::string_view InputContent::next() {
  if (!std::exchange(started_, true)) return start_;
  if (decompressing_) return decompressing_->next();
  return decompressor_ ? decompress_piece() : file_.next();
}

// A smaller file is read faster than a thread starts. A pipe has no size, which is as well: a thread
// blocked on one could not be stopped if the replay failed.
bool InputContent::is_worth_a_thread() const {
  return !file_.place().kept && file_.size() >= std::uint64_t{256} << 10;
}

void InputContent::digest_on_own_thread() {
  if (!is_worth_a_thread()) return;
  file_.digest_on_own_thread();
  ++threads_used_;
}

void InputContent::use_threads(unsigned spare) {
  if (spare > (decompressor_ ? 1 : 0)) digest_on_own_thread();
  if (spare > 0) decompress_on_own_thread();
}

void InputContent::skip_digest(unsigned spare_threads) {
  file_.skip_digest();
  use_threads(spare_threads);
}

void InputContent::decompress_on_own_thread() {
  if (!decompressor_ || !is_worth_a_thread()) return;
  ++threads_used_;
  decompressing_ = std::make_unique<ReadAhead>([this](std::span<char> buffer) { return decompress(buffer); });
}

std::string InputContent::damage() const {
  if (file_.place().kept) return file_.place().kept->ending().damage;
  return decompressor_ && file_.damage().empty() ? decompressor_->damage() : file_.damage();
}

InputEnding InputContent::finish() {
  if (file_.place().kept) return file_.place().kept->ending();
  // Read to the end, so that what is reported does not depend on how far a thread had got.
  while (!next().empty()) {
  }
  InputEnding ending{.sha256 = file_.digest(), .bytes = file_.bytes_read(), .damage = damage()};
  if (decompressor_) ending.wrapping.append(", ").append(decompressor_->compression());
  if (file_.place().archive) ending.wrapping.append(", in ").append(file_.place().archive->format());
  return ending;
}

void InputContent::close(Ledger& ledger, InputId input) {
  const InputEnding ending = finish();
  InputAccount& account = ledger.input(input);
  account.sha256 = ending.sha256;
  account.bytes = ending.bytes;
  account.format += ending.wrapping;
  if (!ending.damage.empty()) ledger.damage({input, account.records}, ending.damage);
}

}  // namespace tapewatch

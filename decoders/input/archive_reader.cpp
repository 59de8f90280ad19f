#include "decoders/input/archive_reader.hpp"

#include <cerrno>
#include <charconv>
#include <new>
#include <utility>

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include "decoders/byte_sum.hpp"
#include "decoders/text/utf8_locale.hpp"
#include "model/error.hpp"
#include "model/names.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::size_t tar_block_bytes = 512;

/// The oldest tars have no magic number, but all have a checksum, in octal, of the header with blanks in its
/// place.
bool starts_as_tar(std::string_view start) {
  if (start.size() < tar_block_bytes) return false;
  const std::string_view field = start.substr(148, 8);
  const std::string_view digits = trim(field);
  std::uint32_t stated = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), stated, 8);
  return fault == std::errc{} && end == digits.data() + digits.size() &&
         stated == sum_of_bytes(start.substr(0, tar_block_bytes)) - sum_of_bytes(field) + field.size() * ' ';
}

int enable_kind(archive* handle, ArchiveReader::Kind kind) {
  using enum ArchiveReader::Kind;
  if (kind == zip) return archive_read_support_format_zip(handle);
  if (kind == tar) {
    archive_read_support_format_tar(handle);
    return archive_read_set_options(handle, "tar:read_concatenated_archives");
  }
  archive_read_support_format_raw(handle);
  archive_read_support_format_empty(handle);
  return kind == xz      ? archive_read_support_filter_xz(handle)
         : kind == bzip2 ? archive_read_support_filter_bzip2(handle)
                         : archive_read_support_filter_lz4(handle);
}

}  // namespace

std::optional<ArchiveReader::Kind> ArchiveReader::kind_of(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) return Kind::zip;
  if (start.starts_with("\xfd"
                        "7zXZ\0"sv))
    return Kind::xz;
  if (start.starts_with("BZh") && start.size() >= 10 &&
      (start.substr(4, 6) == "1AY&SY" || start.substr(4, 6) == "\x17rE8P\x90"))
    return Kind::bzip2;
  if (start.starts_with("\x04\"M\x18") || start.starts_with("\x02!L\x18")) return Kind::lz4;
  return starts_as_tar(start) ? std::optional(Kind::tar) : std::nullopt;
}

std::string_view ArchiveReader::title(Kind kind) {
  constexpr auto titles = names("tar", "zip", "xz", "bzip2", "lz4");
  return titles[static_cast<std::size_t>(kind)];
}

ArchiveReader::ArchiveReader(Kind kind) : kind_(kind), handle_(archive_read_new(), archive_read_free) {
  if (!handle_) throw std::bad_alloc();
  // With a lesser answer, libarchive would start another program to do the work.
  if (enable_kind(handle_.get(), kind) != ARCHIVE_OK)
    throw Error(fmt::format("this system's libarchive cannot read {}", title(kind)));
}

ArchiveReader::ArchiveReader(Kind kind, ByteStream& content, std::string_view start) : ArchiveReader(kind) {
  content_ = &content;
  unread_ = start;
  const auto supply = [](archive* /*handle*/, void* context, const void** bytes) -> la_ssize_t {
    auto& self = *static_cast<ArchiveReader*>(context);
    try {
      const std::string_view piece =
          self.unread_.empty() ? self.content_->next() : std::exchange(self.unread_, {});
      *bytes = piece.data();
      self.bytes_supplied_ += std::ssize(piece);
      return static_cast<la_ssize_t>(piece.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  };
  is_lost_ = archive_read_open(handle_.get(), this, nullptr, supply, nullptr) != ARCHIVE_OK;
  if (is_lost_) note_failure();
}

ArchiveReader::ArchiveReader(Kind kind, const std::string& path) : ArchiveReader(kind) {
  constexpr std::size_t block_bytes = 64 << 10;
  is_lost_ = archive_read_open_filename(handle_.get(), path.c_str(), block_bytes) != ARCHIVE_OK;
  if (is_lost_) note_failure();
}

void ArchiveReader::note_failure() {
  if (failure_) std::rethrow_exception(failure_);
  if (archive_errno(handle_.get()) == ENOMEM) throw std::bad_alloc();
  const char* cause = archive_error_string(handle_.get());
  damage_ = fmt::format("the {} {} cannot be read from here on: {}", title(kind_),
                        kind_ <= Kind::zip ? "archive" : "stream",
                        trim(cause != nullptr ? cause : "it is cut off or corrupt"));
}

std::optional<ArchiveReader::Entry> ArchiveReader::next_entry() {
  if (is_lost_) return std::nullopt;
  damage_.clear();
  // libarchive gives names in the locale's encoding, and the plain locale has none for most letters.
  const text::Utf8Locale utf8;
  archive_entry* entry = nullptr;
  const int result = archive_read_next_header(handle_.get(), &entry);
  is_lost_ = result != ARCHIVE_OK && result != ARCHIVE_WARN;
  if (result == ARCHIVE_EOF) {
    const la_int64_t after_last =
        archive_filter_bytes(handle_.get(), 0) - archive_read_header_position(handle_.get());
    if (kind_ == Kind::tar && after_last < la_int64_t{tar_block_bytes})
      damage_ = "the tar archive is cut off: it lacks its end mark";
  } else if (is_lost_) {
    note_failure();
  }
  if (is_lost_) return std::nullopt;

  const char* name = archive_entry_pathname(entry);
  const bool is_file = archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr;
  const bool has_size = archive_entry_size_is_set(entry) != 0 && archive_entry_size(entry) >= 0;
  return Entry{
      name != nullptr ? name : "?",
      is_file                                     ? Entry::Type::file
      : archive_entry_filetype(entry) == AE_IFDIR ? Entry::Type::folder
                                                  : Entry::Type::other,
      has_size ? std::optional(static_cast<std::uint64_t>(archive_entry_size(entry))) : std::nullopt};
}

// libarchive takes whatever does not start another stream for the end.
void ArchiveReader::check_for_leftovers() {
  if (archive_filter_bytes(handle_.get(), -1) == bytes_supplied_ && content_->next().empty()) return;
  damage_ = fmt::format("what follows the {} stream is cut off or corrupt", title(kind_));
}

std::size_t ArchiveReader::read(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size() && damage_.empty() && !is_lost_) {
    // A call that fails loses what it had copied, so none asks for much.
    constexpr std::size_t most_at_once = 16 << 10;
    const la_ssize_t count =
        archive_read_data(handle_.get(), &buffer[filled], std::min(buffer.size() - filled, most_at_once));
    if (count == 0) {
      if (kind_ > Kind::zip) check_for_leftovers();
      break;
    }
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
    } else {
      is_lost_ = count == ARCHIVE_FATAL;
      note_failure();
    }
  }
  return filled;
}

}  // namespace tapewatch

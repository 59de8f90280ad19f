#include "db/tape/tape_file.hpp"

#include <cerrno>
#include <cstring>
#include <memory>
#include <random>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

namespace tapewatch::tape {
namespace {

constexpr std::string_view opening_mark = "\x89tapewatch tape\n";
constexpr std::string_view closing_mark = "tapeend\n";
constexpr std::size_t opening_bytes = opening_mark.size() + 2;
constexpr std::size_t closing_bytes = sizeof(std::uint64_t) + closing_mark.size();
constexpr std::uint64_t max_content_bytes = std::uint64_t{1} << 30;
constexpr std::string_view draft_prefix = ".tapedraft-";

std::string last_system_error() { return std::generic_category().message(errno); }

struct stat status_of(const Descriptor& file, const std::string& path) {
  struct stat status {};
  if (file.number() < 0 || fstat(file.number(), &status) != 0)
    throw Error(path + ": cannot open: " + last_system_error());
  return status;
}

std::size_t zstd_result(std::size_t result) {
  if (ZSTD_isError(result) == 0) return result;
  if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
  throw Malformed(fmt::format("zstd says: {}", ZSTD_getErrorName(result)));
}

template <typename Context>
Context* allocated(Context* context) {
  if (context == nullptr) throw std::bad_alloc();
  return context;
}

std::string_view compress(std::span<const std::string_view> sections) {
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(
      allocated(ZSTD_createCCtx()), ZSTD_freeCCtx);
  thread_local std::string frame;
  std::size_t total = 0;
  for (const std::string_view section : sections) total += section.size();
  if (total > max_content_bytes) throw Error("a chunk of the tape would pass the limit of 1 GiB");
  frame.resize(std::max(frame.size(), ZSTD_compressBound(total) + 32 * sections.size()));

  ZSTD_CCtx_reset(context.get(), ZSTD_reset_session_and_parameters);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
  // In a column, a short match is chance, and costs more than the bytes that it stands for.
  if (sections.size() > 1) ZSTD_CCtx_setParameter(context.get(), ZSTD_c_minMatch, 7);
  ZSTD_CCtx_setPledgedSrcSize(context.get(), total);
  ZSTD_outBuffer out{frame.data(), frame.size(), 0};
  for (const std::string_view& section : sections) {
    ZSTD_inBuffer in{section.data(), section.size(), 0};
    const ZSTD_EndDirective ending = &section == &sections.back() ? ZSTD_e_end : ZSTD_e_flush;
    while (zstd_result(ZSTD_compressStream2(context.get(), &out, &in, ending)) != 0) {
    }
  }
  return {frame.data(), out.pos};
}

void decompress(std::string_view frame, std::string& content) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(
      allocated(ZSTD_createDCtx()), ZSTD_freeDCtx);
  // https://www.rfc-editor.org/rfc/rfc8878#section-3.1.1.1.1
  constexpr std::size_t descriptor_at = 4;
  constexpr unsigned has_checksum = 4;
  const unsigned long long size = ZSTD_getFrameContentSize(frame.data(), frame.size());
  require(size <= max_content_bytes && frame.starts_with("\x28\xb5\x2f\xfd") &&
              (static_cast<unsigned char>(frame[descriptor_at]) & has_checksum) != 0,
          "no chunk starts there");
  content.resize(size);
  zstd_result(ZSTD_decompressDCtx(context.get(), content.data(), size, frame.data(), frame.size()));
}

}  // namespace

bool starts_tape_file(std::string_view start) { return start.starts_with(opening_mark); }

bool is_tape_file(const std::string& path) {
  if (std::error_code absent; !std::filesystem::is_regular_file(path, absent)) return false;
  if (path.ends_with(extension_of(FileKind::part)) || path.ends_with(extension_of(FileKind::splice)))
    return true;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string start(opening_mark.size(), '\0');
  return pread(file.number(), start.data(), start.size(), 0) > 0 && starts_tape_file(start);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

TapeFile::TapeFile(const std::string& path, Hold hold) : path_(path) {
  const struct stat status = status_of(descriptor_.emplace(open(path.c_str(), O_RDONLY | O_CLOEXEC)), path);
  inode_ = status.st_ino;
  bytes_ = static_cast<std::uint64_t>(status.st_size);
  read_ends();
  rlimit most{};
  getrlimit(RLIMIT_NOFILE, &most);
  // A new descriptor has the lowest free number, which shows how many are in use.
  if (hold == Hold::if_few && static_cast<rlim_t>(descriptor_->number()) > most.rlim_cur / 2)
    descriptor_.reset();
}

void TapeFile::read_ends() {
  if (path_.ends_with(extension_of(FileKind::splice))) kind_ = FileKind::splice;

  std::string ends;
  read_bytes({0, opening_bytes}, ends);
  const auto kind = static_cast<FileKind>(ends[opening_mark.size()]);
  const unsigned format = static_cast<unsigned char>(ends.back());
  if (starts_tape_file(ends) && format > format_version) {
    throw Error(fmt::format("{}: written by a newer tapewatch (tape format {}; this one reads up to {})",
                            path_, format, format_version));
  }
  if (!starts_tape_file(ends) || format == 0 || (kind != FileKind::part && kind != FileKind::splice))
    refuse(0, "it does not start as a tape's file does");
  kind_ = kind;

  const std::uint64_t closing = bytes_ - closing_bytes;
  read_bytes({closing, closing_bytes}, ends);
  std::memcpy(&footer_.offset, ends.data(), sizeof footer_.offset);
  if (!ends.ends_with(closing_mark) || footer_.offset > closing)
    refuse(closing, "it is cut off, or its end is spoilt");
  footer_.bytes = closing - footer_.offset;
}

void TapeFile::refuse(std::uint64_t offset, std::string_view cause) const {
  throw DamagedTape(fmt::format("{}, byte {}: the tape is damaged: {}; {}", path_, offset, cause,
                                kind_ == FileKind::part
                                    ? "delete this part, and index its input again"
                                    : "delete this splice, and the next reader will make another"));
}

void TapeFile::read_bytes(Chunk chunk, std::string& bytes) const {
  if (chunk.offset > bytes_ || chunk.bytes > bytes_ - chunk.offset) refuse(bytes_, "it is cut off");
  std::optional<Descriptor> reopened;
  if (!descriptor_ &&
      status_of(reopened.emplace(open(path_.c_str(), O_RDONLY | O_CLOEXEC)), path_).st_ino != inode_)
    throw Error(path_ + ": the file was replaced while it was being read");
  const int number = (descriptor_ ? descriptor_ : reopened)->number();
  bytes.resize(chunk.bytes);
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pread(number, &bytes[done], bytes.size() - done, static_cast<off_t>(chunk.offset + done));
    if (count == 0) refuse(chunk.offset + done, "it is cut off");
    if (count < 0 && errno != EINTR) throw Error(path_ + ": cannot read: " + last_system_error());
    if (count > 0) done += static_cast<std::size_t>(count);
  }
}

void TapeFile::read(Chunk chunk, std::string& content) const {
  thread_local std::string frame;
  read_bytes(chunk, frame);
  decoding(chunk, [&] { decompress(frame, content); });
}

TapeDraft::TapeDraft(const std::filesystem::path& folder, FileKind kind) : folder_(folder) {
  std::random_device dice;
  hidden_path_ = folder / fmt::format("{}{:08x}{:08x}", draft_prefix, dice(), dice());
  int number = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  // Network file systems have no unnamed files.
  if (number < 0) number = open(hidden_path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
  if (number < 0) fail();
  descriptor_.emplace(number);
  flock(number, LOCK_EX);
  pending_.append(opening_mark).append({static_cast<char>(kind), static_cast<char>(format_version)});
}

TapeDraft::~TapeDraft() { unlink(hidden_path_.c_str()); }

void TapeDraft::fail() const {
  throw Error(folder_.string() + ": cannot write the tape: " + last_system_error());
}

Chunk TapeDraft::add(std::span<const std::string_view> sections) {
  const std::string_view frame = compress(sections);
  const std::lock_guard lock(mutex_);
  const Chunk chunk{written_ + pending_.size(), frame.size()};
  write(frame);
  return chunk;
}

void TapeDraft::write(std::string_view bytes) {
  pending_.append(bytes);
  if (pending_.size() >= std::size_t{1} << 20) write_pending();
}

void TapeDraft::write_pending() {
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t count = ::write(descriptor_->number(), rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
  }
  // The disk can work meanwhile, so that publishing need not wait for it.
  sync_file_range(descriptor_->number(), static_cast<off_t>(written_), 0, SYNC_FILE_RANGE_WRITE);
  written_ += pending_.size();
  pending_.clear();
}

std::string TapeDraft::publish(std::string_view footer, const std::string& name) {
  const std::uint64_t offset = add(footer).offset;
  write({reinterpret_cast<const char*>(&offset), sizeof offset});
  write(closing_mark);
  write_pending();
  if (fsync(descriptor_->number()) != 0) fail();

  std::string path = folder_ / name;
  const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_->number());
  const auto link_to = [&](const std::string& to) {
    return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, to.c_str(), AT_SYMLINK_FOLLOW) == 0;
  };
  if (exists(std::filesystem::path(hidden_path_)) || !link_to(path)) {
    link_to(hidden_path_);
    if (rename(hidden_path_.c_str(), path.c_str()) != 0) fail();
  }
  fsync(Descriptor(open(folder_.c_str(), O_RDONLY | O_CLOEXEC)).number());
  return path;
}

void prepare_folder(const std::filesystem::path& folder) {
  std::error_code fault;
  create_directories(folder, fault);
  if (fault) throw Error(folder.string() + ": cannot be used as a tape: " + fault.message());
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(folder)) {
    if (!entry.path().filename().native().starts_with(draft_prefix)) continue;
    // A draft is locked before it is written, and for as long as its writer lives.
    const Descriptor draft(open(entry.path().c_str(), O_WRONLY | O_CLOEXEC));
    if (entry.file_size(fault) > 0 && flock(draft.number(), LOCK_EX | LOCK_NB) == 0) remove(entry, fault);
  }
}

}  // namespace tapewatch::tape

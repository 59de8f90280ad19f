#include "decoders/input/archive.hpp"

#include <cassert>

#include <fmt/core.h>

#include "decoders/input/input_content.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {

Archive::Cursor::Cursor() = default;
Archive::Cursor::~Cursor() = default;

bool Archive::recognises(std::string_view start) {
  const std::optional<ArchiveReader::Kind> kind = ArchiveReader::kind_of(start);
  return kind == ArchiveReader::Kind::tar || kind == ArchiveReader::Kind::zip;
}

Archive::Archive(const InputContent& content)
    : place_(content.file().place()),
      kind_(ArchiveReader::kind_of(content.start()).value()),
      is_plain_file_(!place_.archive && !content.is_compressed()),
      depth_(place_.archive ? place_.archive->depth_ + 1 : 1),
      outermost_(place_.archive ? place_.archive->outermost_ : this),
      bytes_on_disk_(content.file().size()) {
  if (!content.file().can_reopen())
    throw Error(place_.path +
                ": an archive's members are read side by side, so it must be a file and not a pipe");
  if (depth_ > max_depth)
    throw Error(fmt::format("{}: archives are nested deeper than the limit of {}", place_.path, max_depth));
  list(*rewound());
}

std::unique_ptr<Archive::Cursor> Archive::rewound() const {
  auto cursor = std::make_unique<Cursor>();
  if (is_plain_file_) {
    cursor->reader = std::make_unique<ArchiveReader>(kind_, place_.path);
  } else {
    cursor->content = std::make_unique<InputContent>(place_);
    cursor->content->skip_digest(0);
    cursor->reader = std::make_unique<ArchiveReader>(kind_, *cursor->content, std::string_view());
  }
  return cursor;
}

void Archive::count_expansion(std::uint64_t bytes) {
  check_expansion(place_.path, bytes, bytes_on_disk());
  check_expansion(place_.path, outermost_->bytes_unpacked_ += bytes, bytes_on_disk());
}

void Archive::list(Cursor& cursor) {
  std::vector<char> unused;
  while (const std::optional<ArchiveReader::Entry> entry = cursor.reader->next_entry()) {
    if (members_.size() == Ledger::max_inputs)
      throw Error(fmt::format("{}: it has more than the limit of {} members", place_.path,
                              with_commas(Ledger::max_inputs)));
    using Type = ArchiveReader::Entry::Type;
    Member& member =
        members_.emplace_back(Member{entry->name, entry->type == Type::file, entry->size.value_or(0)});
    if (entry->type == Type::folder && !member.name.ends_with('/')) member.name += '/';
    count_expansion(member.size);
    if (entry->size) continue;
    unused.resize(InputFile::piece_bytes);
    while (const std::size_t count = cursor.reader->read(unused)) {
      member.size += count;
      count_expansion(count);
    }
  }
  damage_ = cursor.reader->damage();
  if (!cursor.content) return;
  // A compressor's checksum comes last.
  while (!cursor.content->next().empty()) {
  }
  if (!cursor.content->damage().empty()) damage_ = cursor.content->damage();
}

std::unique_ptr<Archive::Cursor> Archive::open(std::size_t member) {
  assert(member < members_.size());
  std::unique_ptr<Cursor> cursor = spare_ && spare_->next_member <= member ? std::move(spare_) : rewound();
  for (; cursor->next_member <= member; ++cursor->next_member) {
    const std::optional<ArchiveReader::Entry> entry = cursor->reader->next_entry();
    if (!entry || !members_[cursor->next_member].name.starts_with(entry->name))
      throw Error(place_.path + ": the file changed while it was being read");
  }
  return cursor;
}

void Archive::take_back(std::unique_ptr<Cursor> cursor) {
  const bool is_of_use = cursor->next_member < members_.size() && cursor->reader->damage().empty();
  spare_ = is_of_use ? std::move(cursor) : nullptr;
}

}  // namespace tapewatch

#include "replay/batch/state_file.hpp"

#include <cerrno>
#include <fstream>

#include <absl/strings/escaping.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "model/digest.hpp"
#include "model/error.hpp"

namespace tapewatch::batch {
namespace {

std::string escaped_line(const Fields& fields) {
  const auto escape = [](std::string* out, const std::string& field) { *out += absl::CEscape(field); };
  return absl::StrJoin(fields, "\t", escape) + '\n';
}

}  // namespace

void write_whole_file(const std::filesystem::path& file, std::string_view content) {
  const std::string draft = file.string() + ".new";
  std::ofstream out(draft, std::ios::binary);
  out << content;
  out.close();
  if (!out) throw Error(draft + ": cannot be written: " + std::generic_category().message(errno));
  std::filesystem::rename(draft, file);
}

void write_state(const std::filesystem::path& file, const std::vector<Fields>& lines) {
  std::string content;
  for (const Fields& fields : lines) content += escaped_line(fields);
  write_whole_file(file, content);
}

std::vector<Fields> read_state(const std::filesystem::path& file, std::size_t least_fields) {
  std::ifstream in(file, std::ios::binary);
  if (!in && errno != ENOENT)
    throw Error(file.string() + ": cannot be read: " + std::generic_category().message(errno));
  std::vector<Fields> lines;
  for (std::string line; std::getline(in, line);) {
    Fields fields = absl::StrSplit(line, '\t');
    bool whole = !in.eof() && fields.size() >= least_fields;
    for (std::string& field : fields) whole = whole && absl::CUnescape(std::string(field), &field);
    if (!whole) {
      throw Error(fmt::format("{}, line {}: the batch's state is damaged; delete this file", file.string(),
                              lines.size() + 1));
    }
    lines.push_back(std::move(fields));
  }
  return lines;
}

std::string fingerprint_of(const Fields& fields) { return sha256_hex(escaped_line(fields)).substr(0, 32); }

}  // namespace tapewatch::batch

#include "replay/batch/tape_store.hpp"

#include "db/tape/splice.hpp"
#include "replay/batch/state_file.hpp"

namespace tapewatch::batch {

std::optional<std::vector<std::string>> TapeStore::parts_of(const std::string& fingerprint) const {
  if (std::error_code absent; !exists(receipts() / fingerprint, absent)) return std::nullopt;
  std::vector<std::string> parts;
  for (const Fields& line : read_state(receipts() / fingerprint, 1)) {
    if (!std::filesystem::exists(parts.emplace_back(folder_ / line[0]))) return std::nullopt;
  }
  return parts;
}

void TapeStore::write_receipt(const std::string& fingerprint, const std::vector<IndexedInput>& inputs) const {
  std::vector<Fields> lines;
  lines.reserve(inputs.size());
  for (const IndexedInput& input : inputs)
    lines.push_back({WorkFolder::Path(input.part->file->path()).filename()});
  create_directories(receipts());
  write_state(receipts() / fingerprint, lines);
}

void TapeStore::keep_only(const std::vector<SurveyedFile>& files) const {
  if (files.empty() || !is_directory(receipts())) return void(remove_all(folder_));
  std::set<WorkFolder::Path> kept{receipts()};
  for (const SurveyedFile& file : files) {
    kept.insert(receipts() / file.fingerprint);
    for (const std::string& part : parts_of(file.fingerprint).value_or(Fields{})) kept.insert(part);
  }
  TapeFolder(folder_).remove_splices_if(
      [&](const std::string& /*its_path*/, const tape::SpliceFooter& splice) {
        return std::ranges::any_of(splice.inputs,
                                   [&](const auto& input) { return !kept.contains(folder_ / input.first); });
      });
  for (const WorkFolder::Path& folder : {folder_, receipts()}) {
    for (const WorkFolder::Path& path :
         std::vector<WorkFolder::Path>(std::filesystem::directory_iterator(folder), {})) {
      if (!kept.contains(path) && path.extension() != extension_of(tape::FileKind::splice)) remove(path);
    }
  }
}

}  // namespace tapewatch::batch

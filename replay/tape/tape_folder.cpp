#include "replay/tape/tape_folder.hpp"

#include <random>

#include <fmt/core.h>

namespace tapewatch {

TapeFolder::TapeFolder(const std::string& path) : path_(path) {
  if (path.empty()) throw UsageError("--tape is empty");
  tape::prepare_folder(path_);
}

std::shared_ptr<const tape::TapeFile> TapeFolder::publish(tape::TapeDraft& draft, std::string_view footer,
                                                          const std::string& name) const {
  if (!is_temporary_) {
    using Hold = tape::TapeFile::Hold;
    // A splice is removed once another outgrows it.
    return std::make_shared<tape::TapeFile>(
        draft.publish(footer, name),
        name.ends_with(extension_of(tape::FileKind::part)) ? Hold::if_few : Hold::always);
  }
  std::random_device dice;
  const std::string path = draft.publish(footer, fmt::format("tapewatch-{:08x}{:08x}", dice(), dice()));
  auto file = std::make_shared<tape::TapeFile>(path);
  std::filesystem::remove(path);
  return file;
}

std::vector<std::string> TapeFolder::files(tape::FileKind kind, std::string_view prefix) const {
  std::vector<std::string> paths;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(path_)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix) && name.ends_with(extension_of(kind)) && !name.starts_with('.'))
      paths.push_back(entry.path());
  }
  return paths;
}

void TapeFolder::remove_splices_if(
    const std::function<bool(const std::string&, const tape::SpliceFooter&)>& is_spent) const {
  for (const std::string& path : files(tape::FileKind::splice)) {
    try {
      const tape::TapeFile splice(path);
      if (std::error_code stays; is_spent(path, splice.read(splice.footer(), tape::unpack_splice_footer)))
        std::filesystem::remove(path, stays);
    } catch (const Error&) {
      continue;
    }
  }
}

}  // namespace tapewatch

#pragma once

#include <functional>

#include "db/tape/splice.hpp"

namespace tapewatch {

/// Where new files of a tape go.
class TapeFolder {
 public:
  /// Creates it if need be.
  explicit TapeFolder(const std::string& path);
  /// What is written there has no name by the time that it is returned, and goes when it is closed.
  static TapeFolder temporary() { return {}; }

  const std::filesystem::path& path() const { return path_; }
  bool is_temporary() const { return is_temporary_; }

  std::shared_ptr<const tape::TapeFile> publish(tape::TapeDraft& draft, std::string_view footer,
                                                const std::string& name) const;

  /// The paths of those whose names start so.
  std::vector<std::string> files(tape::FileKind kind, std::string_view prefix = {}) const;
  /// One that cannot be read stays, for a reader to name.
  void remove_splices_if(
      const std::function<bool(const std::string& path, const tape::SpliceFooter&)>& is_spent) const;

 private:
  TapeFolder() : path_(std::filesystem::temp_directory_path()), is_temporary_(true) {}

  std::filesystem::path path_;
  bool is_temporary_ = false;
};

}  // namespace tapewatch

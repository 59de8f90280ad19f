#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tapewatch::test {

/// A fresh folder, removed with its contents at the end of the scope.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ / name; }

  /// Writes a file and returns its path.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

/// "01 ff" as two bytes. White space is ignored.
std::string from_hex(std::string_view hex);

/// A file under the folder of third-party data that TAPEWATCH_TEST_DATA names. That data is not
/// distributed with the project: without it, this prints that the test is skipped.
std::optional<std::string> reference_data(std::string_view name);

}  // namespace tapewatch::test

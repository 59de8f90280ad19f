#include "decoders/input/input_list.hpp"

#include <algorithm>
#include <filesystem>
#include <set>
#include <tuple>

#include "decoders/input/input_file.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

namespace fs = std::filesystem;

void list_folder(const fs::path& folder, std::set<fs::path>& visited, std::vector<ListedInput>& inputs) {
  if (!visited.insert(fs::canonical(folder)).second) return;
  std::vector<fs::directory_entry> entries(fs::directory_iterator(folder), {});
  std::sort(entries.begin(), entries.end());
  for (const fs::directory_entry& entry : entries) {
    if (entry.path().filename().native().starts_with('.')) continue;
    if (entry.is_directory()) {
      list_folder(entry.path(), visited, inputs);
    } else if (entry.is_regular_file() || !entry.exists()) {
      // A dangling link may stand for a lost capture, so file_size() is left to refuse it.
      inputs.push_back({entry.path(), entry.file_size(), true});
    }
  }
}

void list_argument(const std::string& path, std::vector<ListedInput>& inputs) {
  if (path == standard_input_path) return inputs.push_back({path});
  const fs::file_status status = fs::status(path);
  if (!fs::exists(status)) throw Error(path + ": no such file or folder");
  if (!fs::is_directory(status))
    return inputs.push_back({path, fs::is_regular_file(status) ? fs::file_size(path) : 0});
  std::set<fs::path> visited;
  const std::size_t before = inputs.size();
  list_folder(path, visited, inputs);
  if (inputs.size() == before) throw Error(path + ": the folder holds no files");
}

}  // namespace

std::vector<ListedInput> list_inputs(const std::vector<std::string>& arguments) {
  std::vector<ListedInput> inputs;
  try {
    for (const std::string& path : arguments) list_argument(path, inputs);
  } catch (const fs::filesystem_error& error) {
    throw Error(error.path1().string() + ": " + error.code().message());
  }
  std::sort(inputs.begin(), inputs.end(), [](const ListedInput& a, const ListedInput& b) {
    return std::tie(a.path, a.found_in_folder) < std::tie(b.path, b.found_in_folder);
  });

  std::set<fs::path> seen;
  std::vector<ListedInput> distinct;
  for (ListedInput& input : inputs) {
    std::error_code no_real_path;
    const fs::path real = fs::canonical(input.path, no_real_path);
    if (seen.insert(no_real_path ? fs::path(input.path) : real).second) distinct.push_back(std::move(input));
  }
  return distinct;
}

}  // namespace tapewatch

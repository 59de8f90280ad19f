#pragma once

#include <cstdlib>

#include <sys/wait.h>

#include "replay/batch/process.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::test {

/// Runs the built program, since a batch starts copies of itself. It works in a folder whose name would
/// break a careless script.
class BatchBench {
 public:
  explicit BatchBench(const std::string& name = "it's \"$HOME\" 100%j\n`id`") : home_(folder_.path() / name) {
    create_directories(home_);
  }

  /// Returns the exit status.
  int run(const batch::CommandLine& arguments) {
    const char* program = std::getenv("TAPEWATCH");
    if (program == nullptr) throw std::runtime_error("TAPEWATCH must name the program; ctest sets it");
    const int status = std::system(("cd " + batch::shell_words({home_}) + " && " +
                                    batch::shell_words({std::filesystem::absolute(program)}) + " " +
                                    batch::shell_words(arguments) + " >../out 2>../err")
                                       .c_str());
    out = read_file(folder_ / "out");
    err = read_file(folder_ / "err");
    UNSCOPED_INFO(out << err);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  /// A batch of the folder `in`, with its table as CSV.
  int batch(batch::CommandLine more = {}) {
    more.insert(more.begin(), {"batch", "in", "--format", "csv"});
    return run(more);
  }

  /// The first and last cells of each row of that table.
  Rows results() const {
    Rows found;
    for (std::size_t start = out.find('\n') + 1; start < out.size(); start = out.find('\n', start) + 1) {
      const std::string line = out.substr(start, out.find_first_of("\r\n", start) - start);
      const std::size_t last = line.ends_with('"') ? line.find('"') : line.rfind(',');
      found.push_back(line.substr(0, line.find(',')) + " " +
                      line.substr(last + 1, line.rfind('"') - last - 1));
    }
    return found;
  }

  std::filesystem::path path(const std::string& name) const { return home_ / name; }
  void write(const std::string& name, const std::string& content) const {
    folder_.write(path(name).native(), content);
  }
  Rows query(const std::string& sql, const std::string& database = "tapewatch.db") const {
    return rows(path(database), sql);
  }

  std::string out;
  std::string err;

 private:
  TempFolder folder_;
  std::filesystem::path home_;
};

/// An event file with one order on each of these days of March 2023.
inline std::string orders_on(const std::vector<std::string>& days, const std::string& id = "1") {
  std::string text = "time,type,instrument,id,member,side,size,price\n";
  for (const std::string& day : days)
    text.append("2023-03-")
        .append(day)
        .append("T10:00:00,order,XYZ230421C00050000,")
        .append(id)
        .append(",BD1,buy,1,1.00\n");
  return text;
}

}  // namespace tapewatch::test

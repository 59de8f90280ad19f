#include "replay/batch/request.hpp"

#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/batch/state_file.hpp"

namespace tapewatch::batch {

WorkFolder default_work_folder(const Request& request) {
  const std::string apart =
      request.label == main_label ? "" : "-" + fingerprint_of({request.label}).substr(0, 8);
  return WorkFolder(request.database + ".batch" + apart);
}

void save_request(const Request& request, const WorkFolder& work) {
  std::vector<Fields> lines{{"folder", std::filesystem::current_path()},
                            {"shards", std::to_string(request.shards)},
                            {"db", request.database},
                            {"label", request.label}};
  if (request.from) lines.push_back({"from", format_date(*request.from)});
  if (request.to) lines.push_back({"to", format_date(*request.to)});
  if (request.tape) lines.push_back({"tape", *request.tape});
  if (request.config) lines.push_back({"config", *request.config});
  if (request.other_runs == EarlierRuns::supersede) lines.push_back({"replace", "yes"});
  for (const std::string& each : request.overrides) lines.push_back({"set", each});
  for (const std::string& each : request.inputs) lines.push_back({"input", each});
  write_state(work.request(), lines);
}

Request resume_request(const WorkFolder& work) {
  Request request;
  for (const Fields& line : read_state(work.request(), 2)) {
    const std::string& key = line[0];
    const std::string& value = line[1];
    if (key == "folder") std::filesystem::current_path(value);
    if (key == "shards") request.shards = static_cast<int>(parse_integer(value).value_or(0));
    if (key == "db") request.database = value;
    if (key == "label") request.label = value;
    if (key == "from") request.from = parse_date(value);
    if (key == "to") request.to = parse_date(value);
    if (key == "tape") request.tape = value;
    if (key == "config") request.config = value;
    if (key == "replace") request.other_runs = EarlierRuns::supersede;
    if (key == "set") request.overrides.push_back(value);
    if (key == "input") request.inputs.push_back(value);
  }
  if (request.inputs.empty() || request.shards < 1)
    throw Error(work.root().string() + ": no batch has been started in this work folder");
  return request;
}

}  // namespace tapewatch::batch

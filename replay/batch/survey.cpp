#include "replay/batch/survey.hpp"

#include <algorithm>

#include "decoders/input/input_list.hpp"
#include "model/error.hpp"
#include "replay/batch/state_file.hpp"
#include "replay/input_set.hpp"

namespace tapewatch::batch {
namespace {

namespace fs = std::filesystem;
using DatesByFingerprint = std::map<std::string, FileDates>;

void write_dates(const fs::path& file, const DatesByFingerprint& files) {
  std::vector<Fields> lines;
  for (const auto& [fingerprint, found] : files) {
    Fields& line = lines.emplace_back(Fields{fingerprint, std::string(name(found.kind)), found.cause});
    for (const Date date : found.dates) line.push_back(format_date(date));
  }
  write_state(file, lines);
}

void read_dates(const fs::path& file, DatesByFingerprint& files) {
  constexpr std::size_t first_date = 3;
  for (const Fields& line : read_state(file, first_date)) {
    const std::optional<FileKind> kind = from_name<FileKind>(line[1]);
    if (!kind) continue;
    FileDates& found = files[line[0]];
    found.kind = *kind;
    found.cause = line[2];
    for (std::size_t i = first_date; i < line.size(); ++i) found.dates.insert(parse_date(line[i]));
  }
}

DatesByFingerprint dates_found_by_tasks(const WorkFolder& work) {
  DatesByFingerprint files;
  if (!is_directory(work.root())) return files;
  for (const fs::directory_entry& entry : fs::directory_iterator(work.root())) {
    if (entry.is_directory()) read_dates(WorkFolder::dates_found(entry), files);
  }
  return files;
}

bool is_output(const std::string& real_path, const WorkFolder& work, const std::string& database) {
  constexpr auto endings = names("", "-wal", "-shm", "-journal");
  return real_path.starts_with(work.root().native() + '/') ||
         (real_path.starts_with(database) &&
          std::ranges::count(endings, real_path.substr(database.size())) > 0);
}

SurveyedFile identify(const ListedInput& listed, const Settings& settings) {
  if (!fs::is_regular_file(listed.path))
    throw Error(listed.path + ": a batch reads its inputs several times, so they must be files or folders");
  SurveyedFile file;
  file.path = listed.path;
  file.real_path = fs::canonical(listed.path);
  file.bytes = listed.size;
  const auto written = std::chrono::file_clock::to_sys(fs::last_write_time(listed.path));
  Fields facts{file.real_path, std::to_string(file.bytes), std::to_string(epoch_ns(written)),
               std::to_string(clock_offset_of(file.path, settings.input).count())};
  if (!settings.input.filter.empty()) facts.push_back(settings.input.filter);
  file.fingerprint = fingerprint_of(facts);
  return file;
}

}  // namespace

Survey::Survey(WorkFolder work, Glance glance) : work_(std::move(work)), glance_(glance) {
  if (is_directory(work_.root())) read_dates(work_.survey(), known_);
}

std::vector<SurveyedFile> Survey::take(const Request& request, const Settings& settings) {
  for (auto& [fingerprint, found] : dates_found_by_tasks(work_)) {
    known_[fingerprint].kind = found.kind;
    known_[fingerprint].dates.merge(found.dates);
  }
  const auto is_enough = [&](FileKind kind) {
    // A later release may read what an earlier one took for foreign.
    return kind != FileKind::unreadable && kind != FileKind::foreign &&
           (kind != FileKind::dated_by_start || glance_ != Glance::whole());
  };

  const std::string database = fs::weakly_canonical(fs::absolute(request.database));
  const std::string tape =
      request.tape ? fs::weakly_canonical(fs::absolute(*request.tape) / "part").parent_path() : "";
  std::vector<SurveyedFile> files;
  DatesByFingerprint present;
  for (const ListedInput& listed : list_inputs(request.inputs)) {
    const std::string real_path = fs::weakly_canonical(fs::absolute(listed.path));
    if (is_output(real_path, work_, database) || (!tape.empty() && real_path.starts_with(tape + '/')))
      continue;
    SurveyedFile& file = files.emplace_back(identify(listed, settings));
    const auto known = known_.find(file.fingerprint);
    FileDates& dates = file;
    dates = known != known_.end() && is_enough(known->second.kind) ? known->second
                                                                   : find_dates(file.path, settings, glance_);
    present[file.fingerprint] = dates;
    if (dates.kind == FileKind::foreign && !listed.found_in_folder && listed.size > 0)
      throw Error(dates.cause);
  }
  known_ = std::move(present);
  return files;
}

void Survey::save() const { write_dates(work_.survey(), known_); }

void save_dates_found(const WorkFolder& work, Date date, const std::map<std::string, std::set<Date>>& dates) {
  DatesByFingerprint files;
  for (const auto& [fingerprint, found] : dates) files[fingerprint].dates = found;
  write_dates(WorkFolder::dates_found(work.day(date)), files);
}

}  // namespace tapewatch::batch

#include "replay/tape/tape.hpp"

#include <algorithm>
#include <set>

#include <absl/cleanup/cleanup.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "model/digest.hpp"
#include "model/version.hpp"
#include "replay/tape/quote_restorer.hpp"
#include "replay/tape/splicer.hpp"

namespace tapewatch {
namespace {

/// Every setting that bears on decoding. A new one in either section fails to compile until it is considered.
std::string digest_of_terms(const Settings& settings, std::optional<Date> only) {
  const auto& [reorder, link, complete_flow, offsets, pairs, complete_routes, silence, skew, filter] =
      settings.input;
  const auto& [debit_is_positive, agency_first, legs_as_agency, venues, routed_fills] = settings.fix;
  std::string terms;
  const auto add = [&](const auto&... values) { (tape::pack(terms, values), ...); };
  add(only, settings.venue, reorder, link, offsets, pairs, filter);
  add(debit_is_positive, agency_first, legs_as_agency, venues, routed_fills);
  return sha256_hex(terms);
}

/// Nothing if another program has just removed it.
std::optional<tape::SpliceFooter> read_splice_footer(const std::string& path) {
  try {
    const tape::TapeFile file(path);
    return file.read(file.footer(), tape::unpack_splice_footer);
  } catch (const Error&) {
    if (std::filesystem::exists(path)) throw;
    return std::nullopt;
  }
}

/// A tape that has lost a part must not pass for one that never had it.
void require_parts_of(const std::string& splice_path, const tape::Parts& parts) {
  const std::optional<tape::SpliceFooter> footer = read_splice_footer(splice_path);
  if (!footer) return;
  std::set<std::string> present;
  for (const auto& part : parts) present.insert(part_name(part->footer));
  for (const auto& [name, path] : footer->inputs) {
    if (present.contains(name)) continue;
    throw tape::DamagedTape(
        fmt::format("{}: the tape is damaged: its part for {} is missing; index that file again, or "
                    "delete this splice to read the tape without it",
                    splice_path, path));
  }
}

}  // namespace

std::optional<Tape> Tape::open(const MergeOptions& options, const std::optional<std::string>& folder,
                               const Settings& settings, const Ledger& ledger) {
  std::vector<ListedInput> others;
  std::vector<std::string> tape_files;
  for (ListedInput& listed : list_inputs(options.inputs))
    tape::is_tape_file(listed.path) ? tape_files.push_back(listed.path) : others.push_back(std::move(listed));
  if (tape_files.empty() && !folder) return std::nullopt;

  Tape opened(options);
  std::vector<std::string> splices;
  for (const std::string& path : tape_files) {
    const bool is_named_a_splice = path.ends_with(extension_of(tape::FileKind::splice));
    auto file =
        is_named_a_splice ? nullptr : std::make_shared<tape::TapeFile>(path, tape::TapeFile::Hold::if_few);
    if (!file || file->kind() == tape::FileKind::splice) {
      splices.push_back(path);
    } else {
      require_same_filter(*opened.parts_.emplace_back(std::make_shared<tape::Part>(std::move(file))),
                          settings.input);
    }
  }
  if (folder || !others.empty())
    opened.indexed_ = index_files(others, folder ? TapeFolder(*folder) : TapeFolder::temporary(), options,
                                  settings.input, ledger);
  for (const IndexedInput& input : opened.indexed_) opened.parts_.push_back(input.part);
  for (const std::string& splice : splices) require_parts_of(splice, opened.parts_);
  if (opened.parts_.empty())
    throw Error("no capture, FIX log, event file or vendor's file is among the inputs");
  opened.sort_parts(ledger);
  return opened;
}

void Tape::sort_parts(const Ledger& ledger) {
  std::ranges::sort(parts_, {}, [](const auto& part) {
    return std::tie(part->footer.outer_path, part->footer.member, part->footer.sha256,
                    part->footer.real_path);
  });
  std::set<std::string> names;
  std::erase_if(parts_, [&](const auto& part) { return !names.insert(part_name(part->footer)).second; });

  std::set<std::filesystem::path> folders;
  std::map<std::string_view, std::string_view> by_path;
  for (const auto& part : parts_) {
    std::error_code is_temporary;
    folders.insert(std::filesystem::canonical(part->file->path(), is_temporary).parent_path());
    const auto [other, is_new] = by_path.try_emplace(part->footer.path, part->file->path());
    if (is_new || part->footer.path == "-") continue;
    ledger.warn(
        fmt::format("{}: two different files were indexed under this path, as {} and {}, and both are read",
                    part->footer.path, other->second, part->file->path()));
  }
  if (folders.size() == 1) place_ = *folders.begin();
}

void Tape::merge(const Settings& settings, Ledger& ledger, FeedSink& sink) const {
  QuoteRestorer restorer(parts_, ledger, sink);
  merge_inputs(merge_of(parts_, options_), settings, ledger, restorer);
}

std::shared_ptr<const tape::TapeFile> Tape::find_or_make_splice(const Settings& settings,
                                                                std::optional<Date> only) const {
  tape::SpliceFooter footer{digest_of_terms(settings, only)};
  Sha256 all;
  all.update(fmt::format("{} {} {}", version(), source_commit(), footer.terms_digest));
  for (const auto& part : parts_) {
    all.update(part->footer_digest);
    footer.inputs.emplace_back(part_name(part->footer), part->footer.path);
  }
  const std::string name = all.finish().substr(0, 32).append(extension_of(tape::FileKind::splice));
  const std::string path = std::filesystem::path(place_) / name;
  const auto is_there = [&] { return !place_.empty() && std::filesystem::exists(path); };
  if (is_there()) return std::make_shared<tape::TapeFile>(path);

  const TapeFolder folder = access(place_.c_str(), W_OK) == 0 ? TapeFolder(place_) : TapeFolder::temporary();
  // Shards that start together wait for one of them to make it. Without locks each makes its own.
  const std::string lock_path = folder.path() / (".making-" + name);
  const tape::Descriptor lock(
      folder.is_temporary() ? -1 : ::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  flock(lock.number(), LOCK_EX);
  const absl::Cleanup unlock = [&] { unlink(lock_path.c_str()); };
  if (is_there()) return std::make_shared<tape::TapeFile>(path);

  tape::TapeDraft draft(folder.path(), tape::FileKind::splice);
  footer.contents = draft.add(pack_contents(splice_parts(parts_, options_, settings, only, draft)));
  auto file = folder.publish(draft, pack_footer(footer), name);
  if (folder.is_temporary()) return file;
  // Those of the same terms that hold nothing which the new one lacks are outgrown.
  const std::set inputs(footer.inputs.begin(), footer.inputs.end());
  folder.remove_splices_if([&](const std::string& other_path, const tape::SpliceFooter& other) {
    return other_path != file->path() && other.terms_digest == footer.terms_digest &&
           std::ranges::all_of(other.inputs, [&](const auto& input) { return inputs.contains(input); });
  });
  return file;
}

tape::Splice Tape::splice(const Settings& settings, std::optional<Date> only, Ledger& ledger) const {
  tape::Splice splice(parts_, find_or_make_splice(settings, only));
  for (const InputAccount& account : splice.contents.inputs) {
    const InputId input = ledger.add_input(account.path);
    ledger.input(input) = account;
    for (const Date date : splice.contents.dates[input]) ledger.note_date(input, date);
  }
  for (const std::string& warning : splice.contents.warnings) ledger.warn(warning);
  return splice;
}

void merge_inputs_or_tapes(const MergeOptions& options, const Settings& settings, Ledger& ledger,
                           FeedSink& sink) {
  const std::optional<Tape> tape = Tape::open(options, std::nullopt, settings, ledger);
  tape ? tape->merge(settings, ledger, sink) : merge_inputs(options, settings, ledger, sink);
}

}  // namespace tapewatch

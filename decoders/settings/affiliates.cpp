#include "decoders/settings/affiliates.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/settings/small_file.hpp"
#include "decoders/text/csv.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::settings {
namespace {

constexpr std::size_t max_affiliates_bytes = 16 << 20;

bool is_comment(const text::CsvRow& row) {
  return row.cells[0].starts_with(row.cells.size() == 1 ? "#" : "# ");
}

class AffiliateRows {
 public:
  explicit AffiliateRows(const text::CsvHeader& header)
      : header_(header), member_cell_(*header.find("member")), group_cell_(*header.find("group")) {}

  void add(text::CsvRow& row) {
    if (row.is_blank() || is_comment(row) || std::ranges::equal(row.cells, header_.headings)) return;
    row.check_width(header_.headings.size());
    row.cells.resize(header_.headings.size());
    const std::string member(row.cells[member_cell_]);
    const std::string spelling(row.cells[group_cell_]);
    if (member.empty()) throw Malformed("the member is missing");
    if (printable(member + spelling) != member + spelling)
      throw Malformed("a name holds a line break or a control character");
    if (spelling.empty()) throw Malformed(fmt::format("member {} has no group", in_quotes(member)));

    const std::string& group =
        first_spellings_.try_emplace(text::comparable_name(spelling), spelling).first->second;
    const std::string& listed = groups_.try_emplace(to_upper(member), group).first->second;
    if (listed != group) {
      throw Malformed(fmt::format("member {} is in both {} and {}", in_quotes(member), in_quotes(listed),
                                  in_quotes(group)));
    }
  }

  const std::map<std::string, std::string>& groups() const { return groups_; }

 private:
  const text::CsvHeader& header_;
  std::size_t member_cell_;
  std::size_t group_cell_;
  /// "North" and "NORTH" are one group.
  std::map<std::wstring, std::string> first_spellings_;
  std::map<std::string, std::string> groups_;
};

}  // namespace

std::map<std::string, std::string> read_affiliates(const std::string& path) {
  const std::string content = read_small_file(path, max_affiliates_bytes);
  text::StringStream stream(content);
  text::TextWindow window(stream);
  const auto header = text::find_csv_header(window.ahead(), {"member", "group"});
  if (!header) throw UsageError(printable(path) + ": an affiliates file needs the header member,group");
  while (window.line() <= header->line && !window.ahead().empty()) window.skip_line();

  AffiliateRows rows(*header);
  for (text::CsvRow row; !window.ahead().empty();) {
    const std::uint64_t line = window.line();
    try {
      text::read_csv_row(window, header->delimiter, row);
      rows.add(row);
    } catch (const Malformed& fault) {
      throw UsageError(fmt::format("{}, line {}: {}", printable(path), line, fault.what()));
    }
  }
  return rows.groups();
}

}  // namespace tapewatch::settings

#include "viewer/pages/glossary_page.hpp"

#include <absl/strings/str_split.h>

#include "model/text.hpp"
#include "viewer/assets/assets.hpp"

namespace tapewatch::viewer {
namespace {

std::vector<std::string> split_glossary(std::string_view text, const char* separator) {
  return absl::StrSplit(std::string(text), separator);
}

Markup glossary_section(std::string_view text) {
  const std::vector<std::string> lines = split_glossary(text, "\n");
  Table terms({{"Term", "tight"}, {"Meaning"}});
  for (const std::string& line : lines) {
    if (!line.starts_with("| ") || line.starts_with("| Term |")) continue;
    const std::vector<std::string> cells = split_glossary(line, "|");
    terms.add(Tag("b")(trim(cells.at(1))), Markup(trim(cells.at(2))));
  }
  return section(lines.front(), terms.or_else());
}

}  // namespace

Article glossary_page() {
  const std::vector<std::string> parts = split_glossary(glossary_text(), "\n## ");
  Markup sections;
  for (std::size_t part = 1; part < parts.size(); ++part) sections += glossary_section(parts[part]);
  return {"Glossary", Tag("article")(page_heading("Terms and rules", "Glossary"), sections)};
}

}  // namespace tapewatch::viewer

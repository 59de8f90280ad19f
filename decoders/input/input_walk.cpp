#include "decoders/input/input_walk.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "decoders/text/words.hpp"

namespace tapewatch {
namespace {

bool is_hidden_member(std::string_view name) {
  return std::ranges::any_of(text::words_of(name, "/"), [](std::string_view part) {
    return part.starts_with('.') && part != "." && part != "..";
  });
}

void walk_place(const InputPlace& place, bool was_named, const InputVisitor& visitor) {
  auto content = std::make_unique<InputContent>(place);
  if (!Archive::recognises(content->start())) return visitor.on_input(content, was_named);

  const auto archive = std::make_shared<Archive>(*content);
  const std::vector<Archive::Member>& members = archive->members();
  if (std::ranges::any_of(members, [](const Archive::Member& each) {
        return each.name == "[Content_Types].xml" || each.name == "META-INF/manifest.xml";
      }))
    return visitor.on_left_out(place.path, "a workbook or document is not read; save its sheet as CSV",
                               was_named);

  std::map<std::string_view, unsigned> uses;
  for (std::size_t number = 0; number < members.size(); ++number) {
    std::string_view name = members[number].name;
    if (name.ends_with('/') || is_hidden_member(name)) continue;
    while (name.starts_with("./") || name.starts_with('/')) name.remove_prefix(name.find('/') + 1);
    std::string path = fmt::format("{}{}{}", place.path, member_separator, name);
    if (const unsigned use = ++uses[name]; use > 1) path += fmt::format(" ({})", use);
    if (members[number].is_file) {
      walk_place({std::move(path), archive, number}, false, visitor);
    } else {
      visitor.on_left_out(path, "it is a link or a device", false);
    }
  }
  if (!archive->damage().empty()) return visitor.on_damaged_archive(*content, *archive);
  if (uses.empty()) visitor.on_left_out(place.path, "the archive holds no files", was_named);
}

}  // namespace

void walk_inputs(const ListedInput& file, const InputVisitor& visitor) {
  walk_place({file.path}, !file.found_in_folder, visitor);
}

}  // namespace tapewatch

#pragma once

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"
#include "viewer/web/site.hpp"

// Uses the viewer as a browser would, without a socket.

namespace tapewatch::test {

using Texts = std::vector<std::string>;

/// Whatever stands between each `open` and the `close` after it.
inline Texts all_between(const std::string& text, const std::string& open, const std::string& close) {
  Texts found;
  for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
    at += open.size();
    found.push_back(text.substr(at, text.find(close, at) - at));
  }
  return found;
}

/// What a reader sees: no tags, and a | after each cell.
inline std::string visible_text(const std::string& html) {
  std::string text;
  bool in_tag = false;
  for (const char c : absl::StrReplaceAll(html, {{"</td>", "|"}, {"</dt>", "|"}, {"</dd>", "|"}})) {
    if (c == '<' || c == '>') {
      in_tag = c == '<';
    } else if (!in_tag) {
      text += c;
    }
  }
  return absl::StrReplaceAll(
      text, {{"&lt;", "<"}, {"&gt;", ">"}, {"&quot;", "\""}, {"&#39;", "'"}, {"&amp;", "&"}});
}

inline Texts links_in(const std::string& html) {
  Texts links = all_between(html, " href=\"", "\"");
  for (std::string& link : links) link = visible_text(link);
  return links;
}

inline std::string percent_decoded(std::string text) {
  for (std::size_t at = text.find('%'); at != std::string::npos; at = text.find('%', at + 1)) {
    text.replace(at, 3, from_hex(text.substr(at + 1, 2)));
  }
  return text;
}

class Visitor {
 public:
  explicit Visitor(const std::vector<SampleRun>& runs) {
    open_or_create_database(path);
    for (const SampleRun& run : runs) run.store(path);
  }

  viewer::Response get(const std::string& url) const {
    return site_.respond(request(viewer::Method::get, url, {}));
  }
  viewer::Response post(const std::string& url, const viewer::Parameters& form) const {
    return site_.respond(request(viewer::Method::post, url, form));
  }

  std::string read(const std::string& url) const { return visible_text(get(url).body); }

  /// Where this key leads from the page. Empty if nowhere.
  std::string press(const std::string& url, const std::string& key) const {
    for (const std::string& link : all_between(get(url).body, "<a ", ">")) {
      if (link.ends_with("data-key=\"" + key + "\"")) return links_in(" " + link).at(0);
    }
    return "";
  }

  const TempFolder folder;
  const std::string path = folder / "results.db";

 private:
  static viewer::Request request(viewer::Method method, const std::string& url,
                                 const viewer::Parameters& form) {
    const Texts parts = absl::StrSplit(url, absl::ByAnyChar("?&"));
    viewer::Request request{.method = method, .path = parts.front(), .form = form};
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const std::pair<std::string, std::string> field = absl::StrSplit(parts[i], '=');
      request.parameters[field.first] = percent_decoded(field.second);
    }
    return request;
  }

  viewer::Site site_{path, "analyst"};
};

}  // namespace tapewatch::test

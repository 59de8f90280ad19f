#pragma once

#include <optional>
#include <string>
#include <vector>

#include "viewer/pages/queue_view.hpp"

// HTTP as the viewer sees it, apart from the library that speaks it.

namespace tapewatch::viewer {

enum class Method : std::uint8_t { get, post };

struct Request {
  Method method = Method::get;
  std::string path;
  /// The query string's, without the token.
  Parameters parameters;
  /// The fields of a form that was posted.
  Parameters form;
  std::string token;
  std::string host;
  std::optional<std::string> origin;
  std::string cookies;
};

enum class Status : int {
  ok = 200,
  see_other = 303,
  bad_request = 400,
  forbidden = 403,
  not_found = 404,
  failed = 500
};

struct Response {
  Status status = Status::ok;
  std::string body;
  std::string content_type = "text/html; charset=utf-8";
  std::vector<std::pair<std::string, std::string>> headers;
};

}  // namespace tapewatch::viewer

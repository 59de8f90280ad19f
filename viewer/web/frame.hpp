#pragma once

#include "viewer/pages/links.hpp"
#include "viewer/web/message.hpp"

namespace tapewatch::viewer {

/// A served page: the navigation for this label, the page's own buttons, and the article.
Response framed(const std::string& label, const Markup& buttons, const Article& article,
                Status status = Status::ok);

/// Says what went wrong, and nothing else.
Response problem_page(Status status, std::string_view message);

Response redirect(const Url& url);

Response download(std::string body, std::string content_type, Literal file_name);

}  // namespace tapewatch::viewer

#include "viewer/web/frame.hpp"

#include <fmt/core.h>

#include "model/version.hpp"
#include "viewer/html/document.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

Markup site_header(const std::string& label) {
  const Markup search = Tag("input")
                            .set("name", "id")
                            .set("type", "search")
                            .set("required", "")
                            .set("data-key", "/")
                            .set("aria-label", "Find")
                            .set("placeholder", "Find an alert, order, auction, member or series")();
  return Tag("header")(
      Tag("b")("tapewatch"), Tag("a").to(Links(label).url(routes::queue)).set("data-key", "q")("Queue"),
      Tag("a").to(Url(routes::days)).set("data-key", "d")("Days and runs"),
      Tag("a").to(Url(routes::glossary))("Glossary"),
      Tag("form").to(Url(routes::find))(
          search, Tag("input").set("type", "hidden").set("name", "label").set("value", label)()));
}

Markup site_footer() {
  const auto key = [](std::string_view name, std::string_view does) {
    return join(Tag("kbd")(name), " ", does);
  };
  return Tag("footer")(Tag("p", "keys")(key("j", ""), key("k", "down and up · "), key("Enter", "open · "),
                                        key("f", "filter · "), key("r", "review · "), key("/", "find · "),
                                        key("q", "queue · "), key("d", "days")),
                       Tag("p")(fmt::format("tapewatch {}. {}", version(), reading_note)));
}

}  // namespace

Response framed(const std::string& label, const Markup& buttons, const Article& article, Status status) {
  const Markup toolbar = buttons.empty() ? Markup() : Tag("nav", "toolbar page")(buttons);
  return {status,
          html_document(Medium::served, article.title,
                        join(site_header(label), Tag("main")(toolbar, article.content), site_footer()))};
}

Response problem_page(Status status, std::string_view message) {
  const std::string title = status == Status::not_found   ? "Not found"
                            : status == Status::forbidden ? "Not allowed"
                            : status == Status::failed    ? "That failed"
                                                          : "That cannot be done";
  return framed(std::string(main_label), {}, {title, Tag("article")(Tag("h1")(title), warning(message))},
                status);
}

Response redirect(const Url& url) {
  return {.status = Status::see_other, .headers = {{"Location", url.text()}}};
}

Response download(std::string body, std::string content_type, Literal file_name) {
  return {Status::ok,
          std::move(body),
          std::move(content_type),
          {{"Content-Disposition", fmt::format("attachment; filename=\"{}\"", file_name.text)}}};
}

}  // namespace tapewatch::viewer

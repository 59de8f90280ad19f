#include "viewer/html/markup.hpp"

#include "tests/support/catch.hpp"
#include "viewer/html/widgets.hpp"

namespace tapewatch::viewer {

static_assert(!std::is_constructible_v<Literal, std::string>);
static_assert(!std::is_constructible_v<Url, std::string>);

TEST_CASE("text is escaped, in content and in attributes alike") {
  const auto [text, html] = GENERATE(table<std::string, std::string>({
      {"BD1", "BD1"},
      {"<script>alert(1)</script>", "&lt;script&gt;alert(1)&lt;/script&gt;"},
      {R"(" onfocus='x)", "&quot; onfocus=&#39;x"},
      {"&lt;", "&amp;lt;"},
      {std::string("a\0b\x1b\n", 5), R"(a\x00b\x1b\x0a)"},
      {"\xff", R"(\xff)"},
      {"\xe2\x80\xa8", R"(\xe2\x80\xa8)"},
      {"Société", "Société"},
  }));
  CHECK(Tag("p").set("title", text)(text).html() == "<p title=\"" + html + "\">" + html + "</p>");
  CHECK(Tag("p", text)().html() == "<p class=\"" + html + "\"></p>");
}

TEST_CASE("markup is not escaped twice") {
  CHECK(Tag("p")(Tag("b")("<"), "&", Tag("input")()).html() == "<p><b>&lt;</b>&amp;<input></p>");
}

TEST_CASE("a comment keeps its line breaks and nothing else") {
  CHECK(Markup::lines("<a\n\nb\r").html() == "&lt;a\n\nb\\x0d");
}

TEST_CASE("a URL's values cannot add to its structure") {
  const Url url = Url("/member").with("id", "a&b=c #\r\n/é").with("label", "").with("page", 2);
  CHECK(url.text() == "/member?id=a%26b%3Dc%20%23%0D%0A%2F%C3%A9&page=2");
  CHECK(Tag("a").to(Url("/").with("a", 1).with("b", 2))().html() == R"(<a href="/?a=1&amp;b=2"></a>)");
  CHECK(Tag("form").to(Url("/review"))().html() == R"(<form action="/review"></form>)");
  CHECK(Url::fragment("javascript:x").text() == "#javascript%3Ax");
}

TEST_CASE("values read as an analyst writes them") {
  CHECK(shown(-1234567).html() == "-1,234,567");
  CHECK(shown(-5_cents).html() == "-0.05");
  CHECK(shown(std::optional<Price>()).empty());
}

}  // namespace tapewatch::viewer

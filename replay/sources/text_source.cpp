#include "decoders/text/text_inputs.hpp"
#include "replay/sources/input_source.hpp"

namespace tapewatch {
namespace {

/// Event files and FIX logs.
class TextSource final : public InputSource {
 public:
  explicit TextSource(MergeContext& context) : context_(context), text_(context.ledger, context.fix) {}

  bool add(InputId input, std::unique_ptr<InputContent>& content, Duration clock_offset) override {
    // Decompressing ahead could find damage in a file that is left out, sooner on one run than on another.
    if (context_.spare_threads > 0) content->digest_on_own_thread();
    if (!text_.add(input, *content, clock_offset)) return false;
    content->close(context_.ledger, input);
    return true;
  }

  Due next_due() override { return {text_.next_time(), Precedence::text}; }

  void advance(Due /*limit*/) override {
    context_.clock = std::max(context_.clock, text_.next_time());
    text_.emit_next(context_.sink);
  }

 private:
  MergeContext& context_;
  TextInputs text_;
};

}  // namespace

std::unique_ptr<InputSource> text_source(MergeContext& context) {
  return std::make_unique<TextSource>(context);
}

}  // namespace tapewatch

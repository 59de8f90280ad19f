#pragma once

#include <string>
#include <vector>

#include "decoders/fix/fix_decoder.hpp"
#include "decoders/text/text_inputs.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

/// Reads text inputs to the end, and checks that every record is accounted for.
class TextReplay : public EventSink {
 public:
  explicit TextReplay(const std::vector<std::string>& contents, Duration clock_offset = {}) {
    FixDecoder fix(Settings(), ledger);
    TextInputs inputs(ledger, fix);
    for (const std::string& content : contents) {
      Pieces pieces(content);
      recognised = inputs.add(ledger.add_input("in"), pieces, clock_offset);
    }
    while (inputs.next_time() != never) inputs.emit_next(*this);
    for (const InputAccount& input : ledger.accounts().inputs) {
      CHECK(input.records == input.used + input.duplicates + input.skipped);
    }
  }

  explicit TextReplay(const std::string& content) : TextReplay(std::vector{content}) {}

  void on_event(Event&& event) override { events.push_back(std::move(event)); }

  template <typename Body>
  const Body& only() const {
    CAPTURE(warnings);
    REQUIRE(events.size() == 1);
    return std::get<Body>(events[0].body);
  }

  /// The ids of the orders and cancels, in turn.
  std::string ids() const {
    std::string list;
    for (const Event& event : events) {
      if (const auto* order = std::get_if<Order>(&event.body)) list += order->id;
      if (const auto* cancel = std::get_if<Cancel>(&event.body)) list += cancel->id;
    }
    return list;
  }

  std::string warnings;
  Ledger ledger{[this](const std::string& warning) { warnings += warning + "\n"; }};
  std::vector<Event> events;
  bool recognised = false;

 private:
  /// An odd size, so that pieces end inside characters and line ends.
  class Pieces : public ByteStream {
   public:
    explicit Pieces(std::string_view content) : rest_(content) {}

    std::string_view next() override {
      const std::string_view piece = rest_.substr(0, 1021);
      rest_.remove_prefix(piece.size());
      return piece;
    }

   private:
    std::string_view rest_;
  };
};

}  // namespace tapewatch::test

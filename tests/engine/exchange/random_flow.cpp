#include "tests/engine/exchange/random_flow.hpp"

#include <fmt/core.h>

#include "model/price.hpp"

namespace tapewatch::test {
namespace {

struct FlowInstrument {
  const char* name;
  /// In cents, the middle of the prices that it is given.
  int center;
};

constexpr std::array<FlowInstrument, 4> flow_series{{{"A", 500}, {"B", 400}, {"L", 495}, {"P", 495}}};
constexpr std::array<FlowInstrument, 6> flow_strategies{
    {{"A-B", 100}, {"A-B", 100}, {"2B-A", 300}, {"A-B+P", 595}, {"L-A", -5}, {"P+100X", 4995}}};
constexpr std::size_t symmetric_strategies = 4;

class FlowWriter {
 public:
  explicit FlowWriter(FlowKind kind) : kind_(kind) {}

  std::string step(const Dice& dice) {
    dice_ = dice;
    ++id_;
    time_ms_ += std::array{0, 0, 5, 30, 120}[dice[7] % 5];
    return fmt::format("@{} {}\n", time_ms_, action());
  }

 private:
  std::string action() {
    const int roll = dice_[0] % 40;
    if (roll < 17)
      return order(strategy(), pick({"", "", "", "", "aoa", "aoao", "aoc", "aoc", "ioc", "ioc equote",
                                     "no_leg", "ixabbo"}));
    if (roll < 24) return order(series(), pick({"", "", "", "ioc", "iso", "aoc", "post_only"}));
    if (roll < 28)
      return fmt::format("quote {} {} {}", series().name, pick({"EMERALD", "CBOE"}), two_sides());
    if (roll < 31) return fmt::format("maker {} {} {}", series().name, pick({"MM1", "MM2"}), two_sides());
    if (roll < 33) return cross(strategy());
    if (roll < 35) return cross(series());
    if (roll < 37) return fmt::format("cancel {} -", earlier_id());
    if (roll < 38) return replace();
    if (roll < 39)
      return fmt::format("quote A EMERALD {}x10 {}x10", cents(495 - dice_[1] % 2 * 300),
                         cents(505 + dice_[1] % 2 * 300));
    if (kind_ == FlowKind::everything && dice_[1] % 2 == 1)
      return pick({"status restricted", "quote B EMERALD - -", "status bands 45.00 46.00"});
    return pick({"status open", "status open", "status halted"});
  }

  FlowInstrument series() const { return flow_series[dice_[1] % 8 < 6 ? dice_[1] % 2 : dice_[1] % 4]; }
  FlowInstrument strategy() const {
    return flow_strategies[dice_[1] %
                           (kind_ == FlowKind::symmetric ? symmetric_strategies : flow_strategies.size())];
  }

  const char* pick(std::initializer_list<const char*> choices) const {
    return choices.begin()[dice_[6] % choices.size()];
  }
  static std::string cents(int count) { return to_string(Price::from_cents(count)); }
  int earlier_id() const { return id_ - 1 - dice_[1] % 8; }

  std::string terms(FlowInstrument instrument, int spread) {
    instruments_.resize(static_cast<std::size_t>(id_) + 1, instrument);
    const bool buys = dice_[2] % 2 == 0;
    const int offset = dice_[4] % (2 * spread + 1) - spread;
    const bool is_strategy = instrument.name[1] != '\0';
    const bool at_market = dice_[4] % 23 == 22 && (is_strategy || kind_ == FlowKind::everything);
    return fmt::format("{} {} {} {} {} {}", id_, std::array{"BD1", "BD2", "CU1", "CU2", "MM1"}[dice_[5] % 5],
                       buys ? "buy" : "sell", 1 + dice_[3] % 20, instrument.name,
                       at_market ? "market" : cents(instrument.center + offset));
  }

  std::string order(FlowInstrument instrument, const char* flags) {
    return fmt::format("order {} {} {}", terms(instrument, instrument.name[1] == '\0' ? 8 : 15), flags,
                       dice_[3] % 2 == 0 ? "long" : "short");
  }

  std::string cross(FlowInstrument instrument) {
    return fmt::format("{} {} {} contra=c{} long", dice_[7] % 4 == 3 ? "qcc" : "prime", terms(instrument, 3),
                       pick({"", "", "iso", "last_priority", "auto_match"}), id_);
  }

  std::string replace() {
    const auto target = static_cast<std::size_t>(earlier_id());
    if (target >= instruments_.size()) return "";
    const FlowInstrument instrument = instruments_[target];
    return fmt::format("replace {} - r{} {} {} {}", target, id_, 1 + dice_[3] % 20, instrument.name,
                       cents(instrument.center + dice_[4] % 9 - 4));
  }

  std::string two_sides() const {
    const int bid = series().center - 9 + dice_[2] % 11;
    return fmt::format("{}x{}{} {}x{}", cents(bid), 1 + dice_[3] % 20, dice_[5] % 4 == 3 ? "c1" : "",
                       cents(bid + 1 + dice_[4] % 14), 1 + dice_[5] % 20);
  }

  FlowKind kind_;
  Dice dice_{};
  int id_ = 10;
  int time_ms_ = 0;
  /// By order id.
  std::vector<FlowInstrument> instruments_;
};

}  // namespace

std::string random_table(const std::vector<Dice>& steps, FlowKind kind) {
  std::string table = fmt::format("set mpc_setting 0.0{}\n", steps.size() % 4);
  if (steps.size() % 7 == 6) table += "set rip_pct 70\n set iip_pct 50\n";
  for (const FlowInstrument& series : flow_series) {
    const auto at = [&](int offset) { return to_string(Price::from_cents(series.center + offset)); };
    table +=
        fmt::format("quote {0} EMERALD {1}x30 {2}x30\nquote {0} CBOE {3}x10 {4}x10\n", series.name, at(-6),
                    at(6), at(steps.size() % 2 == 0 ? -6 : -2), at(steps.size() % 2 == 0 ? 6 : 2));
  }
  table += "quote X NBBO 44.99x500 45.01x500\n";
  FlowWriter writer(kind);
  for (const Dice& dice : steps) table += writer.step(dice);
  return table;
}

}  // namespace tapewatch::test

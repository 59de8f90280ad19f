#include "db/tape/splice.hpp"

namespace tapewatch::tape {

template <>
inline constexpr int field_count<Source> = 2;
template <>
inline constexpr int field_count<InputAccount> = 9;
template <>
inline constexpr int field_count<ChannelCounts> = 5;
template <>
inline constexpr int field_count<ChannelAccount> = 4;
template <>
inline constexpr int field_count<SkipAccount> = 4;
template <>
inline constexpr int field_count<GapAccount> = 6;
template <>
inline constexpr int field_count<Accounts> = 5;
template <>
inline constexpr int field_count<QuoteOrigin> = 2;
template <>
inline constexpr int field_count<Cue> = 6;
template <>
inline constexpr int field_count<SpliceFooter> = 3;
template <>
inline constexpr int field_count<EventBlock> = 4;
template <>
inline constexpr int field_count<SplicedClass> = 6;
template <>
inline constexpr int field_count<SplicedLane> = 5;
template <>
inline constexpr int field_count<SplicedDay> = 9;
template <>
inline constexpr int field_count<SpliceContents> = 5;

std::string pack_footer(const SpliceFooter& footer) {
  std::string content;
  pack(content, footer);
  return content;
}

std::string pack_contents(const SpliceContents& contents) {
  std::string content;
  pack(content, contents);
  return content;
}

SpliceFooter unpack_splice_footer(std::string_view content) { return unpack<SpliceFooter>(content); }

SpliceContents unpack_splice_contents(std::string_view content) { return unpack<SpliceContents>(content); }

Splice::Splice(Parts spliced, std::shared_ptr<const TapeFile> opened)
    : parts(std::move(spliced)), file(std::move(opened)) {
  file->read(file->read(file->footer(), unpack_splice_footer).contents, [&](std::string_view content) {
    contents = unpack_splice_contents(content);
    constexpr const char* misfit = "the splice does not fit its parts";
    require(contents.inputs.size() == parts.size() && contents.dates.size() == parts.size(), misfit);
    for (const SplicedDay& day : contents.days) {
      for (const SplicedLane& lane : day.lanes) {
        require(lane.input < parts.size() &&
                    lane.lane < (lane.is_own ? contents.own_lanes : parts[lane.input]->footer.lanes).size(),
                misfit);
        for (const Cue& cue : lane.cues) require(cue.slice < lane_of(lane).slices.size(), misfit);
      }
      for (const auto& [root, its_class] : day.defined_roots) require(its_class < day.classes.size(), misfit);
      for (const auto& [one, other] : day.ties) require(std::max(one, other) < day.classes.size(), misfit);
    }
  });
}

}  // namespace tapewatch::tape

#include "db/schema/schema.hpp"

namespace tapewatch {

// A `step` says in which order the model did things, and `modelled_ns` when, where the record has its own
// time. The runs that earlier versions stored have NULL in the new columns. Their alerts' other parties are
// taken from the auctions that the alerts cite.
void migrate_to_version_3(const sql::Connection& db) {
  db.execute(R"(
ALTER TABLE run_rows ADD adopts_record INTEGER;
ALTER TABLE order_event_rows ADD step INTEGER;
ALTER TABLE collar_rows ADD step INTEGER;
ALTER TABLE fill_rows ADD modelled_ns INTEGER;
ALTER TABLE fill_rows ADD step INTEGER;
ALTER TABLE auction_rows ADD modelled_start_ns INTEGER;
ALTER TABLE auction_rows ADD start_step INTEGER;
ALTER TABLE auction_rows ADD modelled_end_ns INTEGER;
ALTER TABLE auction_rows ADD end_step INTEGER;
ALTER TABLE auction_rows ADD cancelled INTEGER;
ALTER TABLE allocation_rows ADD receiver_ref INTEGER;
CREATE INDEX allocations_by_ticket ON allocation_rows (ticket_ref);
ALTER TABLE difference_rows ADD race TEXT;
ALTER TABLE alert_rows ADD own_summary TEXT;
ALTER TABLE profile_rows ADD ran_ns INTEGER;
ALTER TABLE profile_rows ADD inputs_from_ns INTEGER;
ALTER TABLE profile_rows ADD is_agency_business INTEGER;
ALTER TABLE profile_contra_rows ADD arrival TEXT;
CREATE TABLE profile_outbid_rows (id INTEGER PRIMARY KEY, run_id INTEGER, profile_ref INTEGER, member_group TEXT);
CREATE INDEX profile_outbids_by_profile ON profile_outbid_rows (profile_ref);
CREATE TABLE party_rows (alert_ref INTEGER NOT NULL, member TEXT NOT NULL, role TEXT NOT NULL);
CREATE INDEX parties_by_alert ON party_rows (alert_ref);
CREATE INDEX parties_by_member ON party_rows (member);

UPDATE run_rows SET adopts_record = label = 'main';
WITH cited AS MATERIALIZED (
  SELECT a.id, a.detector, a.member AS named, p.id AS profile, p.member, p.member_group
  FROM alert_rows a CROSS JOIN evidence_rows e ON e.alert_ref = a.id AND e.role = 'auction'
  JOIN profile_rows p ON p.auction_id = e.auction_id AND p.start_ns = e.time_ns
    AND (p.run_id = a.run_id OR a.detector = 'close_auction_pattern')
  WHERE a.detector IN ('close_truncated_cross', 'close_marking', 'close_auction_pattern', 'close_prearranged'))
INSERT INTO party_rows SELECT id, member, max(role) FROM (
  SELECT id, named, member, 'initiator' AS role FROM cited
  UNION ALL
  SELECT cited.id, named, c.member,
    iif(detector = 'close_prearranged', 'responder', iif(c.member_group = cited.member_group, 'affiliate', 'counterparty'))
  FROM cited JOIN profile_contra_rows c ON c.profile_ref = profile WHERE detector != 'close_auction_pattern')
WHERE member IS NOT NULL AND member IS NOT named GROUP BY id, member;
)");
}

}  // namespace tapewatch

import Guard.Walk
/-! What the loop over the generated `forward` finds, and that it ends. -/
namespace Guard

variable {schedule : Schedule} {roads : Roads} {asked closer : Int}

theorem forward_eq (moves : Bool) (probe : Probe) (lane : LaneState) :
    let next := if lane.free ≥ 2 then -1 else lane.next
    let hopped := forward moves probe lane
    hopped.asked = probe.asked ∧
    hopped.atLane = (if next = probe.asked ∨ next = probe.mark ∨ next = probe.atLane then -1 else next) ∧
    hopped.closer = (if next = probe.asked then probe.atLane else probe.closer) ∧
    hopped.mark = (if moves then probe.atLane else probe.mark) := by
  cases moves <;> simp only [forward] <;> grind

local notation "probeAt" => probeAfter schedule roads asked

theorem probe_stays {n : Nat} (h : (probeAt n).atLane = NO_LANE) (m : Nat) (hm : n ≤ m) : probeAt m = probeAt n := by
  induction hm with
  | refl => rfl
  | step _ ih => simp [probeAfter, ih, h]

theorem Finds.unique {other : Int} (a : Finds schedule roads asked closer) (b : Finds schedule roads asked other) :
    closer = other := by
  obtain ⟨n, hn, rfl⟩ := a
  obtain ⟨m, hm, rfl⟩ := b
  rw [← probe_stays hn (n + m) (by omega), ← probe_stays hm (n + m) (by omega)]

theorem probe_hops {n : Nat} (h : (probeAt n).atLane ≠ NO_LANE) :
    probeAt (n + 1) = forward (schedule n) (probeAt n) (roads.lane (probeAt n).atLane).state := by
  simp [probeAfter, h]

def NearlyFull (roads : Roads) (l : Int) : Prop := roads.Has l ∧ (roads.lane l).state.free ≤ 1

/-- A probe that has not ended follows the heads over nearly full lanes, and its mark is on a lane that it has read. -/
theorem probe_running (formed : roads.WellFormed) (has : roads.Has asked) (n : Nat)
    (running : (probeAt n).atLane ≠ NO_LANE) :
    (probeAt n).asked = asked ∧ (probeAt n).atLane = roads.walk asked n ∧ (probeAt n).closer = NO_LANE ∧
    roads.Has (roads.walk asked n) ∧ (∀ j < n, NearlyFull roads (roads.walk asked j)) ∧
    ((probeAt n).mark = NO_LANE ∨ ∃ j < n, (probeAt n).mark = roads.walk asked j) := by
  induction n with
  | zero => simp [probeAfter, startProbe, Roads.walk, NO_LANE, has]
  | succ n ih =>
    have was : (probeAt n).atLane ≠ NO_LANE := fun h => running (by rw [probe_stays h _ (by omega), h])
    obtain ⟨h1, h2, h3, h4, h5, h6⟩ := ih was
    obtain ⟨f1, f2, f3, f4⟩ := forward_eq (schedule n) (probeAt n) (roads.lane (probeAt n).atLane).state
    rw [← probe_hops was] at f1 f2 f3 f4
    have next : (roads.lane (roads.walk asked n)).state.next = roads.walk asked (n + 1) := rfl
    have goesOn : (roads.lane (roads.walk asked n)).state.free ≤ 1 ∧
        (probeAt (n + 1)).atLane = roads.walk asked (n + 1) ∧ (probeAt (n + 1)).closer = NO_LANE := by
      clear h5 h6 ih f4
      grind [NO_LANE]
    refine ⟨by omega, goesOn.2.1, goesOn.2.2, ?_, ?_, ?_⟩
    · exact ((formed _ h4).2.resolve_left (goesOn.2.1 ▸ running : roads.walk asked (n + 1) ≠ _)).2
    · intro j hj
      by_cases last : j = n
      · exact last ▸ ⟨h4, goesOn.1⟩
      · exact h5 j (by omega)
    · rw [f4]
      split
      · exact .inr ⟨n, by omega, h2⟩
      · exact h6.imp_right fun ⟨j, hj, mark⟩ => ⟨j, by omega, mark⟩

/-- One hop, in terms of the walk. -/
theorem probe_next (formed : roads.WellFormed) (has : roads.Has asked) {n : Nat}
    (running : (probeAt n).atLane ≠ NO_LANE) :
    let next := if (roads.lane (roads.walk asked n)).state.free ≥ 2 then -1 else roads.walk asked (n + 1)
    (probeAt (n + 1)).atLane =
      (if next = asked ∨ next = (probeAt n).mark ∨ next = roads.walk asked n then -1 else next) ∧
    (probeAt (n + 1)).closer = (if next = asked then roads.walk asked n else -1) ∧
    (probeAt (n + 1)).mark = (if schedule n then roads.walk asked n else (probeAt n).mark) := by
  obtain ⟨h1, h2, h3, -⟩ := probe_running formed has n running
  have hop := (forward_eq (schedule n) (probeAt n) (roads.lane (probeAt n).atLane).state).2
  rw [← probe_hops running, h1, h2, h3] at hop
  exact hop

theorem closes_of_closer (formed : roads.WellFormed) (has : roads.Has asked) (n : Nat)
    (found : (probeAt n).closer ≠ NO_LANE) : roads.Closes asked (probeAt n).closer := by
  induction n with
  | zero => exact absurd rfl found
  | succ n ih =>
    by_cases ended : (probeAt n).atLane = NO_LANE
    · rw [probe_stays ended _ (by omega)] at found ⊢
      exact ih found
    · obtain ⟨-, -, -, here, earlier, -⟩ := probe_running formed has n ended
      have hop := (probe_next formed has ended).2.1
      have closes : roads.walk asked n = (probeAt (n + 1)).closer ∧ roads.walk asked (n + 1) = asked ∧
          (roads.lane (roads.walk asked n)).state.free ≤ 1 := by
        have := has.1
        clear ih earlier
        grind [NO_LANE]
      refine ⟨n, closes.1, closes.2.1, fun j hj => ?_⟩
      by_cases last : j = n
      · exact last ▸ ⟨here, closes.2.2⟩
      · exact earlier j (by omega)

/-- On a cycle of nearly full lanes a probe ends within one hop for each lane, under any schedule. -/
theorem closer_of_closes (formed : roads.WellFormed) (closes : roads.Closes asked closer) :
    ∃ n ≤ roads.count, (probeAt n).atLane = NO_LANE ∧ (probeAt n).closer = closer := by
  obtain ⟨k, rfl, backAtK, tight⟩ := closes
  have has : roads.Has asked := (tight 0 (by omega)).1
  obtain ⟨p, back, least⟩ := exists_least (P := fun p => roads.walk asked (p + 1) = asked) k backAtK
  have hp : p ≤ k := Nat.le_of_not_lt fun h => least k h backAtK
  have same : roads.walk asked k = roads.walk asked p := calc
    _ = roads.walk asked (p + 1 + k) := by rw [walk_add, back]
    _ = roads.walk asked (k + 1 + p) := by congr 1; omega
    _ = _ := by rw [walk_add, backAtK]
  have distinct : ∀ i j, i < j → j ≤ p → roads.walk asked i ≠ roads.walk asked j := by
    intro i j hij hj equal
    apply least (i + (p - j)) (by omega)
    rw [Nat.add_assoc, walk_add, equal, ← walk_add, show j + (p - j + 1) = p + 1 by omega, back]
  have short : p < roads.count := Nat.lt_of_not_le fun long =>
    have ⟨i, j, hij, hj, equal⟩ := pigeonhole roads.count (roads.walk asked) fun j hj => (tight j (by omega)).1
    distinct i j hij (by omega) equal
  have running : ∀ n ≤ p, (probeAt n).atLane ≠ NO_LANE := by
    intro n hn
    induction n with
    | zero => have := has.1; simp only [probeAfter, startProbe, NO_LANE]; omega
    | succ n ih =>
      have was := ih (by omega)
      have lane := (tight (n + 1) (by omega)).1.1
      have unmarked : roads.walk asked (n + 1) ≠ (probeAt n).mark := by
        rcases (probe_running formed has n was).2.2.2.2.2 with none | ⟨j, hj, mark⟩
        · rw [none, NO_LANE]; omega
        · exact mark ▸ (distinct j (n + 1) (by omega) hn).symm
      have := (tight n (by omega)).2
      have := least n (by omega)
      have := distinct n (n + 1) (by omega) hn
      rw [(probe_next formed has was).1, NO_LANE]
      split <;> split <;> omega
  obtain ⟨ends, found, -⟩ := probe_next formed has (running p (by omega))
  have notRoomy : ¬(roads.lane (roads.walk asked p)).state.free ≥ 2 := by have := (tight p hp).2; omega
  exact ⟨p + 1, short, by simpa [notRoomy, back, NO_LANE] using ends, by simpa [notRoomy, back, same] using found⟩

theorem OnCycle.finds (formed : roads.WellFormed) (cycle : OnCycle roads (NearlyFull roads) asked) :
    ∃ k, roads.walk asked (k + 1) = asked ∧ Finds schedule roads asked (roads.walk asked k) :=
  have ⟨⟨k, back⟩, all⟩ := cycle
  have ⟨n, _, found⟩ := closer_of_closes formed ⟨k, rfl, back, fun j _ => all j⟩
  ⟨k, back, n, found⟩

theorem finds_closer (formed : roads.WellFormed) (has : roads.Has asked) (finds : Finds schedule roads asked closer) :
    roads.Closes asked closer ∨ closer = NO_LANE ∧ ∀ other, ¬roads.Closes asked other := by
  by_cases none : closer = NO_LANE
  · refine .inr ⟨none, fun other closes => ?_⟩
    obtain ⟨n, -, found⟩ := closer_of_closes (schedule := schedule) formed closes
    have := finds.unique ⟨n, found⟩
    obtain ⟨k, rfl, -, tight⟩ := closes
    have := (tight k (by omega)).1.1
    rw [NO_LANE] at none
    omega
  · obtain ⟨n, -, rfl⟩ := finds
    exact .inl (closes_of_closer formed has n none)

/-- The verifier stops each probe after one hop for each lane, which gives the same closer. -/
theorem closer_after_count (formed : roads.WellFormed) (has : roads.Has asked)
    (finds : Finds schedule roads asked closer) : (probeAt roads.count).closer = closer := by
  rcases finds_closer formed has finds with closes | ⟨rfl, never⟩
  · obtain ⟨n, hn, ended, found⟩ := closer_of_closes (schedule := schedule) formed closes
    rw [probe_stays ended _ hn, found]
  · exact Classical.byContradiction fun found => never _ (closes_of_closer formed has _ found)

theorem Schedule.IsBrents.pauses (brent : schedule.IsBrents) (n : Nat) :
    ∃ h ≥ n, schedule h ∧ ∀ d < n, ¬schedule (h + 1 + d) := by
  have big : n < 2 ^ n := Nat.lt_two_pow_self
  refine ⟨2 ^ n - 1, by omega, (brent _).2 ⟨n, by omega⟩, fun d hd moves => ?_⟩
  obtain ⟨k, power⟩ := (brent _).1 moves
  have : n < k := (Nat.pow_lt_pow_iff_right (a := 2) (by omega)).1 (by omega)
  have : k < n + 1 := (Nat.pow_lt_pow_iff_right (a := 2) (by omega)).1 (by omega)
  omega

/-- Once the mark is on the cycle and stays for a whole round, the probe meets it. -/
theorem probe_ends (brent : schedule.IsBrents) (formed : roads.WellFormed) (has : roads.Has asked) :
    ∃ closer, Finds schedule roads asked closer := by
  apply Classical.byContradiction
  intro never
  have running : ∀ n, (probeAt n).atLane ≠ NO_LANE := fun n ended => never ⟨_, n, ended, rfl⟩
  obtain ⟨i, p, cycle⟩ := walk_meets_cycle fun n => (probe_running formed has n (running n)).2.2.2.1
  obtain ⟨h, late, moves, stays⟩ := brent.pauses (i + p)
  have marked : ∀ d ≤ p, (probeAt (h + 1 + d)).mark = roads.walk asked h := by
    intro d hd
    induction d with
    | zero => simpa [moves] using (probe_next formed has (running h)).2.2
    | succ d ih =>
      rw [← Nat.add_assoc, (probe_next formed has (running _)).2.2, if_neg (stays d (by omega)), ih (by omega)]
  have round : roads.walk asked (h + p + 1) = roads.walk asked h := walk_periodic cycle h (by omega)
  have meets : roads.walk asked h = (probeAt (h + p)).mark ∨ roads.walk asked h = roads.walk asked (h + p) := by
    cases p with
    | zero => exact .inr rfl
    | succ p => exact .inl (by rw [← marked p (by omega)]; congr 2; omega)
  apply running (h + p + 1)
  rw [(probe_next formed has (running _)).1, NO_LANE]
  split <;> split <;> omega

theorem probe_answers (brent : schedule.IsBrents) (formed : roads.WellFormed) (has : roads.Has asked) :
    ∃ closer, Finds schedule roads asked closer ∧
      (roads.Closes asked closer ∨ closer = NO_LANE ∧ ∀ other, ¬roads.Closes asked other) :=
  (probe_ends brent formed has).imp fun _ finds => ⟨finds, finds_closer formed has finds⟩

end Guard

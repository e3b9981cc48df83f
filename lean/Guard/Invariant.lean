import Guard.Probe
/-! The invariant of "Why no network locks" holds in every reachable state, and leaves some head a way on. -/
namespace Guard

variable {schedule : Schedule} {roads after : Roads}

def Full (roads : Roads) (l : Int) : Prop := roads.Has l ∧ (roads.lane l).state.free ≤ 0

def Lane.Sound (lane : Lane) : Prop := lane.state.free ≥ 0 ∧ (lane.state.free = 0 → lane.onLane > 0)

structure Invariant (roads : Roads) : Prop where
  formed : roads.WellFormed
  sound : ∀ l, roads.Has l → (roads.lane l).Sound
  noFullCycle : ∀ l, ¬OnCycle roads (Full roads) l

theorem not_barred {origin closer : Int} {lane : LaneState} : ¬(admit origin lane closer).barred ↔
    lane.free ≥ 2 ∨ lane.free = 1 ∧ lane.hasHead ∧ (closer = NO_LANE ∨ closer = origin) := by
  simp only [admit, NO_LANE]
  grind

theorem LaneStep.keeps {lane after : Lane} {e : Events} {admitted : Nat} (step : LaneStep lane e admitted after)
    (sound : lane.Sound) (g2 : admitted > 0 → lane.state.free ≥ 2 ∨ lane.onLane > 0) :
    after.Sound ∧ (after.state.free ≤ 0 → lane.state.free ≤ 1 ∧ after.next = lane.next ∧ e.headEnters = false ∧
      (admitted = 0 → lane.state.free ≤ 0)) := by
  obtain ⟨g1, g3, size, onLane, inRing, keepsHead⟩ := step
  simp only [Lane.Sound, Lane.room, Lane.state, admit, mayDepart] at *
  cases enters : e.headEnters <;> simp only [enters, Bool.toNat_false, Bool.toNat_true] at onLane <;> grind

theorem Invariant.step (inv : Invariant roads) (step : Step schedule roads after) : Invariant after := by
  obtain ⟨count, formed, events, steps⟩ := step
  have has : ∀ {l}, after.Has l → roads.Has l := by simp [Roads.Has, count]
  have entrant : ∀ l, admittedTo roads events l > 0 → ∃ k closer, (events k).headEnters ∧
      Finds schedule roads l closer ∧ ¬(admit k (roads.lane l).state closer).barred := by
    intro l some
    obtain ⟨k, hk, enters⟩ := List.countP_pos_iff.1 some
    simp only [Bool.and_eq_true, beq_iff_eq, List.mem_range] at enters hk
    obtain ⟨-, closer, word⟩ := (steps k ⟨by omega, by omega⟩).1 enters.1
    exact ⟨k, closer, enters.1, enters.2 ▸ word⟩
  have keeps := fun l (h : roads.Has l) => (steps l h).2.keeps (inv.sound l h) fun some =>
    have ⟨_, _, _, _, word⟩ := entrant l some
    (not_barred.1 word).imp_right (·.2.1)
  refine ⟨formed, fun l h => (keeps l (has h)).1, fun l ⟨⟨p, back⟩, full⟩ => ?_⟩
  have kept := fun k => (keeps _ (has (full k).1)).2 (full k).2
  have sameWalk : ∀ k, after.walk l k = roads.walk l k := by
    intro k
    induction k with
    | zero => rfl
    | succ k ih => rw [Roads.walk, (kept k).2.1, ih, Roads.walk]
  simp only [sameWalk] at kept full back
  have cycle : OnCycle roads (NearlyFull roads) l := ⟨⟨p, back⟩, fun k => ⟨has (full k).1, (kept k).1⟩⟩
  refine inv.noFullCycle l ⟨⟨p, back⟩, fun k => ⟨has (full k).1, (kept k).2.2.2 ?_⟩⟩
  -- The last place could go only to the head before it on the cycle, whose lane would then not be full.
  apply Nat.eq_zero_of_not_pos
  intro some
  obtain ⟨origin, closer, enters, finds, word⟩ := entrant _ some
  obtain ⟨j, -, found⟩ := (cycle.walk k).finds (schedule := schedule) inv.formed
  have isCloser := finds.unique found
  rw [← walk_add] at isCloser
  have := (kept k).1
  have := (full (k + j)).1.1
  have isOrigin : origin = roads.walk l (k + j) := by
    rcases not_barred.1 word with roomy | ⟨-, -, due⟩
    · omega
    · rw [NO_LANE] at due; omega
  simp [isOrigin, (kept (k + j)).2.2.1] at enters

theorem Reachable.invariant (reachable : Reachable schedule roads) : Invariant roads := by
  induction reachable with
  | step _ step inv => exact inv.step step
  | @empty roads formed empty =>
    have roomy : ∀ l, roads.Has l → (roads.lane l).state.free ≥ 2 := by
      intro l has
      have := (formed l has).1; have := empty l
      simp only [Lane.state]; omega
    refine ⟨formed, fun l has => ?_, fun l cycle => ?_⟩
    · have := roomy l has; constructor <;> omega
    · have := roomy _ (cycle.2 0).1; have := (cycle.2 0).2; omega

theorem room_pos {lane : Lane} (h : lane.state.free ≥ 1) : lane.room ≥ 1 := by
  simp only [Lane.room, admit]
  grind

/-- With the rings empty, some head ends its trip on its lane, or is neither barred nor short of room. -/
theorem Invariant.head_goes_on (brent : schedule.IsBrents) (inv : Invariant roads)
    (ringsEmpty : ∀ l, roads.Has l → (roads.lane l).inRing = 0)
    {l : Int} (has : roads.Has l) (head : (roads.lane l).onLane > 0) :
    ∃ l, roads.Has l ∧ (roads.lane l).onLane > 0 ∧
      ((roads.lane l).next = NO_LANE ∨ MayEnter schedule roads l ∧ (roads.lane (roads.lane l).next).room ≥ 1) := by
  apply Classical.byContradiction
  intro stuck
  have waits : ∀ l, roads.Has l → (roads.lane l).onLane > 0 →
      NearlyFull roads (roads.lane l).next ∧ (roads.lane (roads.lane l).next).onLane > 0 := by
    intro l has head
    have wanted := ((inv.formed l has).2.resolve_left fun ends => stuck ⟨l, has, head, .inl ends⟩).2
    have tight : (roads.lane (roads.lane l).next).state.free ≤ 1 := Int.not_lt.1 fun roomy =>
      have ⟨closer, finds⟩ := probe_ends brent inv.formed wanted
      stuck ⟨l, has, head, .inr ⟨⟨wanted, closer, finds, not_barred.2 (.inl roomy)⟩, room_pos (by omega)⟩⟩
    refine ⟨⟨wanted, tight⟩, ?_⟩
    have := (inv.formed _ wanted).1; have := ringsEmpty _ wanted
    simp only [Lane.state] at tight; omega
  let start := (roads.lane l).next
  have all : ∀ k, NearlyFull roads (roads.walk start k) ∧ (roads.lane (roads.walk start k)).onLane > 0 := by
    intro k
    induction k with
    | zero => exact waits l has head
    | succ k ih => exact waits _ ih.1.1 ih.2
  obtain ⟨i, p, back⟩ := walk_meets_cycle fun k => (all k).1.1
  have cycle : OnCycle roads (NearlyFull roads) (roads.walk start i) :=
    ⟨⟨p, by rw [← walk_add, back]⟩, fun k => walk_add i k ▸ (all _).1⟩
  refine inv.noFullCycle _ ⟨cycle.1, fun k => ⟨(cycle.2 k).1, Int.not_lt.1 fun place => ?_⟩⟩
  obtain ⟨j, closes, finds⟩ := (cycle.walk k).finds (schedule := schedule) inv.formed
  rw [Roads.walk] at closes
  simp only [← walk_add] at closes finds place
  obtain ⟨⟨wanted, tight⟩, hasHead⟩ := all (i + k)
  refine stuck ⟨_, (all (i + k + j)).1.1, (all _).2, .inr ?_⟩
  simp only [MayEnter, closes]
  exact ⟨⟨wanted, _, finds, not_barred.2 (.inr ⟨by omega, hasHead, .inr rfl⟩)⟩, room_pos place⟩

end Guard

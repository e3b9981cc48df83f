import Guard.Invariant
/-! From counts to robots: wherever they stand, one can move, and so all get home. -/
namespace Guard

variable {schedule : Schedule} {t : Traffic}

open Classical in
theorem length_of_cells (n : Nat) (robots : List Robot) (h : ∀ i < n, ∃ r ∈ robots, r.place = .cell i) :
    n ≤ robots.length := by
  induction n generalizing robots with
  | zero => omega
  | succ n ih =>
    have rest := ih (robots.filter fun r => r.place ≠ .cell n) fun i hi => by
      obtain ⟨r, mem, place⟩ := h i (by omega)
      exact ⟨r, by simp [mem, place]; omega, place⟩
    have : (robots.filter fun r => r.place ≠ .cell n).length < robots.length := by
      simpa using h n (by omega)
    omega

theorem mayDriveOn_iff {isTaken : Prop} : mayDriveOn False isTaken ↔ ¬isTaken := by simp [mayDriveOn]

def Traffic.Stuck (schedule : Schedule) (t : Traffic) : Prop := ∀ r ∈ t.robots, ¬t.Drives r ∧ ¬t.IsFeasible schedule r

theorem Traffic.Stuck.packed (stuck : t.Stuck schedule) {l : Int} {i : Nat} (taken : t.OnCell l i) (j : Nat)
    (ahead : i ≤ j) (within : j < (t.roads.lane l).size) : t.OnCell l j := by
  induction ahead with
  | refl => exact taken
  | step _ ih =>
    obtain ⟨r, mem, rfl, place⟩ := ih (by omega)
    exact Classical.byContradiction fun empty =>
      (stuck r mem).1 ⟨_, place, by rw [if_pos within]; exact mayDriveOn_iff.2 empty⟩

/-- A robot in a ring counts against its exit lane, whose first cell is therefore empty. -/
theorem Traffic.Stuck.exit_is_empty (stuck : t.Stuck schedule) (inv : Invariant t.roads) (counted : t.Counted)
    {r : Robot} (mem : r ∈ t.robots) (inside : r.place.inRing) : ¬t.OnCell r.lane 0 := by
  intro taken
  have has := (counted.within r mem).1
  have : (t.roads.lane r.lane).size ≤ (t.roads.lane r.lane).onLane := by
    rw [counted.onLane _ has, List.countP_eq_length_filter]
    refine length_of_cells _ _ fun i hi => ?_
    obtain ⟨other, mem, lane, place⟩ := stuck.packed taken i (by omega) hi
    exact ⟨other, by simp [mem, lane, place, Place.inRing], place⟩
  have : (t.roads.lane r.lane).inRing > 0 := by
    rw [counted.inRing _ has]
    exact List.countP_pos_iff.2 ⟨r, mem, by simp [inside]⟩
  have sound := (inv.sound _ has).1
  simp only [Lane.state] at sound
  omega

theorem Traffic.Stuck.rings_are_empty (stuck : t.Stuck schedule) (inv : Invariant t.roads) (counted : t.Counted)
    (slotsFree : t.KeepsSlotsFree) (r : Robot) (mem : r ∈ t.robots) : r.place.inRing = false := by
  cases place : r.place with
  | cell => rfl
  | slot ring i leaves =>
    have within : i < t.slots ring := by simpa [place] using (counted.within r mem).2
    have all : ∀ d, t.OnSlot ring ((i + d) % t.slots ring) := by
      intro d
      induction d with
      | zero => exact ⟨r, mem, leaves, by rw [place, Nat.add_zero, Nat.mod_eq_of_lt within]⟩
      | succ d ih =>
        obtain ⟨other, mem, leaves, place⟩ := ih
        have blocked := (stuck other mem).2
        cases leaves <;> simp only [Traffic.IsFeasible, place] at blocked
        · simpa [Nat.add_assoc] using blocked
        · exact absurd (mayDriveOn_iff.2 (stuck.exit_is_empty inv counted mem (by rw [place]; rfl))) blocked
    obtain ⟨j, hj, empty⟩ := slotsFree ring
    have taken := all (t.slots ring - i + j)
    rw [show i + (t.slots ring - i + j) = t.slots ring + j by omega, Nat.add_mod_left, Nat.mod_eq_of_lt hj] at taken
    exact absurd taken empty

theorem can_move (brent : schedule.IsBrents) (reachable : Reachable schedule t.roads) (counted : t.Counted)
    (slotsFree : t.KeepsSlotsFree) (some : t.robots ≠ []) :
    ∃ r ∈ t.robots, t.Drives r ∨ t.IsFeasible schedule r := by
  apply Classical.byContradiction
  intro none
  have stuck : t.Stuck schedule := fun r mem => not_or.1 fun can => none ⟨r, mem, can⟩
  have inv := reachable.invariant
  have outside := stuck.rings_are_empty inv counted slotsFree
  obtain ⟨first, mem⟩ := List.exists_mem_of_ne_nil _ some
  have has := (counted.within first mem).1
  obtain ⟨l, has, head, goesOn⟩ := inv.head_goes_on brent
    (fun l has => by rw [counted.inRing l has]; exact List.countP_eq_zero.2 fun r mem => by simp [outside r mem])
    has (by rw [counted.onLane _ has]; exact List.countP_pos_iff.2 ⟨first, mem, by simp [outside first mem]⟩)
  have size := (inv.formed l has).1
  obtain ⟨r, mem, rfl, place⟩ : t.OnCell l ((t.roads.lane l).size - 1) := by
    rw [counted.onLane l has] at head
    obtain ⟨r, mem, on⟩ := List.countP_pos_iff.1 head
    cases place : r.place with
    | slot => simp [place, Place.inRing] at on
    | cell i =>
      obtain rfl : r.lane = l := by simpa [place, Place.inRing] using on
      have : i < (t.roads.lane r.lane).size := by simpa [place] using (counted.within r mem).2
      exact stuck.packed ⟨r, mem, rfl, place⟩ _ (by omega) (by omega)
  rw [counted.head r mem place] at goesOn
  rcases goesOn with ends | ⟨enters, room⟩
  · exact (stuck r mem).1 ⟨_, place, by rw [if_neg (by omega)]; exact ends⟩
  · exact (stuck r mem).2 (by simp only [Traffic.IsFeasible, place]; exact ⟨by omega, enters, room, outside⟩)

variable {run : Run schedule}

theorem Run.reachable (run : Run schedule) : ∀ t, Reachable schedule (run.traffic t).roads
  | 0 => run.start
  | t + 1 => (run.reachable t).step (run.step t)

theorem Run.moves (brent : schedule.IsBrents) (auctions : run.DeadlockFree) {t : Nat}
    (some : (run.traffic t).robots ≠ []) : run.SomeRobotMoves t := by
  obtain ⟨r, mem, drives | feasible⟩ := can_move brent (run.reachable t) (run.counted t) (auctions t).1 some
  · exact ⟨r, mem, run.drives t r mem drives⟩
  · exact (auctions t).2 ⟨r, mem, feasible⟩

/-- The moves that the robots have yet to make, with one for docking. -/
def movesLeft (robots : List Robot) : Nat := (robots.map (·.toGo + 1)).sum

theorem movesLeft_falls (after : Robot → Option Robot) (robots : List Robot)
    (follows : ∀ r ∈ robots, ∀ moved, after r = some moved → moved = r ∨ moved.toGo < r.toGo) :
    movesLeft (robots.filterMap after) ≤ movesLeft robots ∧
    ((∃ r ∈ robots, after r ≠ some r) → movesLeft (robots.filterMap after) < movesLeft robots) := by
  induction robots with
  | nil => simp
  | cons r rest ih =>
    obtain ⟨noMore, fewer⟩ := ih fun r mem => follows r (.tail _ mem)
    simp only [movesLeft, List.filterMap_cons, List.mem_cons, exists_eq_or_imp] at noMore fewer ⊢
    cases fate : after r with
    | none => simp only [List.map_cons, List.sum_cons]; exact ⟨by omega, fun _ => by omega⟩
    | some moved =>
      simp only [List.map_cons, List.sum_cons]
      rcases follows r (.head _) moved fate with rfl | nearer
      · exact ⟨by omega, fun moves => Nat.add_lt_add_left (fewer (moves.resolve_left (· rfl))) _⟩
      · exact ⟨by omega, fun _ => by omega⟩

theorem Run.empties (brent : schedule.IsBrents) (auctions : run.DeadlockFree) {start : Nat}
    (closed : ∀ t ≥ start, run.joining t = []) : ∃ t ≥ start, (run.traffic t).robots = [] := by
  induction left : movesLeft (run.traffic start).robots using Nat.strongRecOn generalizing start with
  | ind n ih =>
    by_cases empty : (run.traffic start).robots = []
    · exact ⟨start, by omega, empty⟩
    · have falls := (movesLeft_falls _ _ (run.followsRoute start)).2 (run.moves brent auctions empty)
      have next := run.robots start
      rw [closed start (by omega), List.append_nil] at next
      rw [← next, left] at falls
      obtain ⟨t, later, empty⟩ := ih _ falls (start := start + 1) (fun t ht => closed t (by omega)) rfl
      exact ⟨t, by omega, empty⟩

theorem Run.empties_from_start (brent : schedule.IsBrents) (auctions : run.DeadlockFree)
    (closed : ∀ t, run.joining t = []) : ∃ t, (run.traffic t).robots = [] :=
  (run.empties brent auctions (start := 0) fun t _ => closed t).imp fun _ h => h.2

end Guard

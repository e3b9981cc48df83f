import Guard.Model
/-! The model's lane is the one that the verifier holds the simulator to, in properties/network/lane.ts. -/
namespace Guard

def Lane.counts (lane : Lane) : Verifier.LaneCounts := ⟨lane.size, lane.onLane, lane.inRing, lane.next⟩

def Events.counts (e : Events) : Verifier.LaneEvents := ⟨e.headEnters, e.landed, e.departed, e.removed, e.liftedFromRing⟩

theorem state_eq (lane : Lane) : lane.state = Verifier.stateOf lane.counts := by
  simp [Lane.state, Verifier.stateOf, Lane.counts, Nat.pos_iff_ne_zero]

theorem wellFormed_iff {roads : Roads} : roads.WellFormed ↔
    ∀ l, roads.Has l → Verifier.isWellFormed (roads.lane l).counts ∧ (roads.lane l).next < roads.count := by
  refine forall_congr' fun l => forall_congr' fun has => ?_
  simp only [Verifier.isWellFormed, Lane.counts, Roads.Has, NO_LANE] at has ⊢
  grind

theorem laneStep_iff {lane after : Lane} {e : Events} {admitted : Nat} :
    LaneStep lane e admitted after ↔ Verifier.isLaneStep lane.counts e.counts admitted after.counts := by
  obtain ⟨enters, landed, departed, removed, lifted⟩ := e
  constructor
  · intro ⟨g1, g3, size, onLane, inRing, keepsHead⟩
    simp only [Verifier.isLaneStep, Lane.counts, Events.counts, Lane.room, Lane.state, admit, mayDepart] at *
    cases enters <;> simp only [Bool.toNat_false, Bool.toNat_true] at onLane <;> and_intros <;> grind
  · intro step
    simp only [Verifier.isLaneStep, Lane.counts, Events.counts] at step
    cases enters <;> constructor <;>
      (try simp only [Lane.room, Lane.state, admit, mayDepart, Bool.toNat_false, Bool.toNat_true]) <;> grind

theorem admit_without_probe (origin closer : Int) (lane : Lane) : (admit origin lane.state closer).room = lane.room ∧
    (lane.state.free ≠ 1 → ((admit origin lane.state closer).barred ↔ (admit origin lane.state NO_LANE).barred)) := by
  simp only [admit, Lane.room]
  grind

end Guard

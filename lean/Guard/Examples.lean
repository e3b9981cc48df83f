import Guard.Probe
/-! The hypotheses can be met, by traffic in which the guard has work to do. -/
namespace Guard

open Classical in
noncomputable def brents : Schedule := fun hops => ∃ k, hops + 1 = 2 ^ k

theorem brents_isBrents : brents.IsBrents := by simp [Schedule.IsBrents, brents]

variable {schedule : Schedule}

def threeLanes (a b c : Lane) : Roads := ⟨3, fun l => if l = 0 then a else if l = 1 then b else c⟩

theorem forall_three {a b c : Lane} {P : Int → Prop} : (∀ l, (threeLanes a b c).Has l → P l) ↔ P 0 ∧ P 1 ∧ P 2 := by
  simp only [Roads.Has, threeLanes]
  refine ⟨fun h => ⟨h 0 (by omega), h 1 (by omega), h 2 (by omega)⟩, fun ⟨_, _, _⟩ l _ => ?_⟩
  obtain rfl | rfl | rfl : l = 0 ∨ l = 1 ∨ l = 2 := by omega
  all_goals assumption

theorem laneStep_fields {lane after : Lane} {e : Events} {admitted : Nat} : LaneStep lane e admitted after ↔
    (admitted > 0 → admitted ≤ lane.room) ∧
    (e.departed > 0 → mayDepart (lane.state.free - admitted - (e.departed - 1)) True) ∧ after.size = lane.size ∧
    after.onLane + e.headEnters.toNat + e.removed = lane.onLane + e.landed + e.departed ∧
    after.inRing + e.landed + e.liftedFromRing = lane.inRing + admitted ∧
    (lane.onLane > 0 → e.headEnters = false → e.removed = 0 → e.departed = 0 → after.next = lane.next) :=
  ⟨fun ⟨a, b, c, d, e, f⟩ => ⟨a, b, c, d, e, f⟩, fun ⟨a, b, c, d, e, f⟩ => ⟨a, b, c, d, e, f⟩⟩

/-- Checks a step of three lanes with these events. A head that enters needs its `MayEnter` in scope. -/
local macro "step_by " events:term : tactic => `(tactic| (
  refine ⟨rfl, forall_three.2 ?_, $events, forall_three.2 ?_⟩
  · simp [threeLanes, Roads.Has, NO_LANE]
  · refine ⟨⟨?_, ?_⟩, ⟨?_, ?_⟩, ⟨?_, ?_⟩⟩ <;> first
      | exact fun _ => by assumption
      | simp [laneStep_fields, admittedTo, threeLanes, List.range_succ, Lane.room, Lane.state, admit, mayDepart]))

abbrev emptyLane : Lane := ⟨2, 0, 0, -1⟩

theorem empty_reachable : Reachable schedule (threeLanes emptyLane emptyLane emptyLane) :=
  .empty (forall_three.2 (by simp [threeLanes, NO_LANE])) (by simp [threeLanes])

/-- Lanes 0 and 1 form a cycle with one place left on each, and the head of lane 2 also wants lane 0. -/
def contested : Roads := threeLanes ⟨2, 1, 0, 1⟩ ⟨2, 1, 0, 0⟩ ⟨2, 1, 0, 0⟩

theorem contested_reachable : Reachable schedule contested :=
  empty_reachable.step (by rw [contested]; step_by fun _ => ⟨false, 0, 1, 0, 0⟩)

theorem contested_guard : MayEnter schedule contested 1 ∧ ¬MayEnter schedule contested 2 := by
  have formed : contested.WellFormed := forall_three.2 (by simp [contested, threeLanes, Roads.Has])
  have closes : contested.Closes 0 1 := ⟨1, rfl, rfl, fun j _ => by
    obtain rfl | rfl : j = 0 ∨ j = 1 := by omega
    all_goals simp [Roads.walk, contested, threeLanes, Roads.Has, Lane.state]⟩
  have finds : Finds schedule contested 0 1 := (closer_of_closes formed closes).imp fun _ h => h.2
  refine ⟨⟨by simp [contested, threeLanes, Roads.Has], 1, finds, ?_⟩, fun ⟨_, closer, found, word⟩ => ?_⟩
  · simp [admit, contested, threeLanes, Lane.state]
  · obtain rfl := finds.unique found
    simp [admit, contested, threeLanes, Lane.state] at word

/-- A robot joins lane 0, drives to its end, enters a ring, leaves it by lane 1, and docks there. -/
def trip : Nat → Traffic
  | 0 => ⟨threeLanes emptyLane emptyLane emptyLane, fun _ => 4, []⟩
  | 1 => ⟨threeLanes ⟨2, 1, 0, 1⟩ emptyLane emptyLane, fun _ => 4, [⟨0, .cell 0, 1, 3⟩]⟩
  | 2 => ⟨threeLanes ⟨2, 1, 0, 1⟩ emptyLane emptyLane, fun _ => 4, [⟨0, .cell 1, 1, 2⟩]⟩
  | 3 => ⟨threeLanes emptyLane ⟨2, 0, 1, -1⟩ emptyLane, fun _ => 4, [⟨1, .slot 0 0 true, -1, 1⟩]⟩
  | 4 => ⟨threeLanes emptyLane ⟨2, 1, 0, -1⟩ emptyLane, fun _ => 4, [⟨1, .cell 0, -1, 0⟩]⟩
  | _ + 5 => ⟨threeLanes emptyLane emptyLane emptyLane, fun _ => 4, []⟩

theorem trip_step : ∀ t, Step schedule (trip t).roads (trip (t + 1)).roads
  | 0 => by simp only [trip]; step_by fun l => ⟨false, 0, if l = 0 then 1 else 0, 0, 0⟩
  | 1 => by simp only [trip]; step_by fun _ => ⟨false, 0, 0, 0, 0⟩
  | 2 => by
    have mayEnter : MayEnter schedule (trip 2).roads 0 := by
      refine ⟨by simp [trip, threeLanes, Roads.Has], -1, ⟨1, ?_⟩, by simp [trip, threeLanes, admit, Lane.state]⟩
      cases moves : schedule 0 <;> simp [probeAfter, startProbe, forward, moves, trip, threeLanes, Lane.state, NO_LANE]
    simp only [trip] at mayEnter ⊢
    step_by fun l => ⟨l = 0, 0, 0, 0, 0⟩
  | 3 => by simp only [trip]; step_by fun l => ⟨false, if l = 1 then 1 else 0, 0, 0, 0⟩
  | 4 => by simp only [trip]; step_by fun l => ⟨false, 0, 0, if l = 1 then 1 else 0, 0⟩
  | _ + 5 => by simp only [trip]; step_by fun _ => ⟨false, 0, 0, 0, 0⟩

def tripRun (schedule : Schedule) : Run schedule where
  traffic := trip
  after t _ := (trip (t + 1)).robots.head?
  joining t := if t = 0 then (trip 1).robots else []
  start := empty_reachable
  step := trip_step
  counted t := by
    rcases t with _ | _ | _ | _ | _ | t <;> refine ⟨?_, forall_three.2 ?_, forall_three.2 ?_, ?_⟩ <;>
      simp [trip, threeLanes, Roads.Has, Place.inRing]
  robots t := by rcases t with _ | _ | _ | _ | _ | t <;> simp [trip]
  followsRoute t := by rcases t with _ | _ | _ | _ | _ | t <;> simp [trip]
  drives t := by rcases t with _ | _ | _ | _ | _ | t <;> simp [trip]

theorem tripRun_deadlockFree : (tripRun schedule).DeadlockFree := by
  refine fun t => ⟨fun ring => ⟨1, ?_⟩, ?_⟩ <;> rcases t with _ | _ | _ | _ | _ | t <;>
    simp [tripRun, trip, Traffic.OnSlot, Run.SomeRobotMoves]

theorem run_exists : ∃ (schedule : Schedule) (run : Run schedule), schedule.IsBrents ∧ run.DeadlockFree ∧
    (run.traffic 0).robots = [] ∧ (run.traffic 3).OnSlot 0 0 ∧ ∀ t > 0, run.joining t = [] :=
  ⟨brents, tripRun brents, brents_isBrents, tripRun_deadlockFree, rfl, by simp [tripRun, trip, Traffic.OnSlot],
    fun t _ => if_neg (by omega)⟩

end Guard
